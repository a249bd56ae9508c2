"""Tables that set results side by side: the groups, and a selection with all the studies."""

from fourfold.accuracy.measure_names import measure_terms
from fourfold.document.blocks import Block, Cell, Interval, Number, TableBlock, Term
from fourfold.document.phrases import capitalised, interval_label, p_value, sentences
from fourfold.stats.estimate import Estimate
from . import forests
from .discord import SHOULD_NOT_POOL
from .group_wording import TESTED
from .inputs import MetaInputs
from .result import PROPORTIONS, MetaResult, PooledStudies, ReviewNumbers
from .studies import study_count

_BOTH = measure_terms(*PROPORTIONS)


def between_groups(inputs: MetaInputs, review: ReviewNumbers) -> list[Block]:
    if not (tests := review.group_test):
        return []

    def gap(measure: Estimate) -> Cell:
        return "not estimated" if measure.estimate is None else Interval(measure, "points")

    gaps: list[list[Cell]] = [
        [f"{each.name} − {found.against}", gap(found.sensitivity), gap(found.specificity)]
        for each in review.groups
        if (found := each.difference)
    ]
    rows: list[list[Cell]] = [
        [
            capitalised(words),
            Number(test.statistic, "ratio"),
            Number(test.degrees_of_freedom, "count"),
            Number(test.p_value, "p"),
        ]
        for key, words in TESTED.items()
        for test in [getattr(tests, key)]
    ]
    return [
        TableBlock(
            f"Differences, in percentage points ({interval_label(inputs.level)})",
            ["Groups", *_BOTH],
            gaps,
        ),
        TableBlock(
            "Do the groups differ? Likelihood-ratio tests",
            ["In", "χ²", "df", Term("p", "group_test")],
            rows,
            footnote="A large p value does not show that the groups are alike.",
        ),
    ]


def beside_all_studies(inputs: MetaInputs, result: MetaResult) -> list[Block]:
    if not (everyone := result.all_studies):
        return []
    chosen = {each.name: each for each in result.groups} | dict(result.parts())
    pairs = [
        (", ".join(filter(None, [name, label])) if name else capitalised(label), part)
        for name, whole in everyone.parts()
        for label, part in [("those chosen", chosen.get(name)), ("all studies", whole)]
        if part
    ]

    def row(label: str, part: PooledStudies) -> list[Cell]:
        star = "*" if part.discord.names else ""
        return [label + star, Number(study_count(part), "count"), *forests.modelled(part.pooled)]

    tests = [
        f"{p_value(each.group_test.both.p_value)} for {label}"
        for label, each in [("those chosen", result), ("all studies", everyone)]
        if each.group_test and each.group_test.both.p_value is not None
    ]
    footnote = sentences(
        f"Between the groups, in both measures together: {'; '.join(tests)}." if tests else "",
        f"*{SHOULD_NOT_POOL}." if any(part.discord.names for _, part in pairs) else "",
    )
    caption = f"The chosen studies beside them all ({interval_label(inputs.level)})"
    rows = [row(*pair) for pair in pairs]
    return [TableBlock(caption, ["Pooled", "Studies", *_BOTH], rows, footnote=footnote)]
