"""The six measures that lead `calculate`, each with its forest mark."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from fourfold.accuracy.designs import main_measures_for, names_for
from fourfold.accuracy.measure_names import estimate_row
from fourfold.accuracy.readings import brief_reading
from fourfold.document import rounding
from fourfold.document.blocks import EstimateRow, Estimates, Forest
from fourfold.document.charts import Panel
from fourfold.document.forest import PROPORTION_AXIS, ratio_panel, simple_forest
from fourfold.document.phrases import interval_label, sample
from fourfold.inputs.fields import fraction
from fourfold.stats.estimate import Estimate
from . import wording
from .inputs import CalculateInputs
from .result import CalculateResult

_PREDICTIVE = ("ppv", "npv")
_PROPORTIONS = Panel("proportions", PROPORTION_AXIS)
_UNDER_THE_NAME = {
    "ppv": "PPV",
    "npv": "NPV",
    "lr_positive": "Evidence if positive, LR+",
    "lr_negative": "Evidence if negative, LR−",
}


def rows_of(
    inputs: CalculateInputs, named: Mapping[str, Estimate], prevalence: float | None, at: str = ""
) -> list[EstimateRow]:
    """Tie predictive values to their prevalence, so that the study's are not read as the user's."""
    names, banded = names_for(inputs.design), inputs.design != "agreement"
    if prevalence is not None:
        at = at or f"at {rounding.percent(prevalence)} prevalence"
    return [
        replace(
            estimate_row(key, value, names[key], banded=banded, prevalence=prevalence),
            at=at if key in _PREDICTIVE else "",
            brief=brief_reading(key, value, prevalence) if banded else "",
        )
        for key, value in named.items()
    ]


def study_rows(inputs: CalculateInputs, result: CalculateResult) -> list[EstimateRow]:
    measures = result.measures
    named = {key: getattr(measures, key) for key in main_measures_for(inputs.design, measures)}
    return rows_of(inputs, named, measures.prevalence.estimate)


def _patient_rows(inputs: CalculateInputs, result: CalculateResult) -> list[EstimateRow]:
    if result.at_pretest is None or inputs.pretest_pct is None:
        return []
    pretest = fraction(inputs.pretest_pct)
    named = {key: getattr(result.at_pretest, key) for key in _PREDICTIVE}
    return rows_of(inputs, named, pretest, f"at your {rounding.given_percent(pretest)}")


def displaced_rows(inputs: CalculateInputs, result: CalculateResult) -> list[EstimateRow]:
    """The study's predictive values, where the patient's have taken their place."""
    if result.at_pretest is None:
        return []
    return [row for row in study_rows(inputs, result) if row.key in _PREDICTIVE]


def main_table(inputs: CalculateInputs, result: CalculateResult) -> Estimates:
    study, patient = study_rows(inputs, result), _patient_rows(inputs, result)
    proportions = [row for row in study if row.kind == "percent"]
    ratios = [row for row in study if row.kind == "ratio"]
    on_a_log_scale = ratio_panel("ratios", (row.measure for row in ratios))
    shown = [row for row in proportions if not (patient and row.key in _PREDICTIVE)] + patient
    rows = [
        *(_plotted(inputs, row, _PROPORTIONS) for row in shown),
        *(_plotted(inputs, row, on_a_log_scale) for row in ratios),
        *(row for row in study if row.kind not in ("percent", "ratio")),
    ]
    subject = "Agreement" if inputs.design == "agreement" else "Accuracy"
    caption = f"{subject} of {inputs.the_test}"
    figures = [_figure(inputs, result, _PROPORTIONS, caption, proportions + patient)]
    if ratios:
        ratios += rows_of(inputs, {"dor": result.measures.dor}, None)
        panel = ratio_panel("ratios", (row.measure for row in ratios))
        title = f"Likelihood ratios and odds ratio of {inputs.the_test}, on a log scale"
        figures.append(_figure(inputs, result, panel, title, ratios))
    return Estimates(rows, prominent=True, caption=caption, figures=figures)


def _plotted(inputs: CalculateInputs, row: EstimateRow, panel: Panel) -> EstimateRow:
    name, plain = names_for(inputs.design)[row.key].label, _UNDER_THE_NAME.get(row.key, row.plain)
    return replace(row, panel=panel, brief_label=name, plain=plain)


def _figure(
    inputs: CalculateInputs,
    result: CalculateResult,
    panel: Panel,
    title: str,
    rows: Sequence[EstimateRow],
) -> Forest:
    names, table = names_for(inputs.design), result.table
    return simple_forest(
        panel,
        title,
        [(f"{names[row.key].short} {row.at}".strip(), row.value) for row in rows],
        level=interval_label(inputs.level),
        footnote=sample(table.total, table.cases, wording.condition_of(inputs))
        if table
        else "From reported figures.",
    )
