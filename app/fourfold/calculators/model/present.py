"""The result of `model` as blocks: the verdict, the three pictures, and then the model itself."""

from fourfold.accuracy.measure_names import measure_term, measure_terms
from fourfold.document import rounding
from fourfold.document.blocks import (
    Block,
    Cell,
    EstimateRow,
    Estimates,
    Interval,
    Number,
    Paragraph,
    TableBlock,
    Term,
    tucked_away,
)
from fourfold.document.empty_limits import with_telling_limits
from fourfold.document.first_screen import first_screen
from fourfold.document.phrases import interval_label, sample
from fourfold.tables.patient_rows import skipped_fold, who_was_read
from . import charts, fitted_blocks, verdicts
from .inputs import ModelInputs
from .link import threshold_link
from .result import ModelResult


def present(inputs: ModelInputs, result: ModelResult) -> list[Block]:
    reported, level = result.reported, interval_label(inputs.level)
    who = sample(result.n, result.cases, inputs.the_condition)
    useful = Paragraph(
        f"{verdicts.useful_thresholds(reported)} A net benefit of 0.05 is worth 50 more cases "
        "found in 1,000 people, with no more false alarms."
    )
    calibration = charts.calibration_plot(result, f"{who} Bars and band: {level}.")
    curves = charts.roc_curves(result, level, who)
    benefit = charts.decision_curve(result, f"{who} Band: {level}.")
    return first_screen(
        result.summary,
        {
            "AUC": Interval(reported.auc, "index"),
            "Calibration slope": Interval(reported.calibration_slope, "index"),
        },
        result.notes,
        [
            Estimates(_headline(result), prominent=True, caption="The model's performance"),
            Paragraph(_who_was_read(inputs, result), "aside"),
            *_at_threshold(inputs, result),
        ],
        folds=[
            *tucked_away("groups", "Calibration", [calibration, *_groups(result)]),
            *tucked_away("roc-points", "ROC curve", [curves, *_points(result)]),
            *tucked_away("benefit", "Decision curve", [benefit, useful, *_benefit(result)]),
            *tucked_away("validation", "Cross-validation", fitted_blocks.side_by_side(result)),
            *fitted_blocks.the_model(result, level),
            *skipped_fold(result.rows),
        ],
        standing=["model_assumptions", "independent_data_assumed"],
        report=result.paragraph,
    )


def _headline(result: ModelResult) -> list[EstimateRow]:
    uninformed = rounding.index(result.cases * result.controls / result.n**2)
    meanings = {
        "auc": "Ranking: 0.5 is chance, and 1 is perfect",
        "brier": f"Error: 0 is perfect; the prevalence alone scores {uninformed}",
        "calibration_intercept": "Ideally 0; below it, risks are too high",
        "calibration_slope": "Ideally 1; below it, risks are too extreme",
    }
    prefix, suffix = ("cross_validated.", ", cross-validated") if result.fitting else ("", "")
    return [
        EstimateRow(
            key=prefix + name,
            term=name,
            label=fitted_blocks.MEASURES[name] + suffix,
            measure=getattr(result.reported, name),
            kind="index",
            plain=plain,
        )
        for name, plain in meanings.items()
    ]


def _at_threshold(inputs: ModelInputs, result: ModelResult) -> list[Block]:
    if (found := result.reported.at_threshold) is None:
        return []
    benefit, table = found.net_benefit, found.table
    rows: list[list[Cell]] = [
        [Term("Cases found", "tp"), f"{table.tp:,} of {table.cases:,}"],
        [Term("False alarms", "fp"), f"{table.fp:,} of {table.controls:,}"],
        [measure_term("sensitivity"), Interval(found.sensitivity, "percent")],
        [measure_term("specificity"), Interval(found.specificity, "percent")],
        [Term("Net benefit of the model", "net_benefit"), Interval(benefit.model, "index")],
        [Term("Net benefit of treating all", "net_benefit"), Interval(benefit.treat_all, "index")],
    ]
    acting = f"Acting at a risk of {rounding.given_percent(benefit.threshold)} or more"
    return [
        TableBlock(
            charts.title(result, acting), ["Measure", "Value"], rows, footnote=_where(result)
        ),
        threshold_link(inputs, result, table, benefit.threshold),
    ]


def _where(result: ModelResult) -> str:
    return f"At the sample's prevalence of {rounding.percent(result.cases / result.n)}."


def _groups(result: ModelResult) -> list[Block]:
    found = result.reported
    rows: list[list[Cell]] = [
        [
            rounding.percent(each.predicted),
            Number(each.n, "count"),
            Number(each.cases, "count"),
            Interval(each.observed, "percent"),
        ]
        for each in found.calibration_groups
    ]
    ratio = with_telling_limits(found.observed_to_expected, "ratio")
    return [
        TableBlock(
            charts.title(result, "People grouped by their prediction"),
            ["Mean prediction", "People", "Cases", "Observed"],
            rows,
        ),
        Paragraph(f"Overall, the ratio of observed to expected cases is {ratio}.", "aside"),
    ]


def _benefit(result: ModelResult) -> list[Block]:
    columns = ["Threshold", "Model", "Treat all"]
    rows: list[list[Cell]] = [
        [
            rounding.given_percent(each.threshold),
            Interval(each.model, "index"),
            Interval(each.treat_all, "index"),
        ]
        for each in result.reported.net_benefit
    ]
    if best := result.best_single:
        columns.append(f"{best.name} alone")
        for row, alone in zip(rows, best.net_benefit, strict=True):
            row.append(Interval(alone.model, "index"))
    shown = [row for percent, row in enumerate(rows, 1) if percent < 5 or percent % 5 == 0]
    return [
        TableBlock(
            charts.title(result, "Net benefit per person"), columns, shown, footnote=_where(result)
        ),
        Paragraph("Treating no one scores 0. The CSV and JSON hold every threshold.", "aside"),
    ]


def _points(result: ModelResult) -> list[Block]:
    curve = result.reported.curve
    rows: list[list[Cell]] = [
        [rounding.percent(each.sensitivity), Number(each.specificity, "percent")]
        for each in [*curve[: -1 : 1 + len(curve) // 20], curve[-1]]
    ]
    caption = charts.title(result, "The model's ROC curve")
    columns = measure_terms("sensitivity", "specificity")
    return [TableBlock(caption, columns, rows)]


def _who_was_read(inputs: ModelInputs, result: ModelResult) -> str:
    """These counts can be higher than the lead's, which are of complete rows."""
    read = who_was_read(result.truth, result.labels, inputs.the_condition)
    labelled = sum(each.count for each in result.labels if each.role in {"positive", "negative"})
    lacking = labelled - (result.rows.read - result.rows.skipped)
    return f"{read} {lacking:,} of them lacked a value that was needed." if lacking else read
