"""The true prevalence, with whatever limits the test's description allows."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from fourfold.accuracy.way_fields import GivenTest
from fourfold.inputs.errors import InputError
from fourfold.stats import imperfect_reference, true_prevalence
from fourfold.stats.estimate import Estimate, with_limits
from fourfold.stats.true_prevalence import StudiedRate
from .inputs import PrevalenceInputs

# What was done to the formula's limits. `conflict` is where they were both impossible.
Repair = Literal["", "widened", "conflict", "unbounded"]


@dataclass(frozen=True)
class CorrectedSurvey:
    """`studied` is the sensitivity and the specificity, where their uncertainty is known."""

    true: Estimate
    uncut: float
    studied: tuple[StudiedRate, StudiedRate] | None
    repair: Repair


def corrected(inputs: PrevalenceInputs, test: GivenTest) -> CorrectedSurvey:
    survey, level = (inputs.positives, inputs.tested), inputs.level
    raw = true_prevalence.with_known_rates(*survey, test.known_rates(), confidence=level)
    uncut = true_prevalence.rogan_gladen(*survey, test.known_rates())
    is_unbounded = False
    if studied := _studied(inputs, test):
        limits = true_prevalence.lang_reiczigel(*survey, *studied, confidence=level)
        method = "lang-reiczigel" if test.table else "lang-reiczigel-limits"
        lower, upper = limits or (0, 1)
        raw, is_unbounded = with_limits(uncut, lower, upper, method), limits is None
    cut = imperfect_reference.cut(raw)
    if imperfect_reference.is_impossible(raw):
        return CorrectedSurvey(_despite_conflict(inputs, test, cut), uncut, studied, "conflict")
    true = imperfect_reference.no_tighter_than_perfect(cut, inputs.tested, confidence=level)
    repair: Repair = "unbounded" if is_unbounded else "widened" if true != cut else ""
    return CorrectedSurvey(true, uncut, studied, repair)


def _despite_conflict(inputs: PrevalenceInputs, test: GivenTest, cut: Estimate) -> Estimate:
    """The rate that the survey contradicts may be anything, so the limit takes it as perfect."""
    is_low, rates = cut.upper == 0, test.known_rates()
    perfect = rates._replace(**{"specificity" if is_low else "sensitivity": Fraction(1)})
    bound = imperfect_reference.cut(
        true_prevalence.with_known_rates(
            inputs.positives, inputs.tested, perfect, confidence=inputs.level
        )
    )
    lower, upper = (0.0, bound.upper) if is_low else (bound.lower, 1.0)
    return Estimate(cut.estimate, lower, upper, bound.method)


def _studied(inputs: PrevalenceInputs, test: GivenTest) -> tuple[StudiedRate, StudiedRate] | None:
    se, sp = map(float, test.known_rates())
    if table := test.table:
        return StudiedRate(se, table.cases), StudiedRate(sp, table.controls)
    if not (corners := test.at_rate_limits()):
        return None

    def studied(name: str, rate: float) -> StudiedRate:
        ends = [float(getattr(corner, name)) for corner in corners]
        if (min(ends), max(ends)) in ((rate, 1), (0, rate)) and 0 < rate < 1:
            raise InputError(
                f"{name}_pct" if test.way == "paper" else "lr_positive",
                f"A limit of the {name} equals its estimate, and so does not show how sure that "
                "is. Give more decimals, or the study's counts.",
            )
        return StudiedRate.from_limits(rate, min(ends), max(ends), confidence=inputs.level)

    return studied("sensitivity", se), studied("specificity", sp)
