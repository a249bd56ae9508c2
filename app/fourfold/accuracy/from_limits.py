"""A test from published limits: on its sensitivity and specificity, or on its two ratios."""

from collections.abc import Iterable
from dataclasses import fields, replace
from decimal import Decimal
from fractions import Fraction
from math import log
from typing import NamedTuple

from fourfold.accuracy.way_fields import (
    OTHER_FIGURES,
    RATE_LIMITS,
    RATES,
    RATIO_LIMITS,
    RATIOS,
    GivenTest,
    WayFields,
    WithLimitsLevel,
)
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.inputs.errors import InputError
from fourfold.inputs.fields import exactly, fraction
from fourfold.inputs.offer import Offer
from fourfold.stats.accuracy import Measures, measures_from_rates
from fourfold.stats.estimate import Estimate, undefined
from fourfold.stats.published import (
    Rates,
    Span,
    measures_from_limits,
    rates_from_ratios,
    rescaled_proportion,
    rescaled_ratio,
    rests_on_few,
    span_of,
    z_ratio,
)

_USUAL_LEVEL = 95
_LOPSIDED = 3
_ONLY_RATIOS = "Worked out from the ratios, so it has no interval."
_NO_LIMITS = "Its limits were not given."
_GIVE_THE_SIZE = " Leave the limits blank, and give the study's counts or size."
_ONE_RATIO = "It needs both likelihood ratios."


class Levels(NamedTuple):
    """Of the limits as they were published, and of the result."""

    published: float
    wanted: float

    @classmethod
    def of(cls, inputs: WithLimitsLevel, wanted: float) -> "Levels":
        return cls(fraction(inputs.limits_confidence or _USUAL_LEVEL), wanted)

    @property
    def stretch(self) -> float:
        return z_ratio(published=self.published, wanted=self.wanted)

    @property
    def method(self) -> str:
        return "published" if self.published == self.wanted else "published-rescaled"

    def notes(self, scale: str) -> list[Note]:
        if self.published == self.wanted:
            return []
        published, wanted = map(rounding.given_percent, self)
        message = (
            f"The {published} limits were rescaled to {wanted}, on the {scale} scale. That is "
            "an approximation."
        )
        return [Note("limits_rescaled", message, "info")]


def few_behind(shares: Iterable[Span], level: float) -> list[Note]:
    if not any(rests_on_few(share, level) for share in shares):
        return []
    message = (
        "Limits this wide are typical of a study with very few errors. Intervals that are worked "
        "out from such a study's limits can be a little too narrow."
    )
    return [Note("few_behind_limits", message, "info")]


def limits_fault(
    value: float | Decimal, lower: float | Decimal, upper: float | Decimal, if_certain: str = ""
) -> str:
    """Why these cannot be an estimate and its limits; empty where they can."""
    estimate, low, high = (rounding.typed(float(each)) for each in (value, lower, upper))
    if lower > upper:
        return f"{low} is above the upper limit of {high}. Check that they are not swapped."
    if not lower <= value <= upper:
        return f"the limits of {low} to {high} must hold the estimate of {estimate}."
    if lower == upper:
        return f"limits of {low} to {high} claim a certainty that no study can show.{if_certain}"
    return ""


def _checked(inputs: WayFields, *names: str) -> list[float | Decimal]:
    value, lower, upper = values = inputs.needed(*names)
    if fault := limits_fault(value, lower, upper, _GIVE_THE_SIZE):
        raise inputs.refusal(names[2] if lower <= upper < value else names[1], fault)
    return values


