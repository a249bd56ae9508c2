"""Words for how good a value is. The bands are conventions, and every result says so.

A word is chosen for a figure as it is printed, so that a reader can check one against the other.
"""

from collections.abc import Callable
from math import inf
from typing import Literal

from fourfold.document import rounding
from fourfold.document.phrases import capitalised
from fourfold.document.rounding import Kind
from fourfold.stats.estimate import Estimate

Banding = Callable[[float], str]
Gain = Literal["gain", "doubtful", "none", "loss"]

WRONG_WAY = "the wrong way"
BANDS_ARE_CONVENTIONS = "Words such as “good” and “strong” are conventions, not clinical standards."

_UNKNOWN = "unknown without an interval"
_IN_BRIEF: dict[Gain | None, str] = {
    "doubtful": "could be no gain",
    "none": "no gain",
    "loss": "worse than no test",
}
_RATIOS = ("lr_positive", "lr_negative")


def accuracy_band(value: float) -> str:
    if value >= 0.85:
        return "excellent" if value >= 0.95 else "good"
    return "moderate" if value >= 0.70 else "poor"


def lr_positive_band(value: float) -> str:
    if value >= 5:
        return "strong" if value > 10 else "moderate"
    return "weak" if value >= 2 else "minimal" if value >= 1 else WRONG_WAY


def lr_negative_band(value: float) -> str:
    if value <= 0.2:
        return "strong" if value < 0.1 else "moderate"
    return "weak" if value <= 0.5 else "minimal" if value <= 1 else WRONG_WAY


def ppv_band(value: float) -> str:
    return "high" if value > 0.80 else "moderate" if value >= 0.50 else "low"


def auc_band(value: float) -> str:
    if value >= 0.8:
        return "excellent" if value >= 0.9 else "good"
    return "fair" if value >= 0.7 else "poor"


SCALES: dict[str, tuple[Banding, Kind]] = {
    "sensitivity": (accuracy_band, "percent"),
    "specificity": (accuracy_band, "percent"),
    "lr_positive": (lr_positive_band, "ratio"),
    "lr_negative": (lr_negative_band, "ratio"),
    "auc": (auc_band, "index"),
}


def as_printed(value: float, kind: Kind) -> float:
    """The number that a reader sees. One that is printed as a bound, such as >99.9999, stays."""
    text = rounding.show(value, kind).replace(",", "").replace("−", "-")
    return value if {*text} & {*"<>∞×"} else float(text.replace("%", "e-2"))


def band(key: str, value: float) -> str:
    scale, kind = SCALES[key]
    return scale(as_printed(value, kind))


def reaches(measure: Estimate, value: float, kind: Kind) -> bool:
    """Whether the interval holds this value, or looks as if it does."""
    if measure.lower is None or measure.upper is None:
        return False
    lower, seen, upper = (as_printed(each, kind) for each in (measure.lower, value, measure.upper))
    return lower <= seen <= upper


def ends(key: str, measure: Estimate) -> tuple[str, str] | None:
    """The bands at the interval's cautious end and its hopeful one. A ratio of 1 is no evidence."""
    if measure.lower is None or measure.upper is None:
        return None
    worst, best = band(key, measure.lower), band(key, measure.upper)
    if key == "lr_negative":
        worst, best = best, worst
    return WRONG_WAY if key in _RATIOS and reaches(measure, 1, "ratio") else worst, best


def bands(key: str, measure: Estimate, wrong_way: str = "none") -> str:
    """Name the estimate's band, and the bands at its limits when they differ."""
    if key not in SCALES or measure.estimate is None:
        return ""
    own = band(key, measure.estimate)
    own, worst, best = (
        wrong_way if each == WRONG_WAY else each
        for each in (own, *(ends(key, measure) or (own, own)))
    )
    return own if worst == best else f"{own}; could be {worst} to {best}"


