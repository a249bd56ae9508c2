"""One row's measures, with intervals where it gives counts or limits."""

from dataclasses import replace
from fractions import Fraction
from typing import Final

from fourfold.accuracy.one_patient import predictive_at
from fourfold.stats.accuracy import Measures, measures_from_rates, measures_from_table
from fourfold.stats.published import Rates, measures_from_limits
from .inputs import Reported

METHOD: Final = "wilson"
_BY_PREVALENCE = ("ppv", "npv", "accuracy", "prevalence", "f1", "mcc", "kappa")


def measures_of(row: Reported, prevalence: Fraction | None, confidence: float) -> Measures:
    if row.spans:
        rates = Rates(*row.point)
        return measures_from_limits(rates, *row.spans, prevalence=prevalence, method="published")
    bare = measures_from_rates(**row.point._asdict(), prevalence=prevalence)
    if row.table is None:
        return bare
    counted = measures_from_table(
        row.table, confidence=confidence, method=METHOD, ratio_method="auto"
    )
    # The study's own prevalence is not the user's.
    measures = replace(counted, **{name: getattr(bare, name) for name in _BY_PREVALENCE})
    if prevalence is None or prevalence in (0, 1):
        return measures
    values = predictive_at(float(prevalence), counted)
    return replace(measures, ppv=values.ppv, npv=values.npv)
