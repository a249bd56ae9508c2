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
    Heading,
    Number,
    Paragraph,
    Pending,
    TableBlock,
    Term,
    tucked_away,
)
from fourfold.document.empty_limits import TOO_WIDE, telling_cell, telling_row
from fourfold.document.first_screen import first_screen
from fourfold.document.phrases import interval_label, sentences
from fourfold.document.rounding import Kind
from . import charts, comparisons, forests, review_wording, wording
from .discord import SHOULD_NOT_POOL
from .findings_table import findings_tables
from .funnel import funnel_blocks
from .inputs import MetaInputs
from .links import links
from .parameters import parameters
from .quality import quality
from .result import PROPORTIONS, MetaResult, PooledStudies, Variation
from .studies import row_name

LEAVE_ONE_OUT = "leave-one-out"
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
    in_roc_space = [charts.summary_roc_chart(inputs, result), *_how_to_read(result)]
    about = review_wording.about_the_studies(inputs, result)
    return first_screen(
        result.summary,
        _glance(result),
        [note for note in result.notes if note.code != _BESIDE_ITS_TABLE],
        [
            *comparisons.beside_all_studies(inputs, result),
            forests.coupled_forest(inputs, result),
            *comparisons.between_groups(inputs, result),
            *findings_tables(inputs, result, review_wording.left_out_in_brief(result)),
        ],
        links=links(inputs, result),
        folds=[
            *tucked_away("pooled", "Pooled ratios", _pooled(result)),
            *tucked_away("sroc", "Summary ROC plot", in_roc_space),
            *tucked_away("variation", "How much the studies differ", _variations(inputs, result)),
            *_influence(inputs, result),
            *_unnamed_studies(inputs, result),
            *quality(result),
            Fold("ratios", "Each study's ratios", partial(_ratios, inputs, result)),
            Fold("funnel", "Funnel plot", partial(funnel_blocks, result, about)),
            *parameters(result),
        ],
        standing=["comparable_studies", "groups_observational"],
        report=result.paragraph,
    )


def _captioned(caption: str, name: str, result: MetaResult) -> str:
    return f"{caption}: {name or 'all groups as one'}" if result.is_grouped else caption


def _pooled(result: MetaResult) -> list[Block]:
    blocks: list[Block] = []
    for name, part in result.parts():
        rows = [
            EstimateRow(
                key=key, label=label, measure=getattr(part.pooled, key), kind=kind, plain=say
            )
            for key, label, kind, say in _MEASURES
        ]
        blocks += [Heading(name or "All groups as one")] if result.is_grouped else []
        caption = _captioned("Pooled estimates", name, result)
        blocks.append(Estimates([telling_row(row) for row in rows], caption=caption))
    return blocks


def _glance(result: MetaResult) -> dict[str, Cell]:
    if result.is_grouped:
        tests = result.group_test
        p_values = {f"p, {name}": getattr(tests, name).p_value for name in PROPORTIONS if tests}
        cells: dict[str, Cell] = {name: Number(p, "p") for name, p in p_values.items()}
        return cells or {"Groups": "Not compared"}
    if result.discord.names:
        return {"Result": SHOULD_NOT_POOL}
    pooled = "" if result.model == "single" else "pooled "
    pairs = zip(PROPORTIONS, forests.modelled(result.pooled), strict=True)
    return {f"{pooled}{name}".capitalize(): cell for name, cell in pairs}


def _cells(measures: object, *keys: str) -> list[Cell]:
    return [telling_cell(each) for each in intervals(measures, *keys)]


def _how_to_read(result: MetaResult) -> list[Block]:
    if result.is_grouped:
        text = "For one group's summary curve and prediction region, keep only its studies."
        return [Paragraph(text, "aside")]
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
        rows = [forests.study_row(each, row_name(each)) for each in result.studies]
        table = TableBlock("Each study", forests.study_columns(inputs), rows)
        return [*forests.unnamed_forests(inputs, result), table]

    return [Fold("studies", "Each study's numbers", build, essential=True)]


def _ratios(inputs: MetaInputs, result: MetaResult) -> list[Block]:
    rows: list[list[Cell]] = [
        [row_name(each), *_cells(each, "lr_positive", "lr_negative", "dor")]
        for each in result.studies
    ]
    columns: list[str | Term] = [
        "Study",
        *measure_terms("lr_positive", "lr_negative"),
        Term("Diagnostic odds ratio", "dor"),
    ]
    return [TableBlock(f"Ratios ({interval_label(inputs.level)})", columns, rows)]


def _variations(inputs: MetaInputs, result: MetaResult) -> list[Block]:
    parts = [
        (n, part) for n, part in result.parts() if any(f.logit for f in part.fit.both.values())
    ]
    if not parts:
        return []
    tables = [
        _variation(inputs, part, _captioned("How much the studies differ", name, result))
        for name, part in parts
    ]
    withheld = [note for note in result.notes if note.code == _BESIDE_ITS_TABLE]
    shared = (
        "The groups in the model share one τ² and one correlation." if result.group_test else ""
    )
    return [*tables, *withheld, Paragraph(sentences(_to_judge(parts[0][1]), shared), "aside")]


def _variation(inputs: MetaInputs, result: PooledStudies, caption: str) -> TableBlock:
    fits = result.fit.sensitivity, result.fit.specificity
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
    return TableBlock(caption, ["Measure", *_BOTH], rows)


def _to_judge(result: PooledStudies) -> str:
    spread = result.heterogeneity
    predicted = result.prediction.sensitivity, result.prediction.specificity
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
    return text


def _i_squared(spread: Variation) -> Cell:
    if spread.i_squared is None and spread.variance is not None:
        return "withheld"
    return Number(spread.i_squared, "percent")


def _influence(inputs: MetaInputs, result: MetaResult) -> list[Block]:
    title = "Leave one out"
    if result.leave_one_out is None:
        pending = Pending("Pooling again without each study, to see whether one drives the result…")
        return [Fold(LEAVE_ONE_OUT, title, lambda: [pending])]
    if not result.leave_one_out:
        return []
    sentence = wording.influence(result)
    blocks: list[Block] = [
        *([Paragraph(sentence)] if sentence else []),
        forests.leave_one_out_forest(inputs, result),
    ]
    return tucked_away(LEAVE_ONE_OUT, title, blocks)