def from_rate_limits(inputs: WayFields, level: float) -> GivenTest:
    inputs.needed(*RATES, *RATE_LIMITS)
    levels = Levels.of(inputs, level)
    typed = [_checked(inputs, RATES[at], *RATE_LIMITS[2 * at : 2 * at + 2]) for at in (0, 1)]
    spans = [rescaled_proportion(Span(*map(fraction, each)), levels.stretch) for each in typed]
    rates = Rates(*(Fraction(each[0]) / 100 for each in typed))
    prevalence, unused = _prevalence(inputs)
    measures = measures_from_limits(rates, *spans, prevalence=prevalence, method=levels.method)
    notes = [*levels.notes("logit"), *few_behind(spans, level)]
    if unused:
        message = (
            f"The published limits were used, so {inputs.labels(unused)} "
            f"{'were' if unused[1:] else 'was'} not."
        )
        offer = Offer.of("Leave the limits out", **{name: [] for name in RATE_LIMITS})
        notes.append(Note("figures_unused", message, "info", offers=(offer,)))
    return GivenTest("paper", None, measures, notes, rates)


def _prevalence(inputs: WayFields) -> tuple[Fraction | None, list[str]]:
    """The study's prevalence, and the figures that are then left over."""
    unused = inputs.given((*OTHER_FIGURES, "total", "cases"))
    if inputs.prevalence_pct is not None:
        return Fraction(inputs.prevalence_pct) / 100, unused
    if inputs.total and inputs.cases is not None:
        return Fraction(inputs.cases, inputs.total), inputs.given(OTHER_FIGURES)
    return None, unused


def from_ratios(inputs: WayFields, level: float, *, one_will_do: bool) -> GivenTest:
    given = inputs.given((*RATIOS, *RATIO_LIMITS))
    named = [name for name in RATIOS if any(each.startswith(name) for each in given)]
    values = inputs.needed(*(named if one_will_do and named else RATIOS))
    levels, has_limits = Levels.of(inputs, level), bool(inputs.given(RATIO_LIMITS))
    ratios = {name: _ratio(inputs, name, levels if has_limits else None) for name in named}
    message = "There are no intervals without the ratios' limits."
    notes = levels.notes("log") if has_limits else [Note("no_intervals", message, "info")]
    notes += [_lopsided(inputs, name) for name, each in ratios.items() if _is_lopsided(each)]
    if len(values) == 1:
        unknown = {field.name: undefined(_ONE_RATIO) for field in fields(Measures)}
        unknown |= {name: undefined(f"{inputs.label(name)} was not given.") for name in RATIOS}
        return GivenTest("pair", None, Measures(**unknown | ratios), notes, None)
    positive, negative = map(exactly, values)
    if (positive - 1) * (negative - 1) >= 0:
        raise InputError(
            RATIOS[positive > 1],
            f"No test has an LR+ of {rounding.typed(values[0])} and an LR− of "
            f"{rounding.typed(values[1])}: one ratio is above 1, and the other below. If the paper "
            "rounded one to 1, give its sensitivity and specificity.",
        )
    rates = rates_from_ratios(positive, negative)
    bare = measures_from_rates(**rates._asdict(), prevalence=None)
    derived = {
        name: replace(measure, reason=_ONLY_RATIOS)
        for name, measure in vars(bare).items()
        if measure.estimate is not None
    }
    return GivenTest("pair", None, Measures(**vars(bare) | derived | ratios), notes, rates)


def _is_lopsided(ratio: Estimate) -> bool:
    """On the log scale, a ratio's limits lie about equally far either side of it."""
    span = span_of(ratio)
    if span is None or span.lower == 0:
        return False
    near, far = sorted((log(span.estimate / span.lower), log(span.upper / span.estimate)))
    return far > max(_LOPSIDED * near, 1)


def _lopsided(inputs: WayFields, name: str) -> Note:
    message = (
        f"One limit of {inputs.label(name)} is unusually far from it, for the other. Check both "
        "against the paper."
    )
    return Note("lopsided_limits", message)


def _ratio(inputs: WayFields, name: str, levels: Levels | None) -> Estimate:
    if levels is None:
        return Estimate(getattr(inputs, name), reason=_NO_LIMITS)
    span = Span(*map(float, _checked(inputs, name, f"{name}_lower", f"{name}_upper")))
    return Estimate(*rescaled_ratio(span, levels.stretch), levels.method)
