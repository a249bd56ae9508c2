"""The studies' QUADAS-2 judgements, as tables."""

from fourfold.document.blocks import (
    VERDICTS,
    Block,
    Cell,
    Fold,
    Number,
    TableBlock,
    Term,
    TrafficLights,
)
from .result import MetaResult
from .review_wording import judgement_counts
from .studies import row_name


def quality(result: MetaResult) -> list[Block]:
    if not result.studies[0].judgements:
        return []
    return [Fold("quadas", "QUADAS-2", lambda: _tables(result), essential=True)]


def _tables(result: MetaResult) -> list[Block]:
    counts = judgement_counts(result)
    verdicts = [*VERDICTS, *([None] if any(each[None] for each in counts.values()) else [])]
    totals: list[list[Cell]] = [
        [heading, *(Number(each[verdict], "count") for verdict in verdicts)]
        for heading, each in counts.items()
    ]
    names = [(verdict or "not given").capitalize() for verdict in verdicts]
    rows: list[list[Cell]] = [
        [row_name(each), *((verdict or "").capitalize() for verdict in each.judgements.values())]
        for each in result.studies
    ]
    key = TrafficLights([*counts], {})
    return [
        TableBlock("Studies with each judgement", [Term("Domain", "judgements"), *names], totals),
        TableBlock("Each study's judgements", ["Study", *key.letters], rows, footnote=key.names),
    ]
