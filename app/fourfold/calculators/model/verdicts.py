"""What the numbers of `model` allow one to say. A difference that does not print is none."""

from itertools import groupby

from fourfold.accuracy.against_chance import CHANCE
from fourfold.document import rounding
from fourfold.document.empty_limits import TOO_WIDE, says_nothing
from fourfold.document.phrases import listed
from fourfold.inputs.errors import quoted
from fourfold.stats.estimate import Estimate
from .result import ModelNumbers, ModelPerformance, NetBenefit

_MOST_RANGES = 3


def _exceeds(value: float | None, other: float | None) -> bool:
    if value is None or other is None:
        return False
    return value > other and rounding.index(value) != rounding.index(other)


def side(measure: Estimate, mark: float) -> int:
    """Which side of the mark the whole interval lies, or 0."""
    return _exceeds(measure.lower, mark) - _exceeds(mark, measure.upper)


def against_chance(result: ModelNumbers) -> str:
    area, under = result.reported.auc, "That is worse than chance (0.5)."
    if result.fitting:
        # A fit would turn round any predictor that truly ran the wrong way.
        under = "The model does no better than chance. The folds can put such a model under 0.5."
    # An AUC is a proportion of pairs.
    if says_nothing(area, "percent"):
        return f"Those limits are {TOO_WIDE}."
    return [
        "The interval includes 0.5, so the ranking may be no better than chance.",
        "",
        under,
    ][side(area, CHANCE)]


def against_the_best(result: ModelNumbers) -> str:
    if (best := result.best_single) is None:
        return ""
    model, own = result.reported.auc.estimate, best.auc.estimate
    alone = f"the best single predictor, {quoted(best.name)} (AUC {rounding.show(own, 'index')})"
    gain = side(best.auc_gain, 0)
    if gain > 0 and _exceeds(model, own):
        return f"The model ranks people better than {alone}."
    if gain < 0 and _exceeds(own, model):
        return f"The model ranks people worse than {alone}."
    if gain:
        return f"The model ranks people much as well as {alone}."
    return f"These data do not show whether the model is better or worse than {alone}."


def calibration(found: ModelPerformance) -> str:
    intercept, slope = found.calibration_intercept, found.calibration_slope
    if side(slope, 0) < 0 and _exceeds(CHANCE, found.auc.estimate):
        return "The predictions run the wrong way."
    level, ratio = side(intercept, 0), found.observed_to_expected.estimate
    # Moving predictions in from 0 or 1 can tip the intercept the other way.
    if ratio is not None and level * (ratio - 1) <= 0:
        level = 0
    faults = [
        ["", "too low on average", "too high on average"][level],
        ["", "too close together", "too extreme"][side(slope, 1)],
    ]
    if any(faults):
        return f"As probabilities, the predictions are {listed([each for each in faults if each])}."
    if slope.estimate is None or intercept.estimate is None or side(intercept, 0):
        return ""
    if not side(slope, 0):
        return "The calibration slope's interval includes both 0 and 1, so it settles nothing."
    return "The calibration intercept and slope show no clear fault, which does not rule one out."


def useful_thresholds(found: ModelPerformance) -> str:
    """Say where the model beats both treating everyone and treating no one, and how surely."""

    def to_beat(point: NetBenefit) -> float:
        return max(point.treat_all.estimate or 0, 0)

    points = found.net_benefit
    ahead = [_exceeds(each.model.estimate, to_beat(each)) for each in points]
    beats = "By its point estimate, the net benefit beat both treating everyone and treating no one"
    if not any(ahead):
        return f"{beats} at no threshold from 1% to 99%."
    clear = [_exceeds(each.model.lower, to_beat(each)) for each in points]
    surely = "Its lower limit never beat both, so that lead is uncertain."
    if any(clear):
        surely = f"Even its lower limit beat both at {_ranges(points, clear)}."
    return f"{beats} at thresholds of {_ranges(points, ahead)}. {surely}"


def _ranges(points: list[NetBenefit], chosen: list[bool]) -> str:
    runs = [
        [round(100 * point.threshold) for point, _ in run]
        for is_chosen, run in groupby(zip(points, chosen, strict=True), lambda pair: pair[1])
        if is_chosen
    ]
    spans = [f"{run[0]}%" if len(run) == 1 else f"{run[0]}% to {run[-1]}%" for run in runs]
    if len(runs) > _MOST_RANGES:
        return f"{spans[runs.index(max(runs, key=len))]}, and at some others"
    return listed(spans)
