"""Where a patient stands among the thresholds, now and after each result."""

from dataclasses import replace

from fourfold.document import rounding
from fourfold.document.callouts import ON, OVER, Callout, with_callouts
from fourfold.document.charts import (
    MARGIN,
    PIXELS_AN_EM,
    X_AXIS_ROOM,
    Axis,
    Band,
    Chart,
    Dash,
    Line,
    Mark,
    Points,
    Side,
    Tone,
)
from fourfold.document.odds_scale import log_odds, odds_ticks, reach_for
from fourfold.document.phrases import sentences
from fourfold.inputs.fields import fraction
from fourfold.stats.bayes import is_bare_certainty
from fourfold.stats.estimate import Estimate
from fourfold.stats.thresholds import Action
from . import wording
from .inputs import DecisionInputs
from .result import DecisionResult

LOOKS: dict[Action, tuple[Tone, Dash]] = {
    "wait": ("muted", "dot"),
    "test": ("first", "solid"),
    "treat": ("second", "dash"),
}

# Heights are in ems. The zones are about the decision now, so they lie behind that row alone.
_TOP, _ZONES_TOP, _ZONE_NAMES, _NOW, _ZONES_BOTTOM = 21.2, 17.4, 16.4, 13.7, 12.0
_AFTER = {"If positive": 8.2, "If negative": 4.2}
_TREATMENT_NAME, _SECOND_LINE = 1.6, 3.2
_MOST_OF_THE_AXIS = 0.7
_BESIDE: tuple[Side, ...] = ((1, 0), (-1, 0))


def picture(inputs: DecisionInputs, result: DecisionResult, footnote: str) -> Chart:
    treatment, pretest = result.treatment_threshold, fraction(inputs.pretest_pct)
    lower, upper = result.test_threshold, result.test_treatment_threshold
    is_worth_testing = lower is not None and upper is not None
    if lower is None or upper is None:
        lower = upper = treatment or 0
    after = dict(zip(_AFTER, (result.after_positive, result.after_negative), strict=True))
    reach = reach_for([lower, upper, pretest, *(each.estimate for each in after.values())], least=2)
    # The outer zones need room for their names.
    furthest = max((abs(log_odds(end, reach)) for end in (lower, upper) if 0 < end < 1), default=0)
    edge = max(reach + 0.3, furthest / _MOST_OF_THE_AXIS)

    def x(probability: float) -> float:
        return log_odds(probability, edge)

    def upright(at: float, low: float, high: float) -> Line:
        return Line(x=[x(at)] * 2, y=[low, high], tone="muted", thin=True)

    def named(at: float, y: float, text: str, directions: tuple[Side, ...]) -> Callout:
        return Callout(x=x(at), y=y, text=text, directions=directions)

    marks: list[Mark] = [Points(x=[x(pretest)], y=[_NOW], large=True)]
    callouts = [named(pretest, _NOW, f"Now\n{rounding.given_percent(pretest)}", _BESIDE)]
    for label, each in after.items():
        if each.estimate is not None and not is_bare_certainty(each):
            marks.append(_point(x(each.estimate), _AFTER[label], each, edge))
            text = f"{label}\n{rounding.with_limits(each, 'percent')}"
            callouts.append(named(each.estimate, _AFTER[label], text, OVER))
    if treatment is not None:
        line = [x(treatment)] * 2
        marks.append(Line(x=line, y=[-_SECOND_LINE, _ZONES_BOTTOM], tone="second", dash="dot"))
        text = f"Treatment\nthreshold {rounding.percent(treatment)}"
        callouts.append(named(treatment, _TREATMENT_NAME, text, (*_BESIDE, (1, -1), (-1, -1))))
    if is_worth_testing:
        marks += [upright(end, _ZONES_BOTTOM, _ZONES_TOP + 0.5) for end in (lower, upper)]
        for name, end, side in [("Test", lower, -1), ("Test-treatment", upper, 1)]:
            text = f"{name}\nthreshold {rounding.percent(end)}"
            callouts.append(named(end, _ZONES_TOP, text, ((side, 1), (-side, 1), (0, 1))))
    zones: dict[Action, tuple[float, float]] = {
        "wait": (-edge, x(lower)),
        "test": (x(lower), x(upper)),
        "treat": (x(upper), edge),
    }
    for action, (start, end) in zones.items():
        if start < end:
            low, high = [_ZONES_BOTTOM] * 2, [_ZONES_TOP] * 2
            marks.insert(0, Band(x=[start, end], lower=low, upper=high, tone=LOOKS[action][0]))
            middle = (start + end) / 2
            callouts.append(Callout(x=middle, y=_ZONE_NAMES, text=action.upper(), directions=ON))
    ticks = odds_ticks(reach)
    middle_tick, step = len(ticks) // 2, (reach + 1) // 2
    chart = Chart(
        key="thresholds",
        title="Where your patient stands",
        description=sentences(result.summary, wording.could_it_change(result)),
        x=Axis(
            title="Chance of the condition (odds scale)",
            range=(-edge, edge),
            ticks=ticks[middle_tick % step :: step],
            grid=False,
        ),
        y=Axis(range=(0, _TOP), visible=False),
        marks=marks,
        height=round((_TOP + X_AXIS_ROOM + MARGIN) * PIXELS_AN_EM),
        ems=30,
        footnote=footnote,
    )
    y = replace(chart.y, range=(-_SECOND_LINE, _TOP + _SECOND_LINE))
    higher = replace(chart, y=y, height=chart.height + round(2 * _SECOND_LINE * PIXELS_AN_EM))
    return with_callouts(chart, callouts, roomier=higher)


def _point(x: float, y: float, probability: Estimate, edge: float) -> Points:
    lower, upper = probability.lower, probability.upper
    if lower is None or upper is None:
        return Points(x=[x], y=[y])
    return Points(x=[x], y=[y], bars=[(log_odds(lower, edge), log_odds(upper, edge))])
