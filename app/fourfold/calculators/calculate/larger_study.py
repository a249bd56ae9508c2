"""The link to `sample-size`, for a study that left sensitivity or specificity vague."""

from decimal import Decimal

from fourfold.accuracy import handover
from fourfold.accuracy.link_cautions import link_cautions, warnings_from
from fourfold.accuracy.names import NAME_FIELDS
from fourfold.document.blocks import Block, Link, Paragraph
from fourfold.inputs.fields import fraction
from fourfold.inputs.model import to_fields
from fourfold.stats import study_size
from fourfold.stats.proportion_goals import ITERATIVE_METHODS
from .inputs import CalculateInputs
from .result import CalculateResult

_MARGIN_PCT = 5
# The protocol's paragraph repeats the prevalence, as an assumption.
_PREVALENCE_DIGITS = 4
# An interval is wide when it spans more than this.
_WIDE = 0.15

_BY_WILSON = "With Wilson's intervals, since the study is too large to size by your method."
_ONE_STUDY = (
    "The expected figures are estimates from one study whose intervals were wide. The true ones "
    "may call for more people."
)
_MOVED_IN = (
    "No study can be planned on 0% or 100%, so the earlier study's figure was moved inwards by "
    "adding two people with each result."
)
OF_AGREEMENT = (
    "The earlier study had no reference standard, so the expected figures are of agreement, not "
    "of accuracy."
)


def larger_study(inputs: CalculateInputs, result: CalculateResult) -> list[Block]:
    table, measures = result.table, result.measures
    rates = measures.sensitivity, measures.specificity
    widths = [
        each.upper - each.lower
        for each in rates
        if each.lower is not None and each.upper is not None
    ]
    if table is None or result.acceptance or max(widths, default=0) <= _WIDE:
        return []
    # A case-control study's own prevalence was chosen, and says nothing about a new cohort.
    own = measures.prevalence.estimate
    prevalence = inputs.pretest_pct if own is None else handover.percentage(own, _PREVALENCE_DIGITS)
    prevalence = None if prevalence in (0, 100) else prevalence
    expected = _to_plan_on(table.tp, table.cases), _to_plan_on(table.tn, table.controls)
    if max(each or 0 for each in expected) <= 1:
        return [_no_plan("for a test that is right in 1% of people or fewer")]
    methods = (inputs.method, "wilson")
    method = next((each for each in methods if _fits(inputs, each, expected, prevalence)), None)
    if method is None:
        return [_no_plan("at this prevalence, since it would need millions of people")]
    fields = to_fields(
        sensitivity_pct=expected[0],
        specificity_pct=expected[1],
        prevalence_pct=prevalence,
        margin_pct=_MARGIN_PCT,
        method=method,
    )
    return [
        Link(
            f"How many people would narrow the intervals to ±{_MARGIN_PCT} points?",
            "sample-size",
            fields | inputs.fields_of("confidence", *NAME_FIELDS),
            draft=prevalence is None,
            caveat="" if method == inputs.method else _BY_WILSON,
            cautions=link_cautions(
                _ONE_STUDY,
                _MOVED_IN if {0, 1} & {each.estimate for each in rates} else "",
                OF_AGREEMENT if inputs.design == "agreement" else "",
                *warnings_from("the earlier study", result.notes),
            ),
        )
    ]


def _no_plan(why: str) -> Paragraph:
    return Paragraph(f"A larger study cannot be sized {why}.", "aside")


def _fits(
    inputs: CalculateInputs,
    method: str,
    expected_pct: tuple[float | None, float | None],
    prevalence_pct: float | Decimal | None,
) -> bool:
    """Whether the study is within the limits of `sample-size`, whose search is too slow here."""
    if prevalence_pct is None:
        return True
    # At this margin, no group comes near its own limit.
    most, _ = study_size.limits(is_slow=method in ITERATIVE_METHODS)
    prevalence = fraction(prevalence_pct)
    return all(
        study_size.ample_group(
            each / 100, _MARGIN_PCT / 100, confidence=inputs.level, method=method
        )
        <= most * share
        for each, share in zip(expected_pct, (prevalence, 1 - prevalence), strict=True)
        if each is not None
    )


def _to_plan_on(events: int, total: int) -> float | None:
    """A guess, not a result. None can be 0% or 100%, so there two of each outcome are added."""
    if total == 0:
        return None
    share = events / total if 0 < events < total else (events + 2) / (total + 4)
    return min(max(round(100 * share, 1), 0.1), 99.9)