def reading(key: str, measure: Estimate, prevalence: float | None = None) -> str:
    """A predictive value is read against its `prevalence`, and has no reading without one."""
    if measure.estimate is None:
        return ""
    if key in {"ppv", "npv"}:
        return "" if prevalence is None else capitalised(_predictive(key, measure, prevalence))
    if key in _RATIOS:
        either_way = "; could point either way" if reaches(measure, 1, "ratio") else ""
        if as_printed(measure.estimate, "ratio") == 1:
            return f"No evidence{either_way}"
        if band(key, measure.estimate) == WRONG_WAY:
            return f"Points the wrong way{either_way}"
        if is_bare_extreme(measure):
            return capitalised(_UNKNOWN)
    return capitalised(bands(key, measure))


def brief_reading(key: str, measure: Estimate, prevalence: float | None = None) -> str:
    """A few words: the bands that the interval spans, or what is amiss."""
    if measure.estimate is None:
        return ""
    if key in {"ppv", "npv"}:
        return "" if prevalence is None else _IN_BRIEF.get(gain(key, measure, prevalence), "")
    if key not in SCALES:
        return ""
    own = band(key, measure.estimate)
    if key in _RATIOS:
        if reaches(measure, 1, "ratio"):
            return "could point either way"
        if as_printed(measure.estimate, "ratio") == 1:
            return "no evidence"
        if own == WRONG_WAY:
            return f"points {WRONG_WAY}"
        if is_bare_extreme(measure):
            return _UNKNOWN
    worst, best = ends(key, measure) or (own, own)
    return own if worst == best else f"{worst} to {best}"


def is_bare_extreme(lr: Estimate) -> bool:
    """A ratio of 0 or infinity rests on a 100%, which means nothing without its limits."""
    return lr.estimate in (0, inf) and lr.lower is None


def before_the_test(key: str, prevalence: float) -> float:
    """How often a result would be right if it were given to everyone, untested."""
    return prevalence if key == "ppv" else round(1 - prevalence, 15)


def gain(key: str, value: Estimate, prevalence: float) -> Gain | None:
    """How a predictive value stands against not testing. `doubtful`: its interval allows none."""
    if value.estimate is None:
        return None
    before = before_the_test(key, prevalence)
    if rounding.percent(value.estimate) == rounding.percent(before):
        return "none"
    if value.estimate < before:
        return "loss"
    return "doubtful" if reaches(value, before, "percent") else "gain"


def _predictive(key: str, value: Estimate, prevalence: float) -> str:
    before, after = before_the_test(key, prevalence), value.estimate or 0
    untested = f"{rounding.percent(before)} before the test"
    is_open = reaches(value, before, "percent") and len(set(_printed_percents(value))) > 1
    match gain(key, value, prevalence):
        case "none":
            return f"about the same as {untested}{'; could be up or down' if is_open else ''}"
        case "loss":
            return f"down from {untested}{'; could be no loss' if is_open else ''}"
        case "doubtful":
            return f"up from {untested}; could be no gain"
    if after == 1 and value.lower is None:
        return _UNKNOWN
    # A result that does not double the odds is minimal evidence, however high it leaves them.
    if after * (1 - before) < 2 * before * (1 - after):
        return f"up from {untested}"
    level = _ppv_level(value) if key == "ppv" else _npv_level(value)
    return f"{level}; up from {untested}" if level else f"up from {untested}"


def _printed_percents(value: Estimate) -> list[float]:
    figures = (value.estimate, value.lower, value.upper)
    return [as_printed(each, "percent") for each in figures if each is not None]


def _ppv_level(value: Estimate) -> str:
    own, *limits = map(ppv_band, _printed_percents(value))
    others = [each for each in limits if each != own]
    if {own, *others} == {"low", "high"}:
        others = ["moderate", *others]
    return f"{own} (could be {' or '.join(others)})" if others else own


def _npv_level(value: Estimate) -> str:
    own, *limits = (each > 0.95 for each in _printed_percents(value))
    return "" if not own else "high" if all(limits) else "high (could be 95% or less)"
