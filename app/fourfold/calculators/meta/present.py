"""The result of `meta`, as blocks."""

from functools import partial

from fourfold.accuracy.measure_names import intervals, measure_terms
from fourfold.document import rounding
from fourfold.document.blocks import (
    Block,
    Cell,
    EstimateRow,
    Estimates,
    Fold,
    Number,
    Paragraph,
    Pending,
    TableBlock,
    Term,
    tucked_away,
)
from fourfold.document.empty_limits import TOO_WIDE, telling_cell, telling_row
from fourfold.document.first_screen import first_screen
from fourfold.document.phrases import interval_label
from fourfold.document.rounding import Kind
from . import charts, forests, wording
from .discord import SHOULD_NOT_POOL
from .inputs import MetaInputs
from .links import links
from .result import PROPORTIONS, MetaResult, Variation

_BOTH = measure_terms("sensitivity", "specificity")
_BESIDE_ITS_TABLE = "i_squared_withheld"
_MEASURES: list[tuple[str, str, Kind, str]] = [
    ("sensitivity", "Sensitivity", "percent", "Of those with the condition, who test positive"),
    ("specificity", "Specificity", "percent", "Of those without it, who test negative"),
    ("lr_positive", "LR+", "ratio", "What a positive result multiplies the odds by"),
    ("lr_negative", "LR−", "ratio", "What a negative result multiplies the odds by"),
    ("dor", "Diagnostic odds ratio", "ratio", "LR+ divided by LR−"),
]


def present(inputs: MetaInputs, result: MetaResult) -> list[Block]:
    rows = [
        EstimateRow(key=key, label=label, measure=getattr(result.pooled, key), kind=kind, plain=say)
        for key, label, kind, say in _MEASURES
    ]
    pooled = Estimates([telling_row(row) for row in rows], caption="Pooled estimates")
    in_roc_space = [charts.summary_roc_chart(inputs, result), *_how_to_read(result)]
    pending = Pending("Pooling again without each study, to see whether one drives the result…")
    return first_screen(
        result.summary,
        _glance(result),
        [note for note in result.notes if note.code != _BESIDE_ITS_TABLE],
        [
            forests.coupled_forest(inputs, result),
            *([pending] if result.leave_one_out is None else []),
        ],
        links=links(inputs, result),
        folds=[
            *tucked_away("pooled", "Pooled ratios", [pooled]),
            *tucked_away("sroc", "Summary ROC plot", in_roc_space),
            *tucked_away("variation", "How much the studies differ", _variation(inputs, result)),
            *_influence(inputs, result),
            *_unnamed_studies(inputs, result),
            Fold("ratios", "Each study's ratios", partial(_ratios, inputs, result)),
            *_parameters(result),
        ],
        standing=["comparable_studies"],
        report=result.paragraph,
    )


def _glance(result: MetaResult) -> dict[str, Cell]:
    if result.discord.names:
        return {"Result": SHOULD_NOT_POOL}
    cells = forests.modelled(result.pooled)
    pooled = "" if result.model == "single" else "pooled "
    return {
        f"{pooled}{name}".capitalize(): cell for name, cell in zip(PROPORTIONS, cells, strict=True)
    }


def _cells(measures: object, *keys: str) -> list[Cell]:
    return [telling_cell(each) for each in intervals(measures, *keys)]


def _how_to_read(result: MetaResult) -> list[Block]:
    if result.model != "bivariate":
        return []
    if wording.too_wide(result.pooled):
        return [Paragraph(f"No curve or region is drawn: the limits are {TOO_WIDE}.", "aside")]
    text = "The confidence region shows how well the pooled point is known. "
    if wording.too_wide(result.prediction):
        text += f"No prediction region is drawn: it is {TOO_WIDE}. "
    else:
        text += "The prediction region shows where the true accuracy in a new study may lie. "
    if result.heterogeneity.correlation is None:
        return [Paragraph(text + "With a variance of 0 there is no summary curve.", "aside")]
    return [Paragraph(text + "The curve spans only the range of the studies.", "aside")]


