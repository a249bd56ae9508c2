"""The summary of `decision`: what is favoured and how surely, or why nothing is."""

from collections.abc import Sequence

from fourfold.accuracy.firmness import firmness
from fourfold.accuracy.names import mention, opening
from fourfold.accuracy.one_patient import AfterTest
from fourfold.document import rounding
from fourfold.document.phrases import listed, typed_chance
from fourfold.stats import thresholds
from fourfold.stats.bayes import is_bare_certainty
from fourfold.stats.published import Rates
from fourfold.stats.thresholds import Action, Thresholds
from .inputs import DecisionInputs
from .result import DecisionAtLimits

_ADVICE: dict[Action, str] = {
    "wait": "waiting, with neither test nor treatment",
    "test": "testing, and treating if the result is positive",
    "treat": "treating without {test}",
}
IN_BRIEF: dict[Action, str] = {"wait": "waiting", "test": "testing", "treat": "treating untested"}
_NO_ADVICE = "No action is recommended."


def _at(inputs: DecisionInputs, pretest: float) -> str:
    return f"At a probability of {typed_chance(pretest)}{mention('for', inputs.condition_name)}"


def _range(found: Thresholds) -> list[str]:
    return [rounding.percent(float(end)) for end in found.testing or ()]


def favoured(inputs: DecisionInputs, pretest: float, action: Action, found: Thresholds) -> str:
    advice = _ADVICE[action].format(test=inputs.test_name or "this test")
    ends = [end for end in found.testing or [found.treatment] if end is not None]
    # Otherwise the patient would seem to be at a threshold, and the choice arbitrary.
    is_close = rounding.percent(pretest) in [rounding.percent(float(end)) for end in ends]
    is_at = pretest in map(float, ends)
    verb = "only just favour" if is_close and not is_at else "favour"
    return f"{_at(inputs, pretest)}, these stakes {verb} {advice}."


def how_sure(inputs: DecisionInputs, action: Action, limits: DecisionAtLimits | None) -> str:
    if limits is None:
        return ""
    return firmness(inputs, [IN_BRIEF[each] for each in limits.actions if each != action])


def fit_at_limits(inputs: DecisionInputs, typed: Thresholds, corners: Sequence[Rates]) -> str:
    if not any(thresholds.too_wide(typed, **rates._asdict()) for rates in corners):
        return ""
    return (
        f"That is not settled: within its {rounding.given_percent(inputs.level)} confidence "
        "limits, the test could be too weak for thresholds so far apart."
    )


def zones(
    inputs: DecisionInputs,
    found: Thresholds,
    limits: DecisionAtLimits | None,
    *,
    is_typed: bool,
    after: AfterTest,
) -> str:
    if found.testing is None:
        return f"Treatment pays above {rounding.percent(float(found.treatment or 0))}."
    lower, upper = _range(found)
    if is_typed:
        return f"Your thresholds call for {inputs.the_test} from {lower} to {upper}."
    if any(map(is_bare_certainty, (after.after_positive, after.after_negative))):
        return f"The range in which {inputs.the_test} is worth doing is unknown."
    span = f"only at about {lower}" if lower == upper else f"from {lower} to {upper}"
    claim = f"{opening(inputs.the_test)} is worth doing {span}"
    if limits is None:
        return f"{claim}."
    ends = (limits.test_threshold.highest, limits.test_treatment_threshold.lowest)
    start, end = map(rounding.percent, ends)
    if ends[0] >= ends[1] or start == end:
        return f"{claim}, but at its worst limits hardly ever."
    return f"{claim}, or from {start} to {end} at its worst limits."


def too_wide(inputs: DecisionInputs, typed: Thresholds) -> str:
    test = inputs.test_name or "this test"
    return f"Thresholds of {listed(_range(typed))} are too wide for {test}. {_NO_ADVICE}"


def no_change(inputs: DecisionInputs, pretest: float) -> str:
    return (
        f"{_at(inputs, pretest)}, your thresholds conflict: the outer two call for "
        f"{inputs.the_test}, but neither result would cross the treatment threshold. {_NO_ADVICE}"
    )


def unknown(inputs: DecisionInputs, pretest: float) -> str:
    return (
        f"{_at(inputs, pretest)}, it is unknown whether to use {inputs.the_test}. That rests on "
        f"a figure of 100% that has no interval. {_NO_ADVICE}"
    )
