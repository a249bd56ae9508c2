"""A laboratory's verification as blocks: the verdict, the criteria, and what to do next."""

from fourfold.accuracy import handover
from fourfold.accuracy.designs import heading_for, names_for
from fourfold.accuracy.link_cautions import link_cautions, warnings_from
from fourfold.accuracy.names import NAME_FIELDS, mention
from fourfold.document import rounding
from fourfold.document.blocks import Block, Cell, Link, Paragraph, SignOff, TableBlock
from fourfold.document.phrases import interval_label, listed, sentences
from fourfold.inputs.fields import fraction
from fourfold.inputs.model import to_fields
from fourfold.stats import study_size
from fourfold.stats.method_names import METHOD_NAMES
from fourfold.stats.proportion_goals import ITERATIVE_METHODS
from fourfold.stats.table import Table
from .acceptance import beside, headline, lacks_only_samples, without_indeterminate
from .inputs import MINIMUMS, CalculateInputs
from .larger_study import OF_AGREEMENT
from .result import Acceptance, CalculateResult

_BLANKS = (
    "Laboratory",
    "Assay, instrument and lot",
    "Comparator or reference standard",
    "Samples and dates of testing",
    "Discrepant results and comments",
    "",
    "",
)
_SAMPLES = {
    "sensitivity": "positive samples (people with the condition)",
    "specificity": "negative samples (people without it)",
}
# The protocol's paragraph repeats the expected figures.
_DIGITS = 3
_A_NEW_SET = (
    "The expected figures, and the mix of samples, are from one verification. Fix the new number "
    "beforehand: adding samples until the limit passes makes passing too easy."
)
_MOVED_IN = (
    "No study can be planned on 100%, so that figure was moved halfway to its minimum. If the "
    "assay is better, fewer samples will do."
)


def verification(inputs: CalculateInputs, result: CalculateResult) -> list[Block]:
    if not (acceptance := result.acceptance):
        return []
    name = f": {inputs.test_name}" if inputs.test_name else ""
    return [
        Paragraph(
            sentences(headline(inputs, acceptance), without_indeterminate(inputs)),
            "verdict" if acceptance.is_met else "failure",
        ),
        _criteria(inputs, result, acceptance),
        *_room_for_chance(inputs, result, acceptance),
        *_more_samples(inputs, result, acceptance),
        SignOff(
            title=inputs.title
            or f"Verification record{name}{mention('for', inputs.condition_name)}",
            blanks=_BLANKS,
            choices=("Accepted", "Not accepted", "More samples needed"),
            signers=("Tested by", "Reviewed by", "Approved by"),
        ),
    ]


def _criteria(inputs: CalculateInputs, result: CalculateResult, acceptance: Acceptance) -> Block:
    def judged(value: float | None, minimum: float, meets: bool | None) -> str:
        if value is None or meets is None:
            return "none"
        return f"{beside(value, minimum)}: {'meets' if meets else 'below'}"

    rows: list[list[Cell]] = []
    for name, each in acceptance.checks.items():
        measure = getattr(result.measures, name)
        counts = result.table.proportions()[name] if result.table else None
        rows.append(
            [
                heading_for(
                    inputs.design, name, f"({counts[0]:,}/{counts[1]:,})" if counts else ""
                ),
                rounding.given_percent(each.minimum),
                judged(measure.estimate, each.minimum, each.estimate_meets),
                judged(measure.lower, each.minimum, each.lower_limit_meets),
            ]
        )
    method = result.measures.sensitivity.method or result.measures.specificity.method
    intervals = [
        f"{names_for(inputs.design)[name].short.lower()} {limits}"
        for name in acceptance.checks
        if (limits := rounding.limits(getattr(result.measures, name), "percent"))
    ]
    footnote = (
        f"Two-sided {interval_label(inputs.level)} ({METHOD_NAMES.get(method or '')}): "
        f"{'; '.join(intervals)}."
    )
    columns = ["Measure", "Minimum", "Estimate", "Lower limit"]
    return TableBlock("Acceptance criteria", columns, rows, footnote=footnote if intervals else "")