def _unnamed_studies(inputs: MetaInputs, result: MetaResult) -> list[Block]:
    if len(result.studies) <= forests.MOST_NAMED:
        return []

    def build() -> list[Block]:
        table = TableBlock("Each study", forests.study_columns(inputs), forests.study_rows(result))
        return [*forests.unnamed_forests(inputs, result), table]

    return [Fold("studies", "Each study's numbers", build, essential=True)]


def _ratios(inputs: MetaInputs, result: MetaResult) -> list[Block]:
    rows: list[list[Cell]] = [
        [each.study, *_cells(each, "lr_positive", "lr_negative", "dor")] for each in result.studies
    ]
    columns: list[str | Term] = [
        "Study",
        *measure_terms("lr_positive", "lr_negative"),
        Term("Diagnostic odds ratio", "dor"),
    ]
    return [TableBlock(f"Ratios ({interval_label(inputs.level)})", columns, rows)]


def _variation(inputs: MetaInputs, result: MetaResult) -> list[Block]:
    fits = result.fit.sensitivity, result.fit.specificity
    if not any(fit.logit for fit in fits):
        return []
    level, spread = rounding.given_percent(inputs.level), result.heterogeneity
    pooled = result.pooled.sensitivity, result.pooled.specificity
    predicted = result.prediction.sensitivity, result.prediction.specificity
    both = spread.sensitivity, spread.specificity
    limits = [
        ["not estimated" if each.lower is None else wording.span(each) for each in pair]
        for pair in (pooled, predicted)
    ]
    rows: list[list[Cell]] = [
        ["Pooled by", *(wording.BASIS_NAMES[fit.basis] for fit in fits)],
        [f"{level} confidence limits", *limits[0]],
        [Term(f"{level} prediction limits", "prediction"), *limits[1]],
        [
            Term("Variance of the logit, τ²", "heterogeneity"),
            *(Number(each.variance, "ratio") for each in both),
        ],
        [Term("I²", "heterogeneity"), *map(_i_squared, both)],
    ]
    text = (
        "I² is the share of the variation that is beyond chance. It rises with the size of the "
        "studies."
    )
    if result.discord.names:
        text += " Judge by each study's own results."
    elif any(each.lower is not None for each in predicted):
        text += " Judge by the prediction limits."
    if spread.correlation is not None:
        text += (
            " The correlation between the logits of sensitivity and specificity is "
            f"{rounding.index(spread.correlation)}. Differing cut-offs give a negative one."
        )
    table = TableBlock("How much the studies differ", ["Measure", *_BOTH], rows)
    withheld = [note for note in result.notes if note.code == _BESIDE_ITS_TABLE]
    return [table, *withheld, Paragraph(text, "aside")]


def _i_squared(spread: Variation) -> Cell:
    if spread.i_squared is None and spread.variance is not None:
        return "withheld"
    return Number(spread.i_squared, "percent")


def _influence(inputs: MetaInputs, result: MetaResult) -> list[Block]:
    if not result.leave_one_out:
        return []
    sentence = wording.influence(result)
    blocks: list[Block] = [
        *([Paragraph(sentence)] if sentence else []),
        forests.leave_one_out_forest(inputs, result),
    ]
    return tucked_away("leave-one-out", "Leave one out", blocks)


def _parameters(result: MetaResult) -> list[Block]:
    fit, values = result.fit, dict[str, float | None]()
    for name, each in [("sensitivity", fit.sensitivity), ("specificity", fit.specificity)]:
        if each.logit:
            values[f"Mean logit {name}"] = each.logit.mean
            values[f"Standard error of mean logit {name}"] = each.logit.standard_error
            values[f"Variance of logit {name} between studies"] = each.logit.variance
    if not values:
        return []
    values["Covariance of the two means"] = fit.covariance_of_means
    values["Covariance between studies"] = fit.covariance_between_studies
    rows: list[list[Cell]] = [
        [name, Number(float(f"{value:.5g}"), "exact")]
        for name, value in values.items()
        if value is not None
    ]
    table = TableBlock(
        "The model's parameters on the logit scale, as RevMan takes them",
        ["Parameter", "Estimate"],
        rows,
    )
    return [Fold("parameters", "Parameters for RevMan", lambda: [table])]
