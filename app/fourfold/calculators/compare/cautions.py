"""What a reader must know before trusting a comparison."""

from fourfold.accuracy.contrasts import Finding, finding
from fourfold.accuracy.measure_names import in_a_sentence
from fourfold.accuracy.two_by_two import accuracy_warnings
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.phrases import listed, people
from fourfold.stats.differences import Share
from . import wording
from .counts import Study
from .inputs import CompareInputs
from .result import CompareNumbers

_FEW_DISAGREEMENTS = 10
_FEW_RESULTS = 3
_FAR_LARGER = 10


def cautions(inputs: CompareInputs, study: Study, result: CompareNumbers) -> list[Note]:
    return [
        *_about_each_test(inputs, result),
        *_about_findings(inputs, result),
        *(_about_pairs(study) if result.paired else _about_groups(result)),
    ]


def _about_each_test(inputs: CompareInputs, result: CompareNumbers) -> list[Note]:
    return [
        Note(note.code, f"{heading}: {note.message}")
        for heading, test in zip(
            wording.headings(inputs), (result.first, result.second), strict=True
        )
        for note in accuracy_warnings(test.table, test.measures, inputs.method)
        if note.level == "warning"
    ]


def _about_findings(inputs: CompareInputs, result: CompareNumbers) -> list[Note]:
    labels: dict[Finding, list[str]] = {}
    reasons: dict[str | None, list[str]] = {}
    for key in wording.COMPARED:
        contrast, label = getattr(result, key), in_a_sentence(key)
        labels.setdefault(finding(contrast, inputs.level), []).append(label)
        if contrast.difference.estimate is None:
            reasons.setdefault(contrast.difference.reason, []).append(label)
    found = [
        Note("not_compared", f"There is no comparison of {listed(lacking, 'or')}. {reason}", "info")
        for reason, lacking in reasons.items()
    ]
    if "borderline" in labels:
        message = (
            f"For {listed(labels['borderline'])}, the interval and the p values do not all agree "
            f"at the {rounding.given_percent(round(1 - inputs.level, 12))} level. Report the "
            "method that you chose beforehand, not the one that looks best."
        )
        found.append(Note("borderline", message))
    if "unsettled" in labels:
        message = (
            f"Finding no clear difference in {listed(labels['unsettled'])} does not show that the "
            "tests are equivalent. Any difference within the interval is compatible with the data."
        )
        found.append(Note("not_equivalence", message, "info"))
    return found


def is_rough(first: Share, second: Share) -> bool:
    """Beside a far larger group, Newcombe's interval has the dips of Wilson's near 0% and 100%."""
    (events, smaller), (_, larger) = sorted((first, second), key=lambda share: share[1])
    return larger >= _FAR_LARGER * smaller and min(events, smaller - events) <= _FEW_RESULTS


def _about_size(result: CompareNumbers) -> list[Note]:
    first, second = result.first.table.proportions(), result.second.table.proportions()
    keys = [key for key in wording.contrasts(result) if is_rough(first[key], second[key])]
    message = (
        f"For {listed([in_a_sentence(key) for key in keys])}, one group is far smaller than the "
        "other, and has very few right or very few wrong results. Treat the interval of the "
        "difference as rough: it can miss too often."
    )
    return [Note("few_people", message)] if keys else []


def _about_pairs(study: Study) -> list[Note]:
    found = []
    groups = zip(
        study.pairs or (), ("with", "without"), ("sensitivity", "specificity"), strict=True
    )
    for pairs, having, key in groups:
        disagreements = pairs.first_only + pairs.second_only
        if pairs.total and disagreements < _FEW_DISAGREEMENTS:
            whom = f"only {people(disagreements)}" if disagreements else "no one"
            message = (
                f"The tests disagree about {whom} {having} the condition. With so few "
                f"disagreements, the exact p value for {key} is the safer one."
            )
            found.append(Note("few_disagreements", message, "info"))
    return found


def _about_groups(result: CompareNumbers) -> list[Note]:
    message = (
        "The two groups must be different people. Unless they were randomised, a difference may "
        "come from the patients and not from the tests."
    )
    found = [*_about_size(result), Note("separate_groups", message, "info")]
    if {"ppv", "npv"} & set(wording.contrasts(result)):
        first, second = (
            rounding.show(test.measures.prevalence.estimate, "percent")
            for test in (result.first, result.second)
        )
        message = (
            f"Predictive values depend on prevalence, which was {first} in the first group and "
            f"{second} in the second. They compare the tests only if both groups come from one "
            "population."
        )
        found.append(Note("prevalence_by_group", message, "info" if first == second else "warning"))
    return found