def _room_for_chance(
    inputs: CalculateInputs, result: CalculateResult, acceptance: Acceptance
) -> list[Block]:
    """Whether a failure could be bad luck."""
    doubtful, clear = list[str](), list[str]()
    for name, each in acceptance.checks.items():
        measure = getattr(result.measures, name)
        if each.estimate_meets is False and each.lower_limit_meets is not None:
            label = names_for(inputs.design)[name].short.lower()
            (doubtful if measure.upper >= each.minimum else clear).append(label)
    text = sentences(
        f"For {listed(clear)}, the whole interval is under the minimum." if clear else "",
        f"For {listed(doubtful)}, the interval reaches the minimum, so chance could explain the "
        "shortfall."
        if doubtful
        else "",
        "Look into the discrepant samples before testing more.",
    )
    return [Paragraph(text, "aside")] if clear or doubtful else []


def _more_samples(
    inputs: CalculateInputs, result: CalculateResult, acceptance: Acceptance
) -> list[Block]:
    if not lacks_only_samples(acceptance):
        return []
    expected = {
        name: _to_plan_on(getattr(result.measures, name).estimate, each.minimum)
        for name, each in acceptance.checks.items()
    }
    mix = _mix(result.table)
    if not all(_can_be_sized(inputs, n, expected[n], acceptance, mix) for n in expected):
        text = (
            "An estimate is at its minimum, or so near it that no practical number of samples "
            "would lift its lower limit there."
        )
        return [Paragraph(text, "aside")]
    fields = to_fields(
        **{f"{name}_pct": handover.percentage(each, _DIGITS) for name, each in expected.items()},
        prevalence_pct=mix and handover.percentage(mix, 4),
    )
    is_moved = any(getattr(result.measures, name).estimate == 1 for name in expected)
    return [
        Link(
            "There are too few samples to be sure. How many would be enough?",
            "sample-size",
            fields | inputs.fields_of(*MINIMUMS.values(), "confidence", "method", *NAME_FIELDS),
            draft=mix is None,
            cautions=link_cautions(
                _which_samples(acceptance),
                _A_NEW_SET,
                _MOVED_IN if is_moved else "",
                OF_AGREEMENT if inputs.design == "agreement" else "",
                *warnings_from("the verification", result.notes),
            ),
        )
    ]


def _which_samples(acceptance: Acceptance) -> str:
    short = [
        _SAMPLES[name]
        for name, each in acceptance.checks.items()
        if each.lower_limit_meets is False
    ]
    return (
        f"The verification had too few {listed(short)}. A laboratory that picks its samples needs "
        f"about the {'numbers' if short[1:] else 'number'} given here for those, not the total."
    )


def _to_plan_on(estimate: float, minimum: float) -> float:
    """As it is handed over."""
    expected = estimate if estimate < 1 else (1 + minimum) / 2
    return fraction(handover.percentage(expected, _DIGITS) or 0)


def _mix(table: Table | None) -> float | None:
    """The share of positive samples. A laboratory chooses it, whatever the design."""
    return table.cases / table.total if table and table.cases and table.controls else None


def _can_be_sized(
    inputs: CalculateInputs, name: str, expected: float, acceptance: Acceptance, mix: float | None
) -> bool:
    """Whether `sample-size` would answer. Its own search is too slow to ask."""
    minimum = acceptance.checks[name].minimum
    if not minimum < expected < 1:
        return False
    group = study_size.ample_for_minimum(expected, minimum, confidence=inputs.level)
    share = mix or 0.5
    people = group / (share if name == "sensitivity" else 1 - share)
    in_all, in_group = study_size.limits(is_slow=inputs.method in ITERATIVE_METHODS)
    return people <= in_all and people * min(share, 1 - share) <= in_group
