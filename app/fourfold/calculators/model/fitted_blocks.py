"""The blocks that only a fitted model has."""

from collections.abc import Sequence
from functools import partial

from fourfold.accuracy.against_chance import CHANCE
from fourfold.accuracy.measure_names import P_VALUE, measure_term
from fourfold.document import rounding
from fourfold.document.blocks import (
    Block,
    Cell,
    Fold,
    Interval,
    Number,
    Paragraph,
    TableBlock,
    Term,
    tucked_away,
)
from fourfold.document.empty_limits import says_nothing, telling_cell
from fourfold.stats.estimate import Estimate
from fourfold.stats.method_names import METHOD_NAMES
from .result import ModelResult, ModelTerm, SinglePredictor
from .verdicts import side

MEASURES = {
    "auc": "AUC",
    "brier": "Brier score",
    "calibration_intercept": "Calibration intercept",
    "calibration_slope": "Calibration slope",
}
_DIRECTIONS = {"higher": "Higher values", "lower": "Lower values", "labels": "By label"}


def side_by_side(result: ModelResult) -> list[Block]:
    if result.fitting is None:
        return []
    rows: list[list[Cell]] = [
        [
            Term(label, name),
            *(Interval(getattr(each, name), "index") for each in (result.reported, result)),
        ]
        for name, label in MEASURES.items()
    ]
    return [
        TableBlock(
            "On people held out, and on those it was fitted to",
            [
                "Measure",
                *(Term(text, "cross_validated") for text in ("Cross-validated", "Apparent")),
            ],
            rows,
        ),
        Paragraph(
            "Report the cross-validated figures. Apparent ones tend to flatter a model, and its "
            "apparent calibration is set by the fit itself.",
            "aside",
        ),
        *_against_the_best(result),
    ]


def _against_the_best(result: ModelResult) -> list[Block]:
    if (best := result.best_single) is None:
        return []
    model, gain = result.reported, rounding.with_limits(best.auc_gain, "index")
    rows: list[list[Cell]] = [
        [measure_term("auc"), Interval(model.auc, "index"), Interval(best.auc, "index")],
        [
            Term("Brier score", "brier"),
            Interval(model.brier, "index"),
            Interval(best.brier, "index"),
        ],
    ]
    return [
        TableBlock(
            "Against the best single predictor",
            ["Measure", "Model, cross-validated", f"{best.name} alone"],
            rows,
        ),
        Paragraph(
            f"The model's AUC minus the predictor's is {gain}. The predictor was picked, and its "
            "AUC measured, on all the rows, which favours it, so the upper limit is that of the "
            "apparent difference where that is higher. Its Brier score is cross-validated.",
            "aside",
        ),
    ]


def the_model(result: ModelResult, level: str) -> list[Block]:
    if result.intercept is None:
        return []
    rows: list[list[Cell]] = [
        [
            _term_name(term),
            _scaled(term.odds_ratio),
            _scaled(term.odds_ratio_per_sd) if term.odds_ratio_per_sd else "",
            Number(term.p_value, "p"),
        ]
        for term in result.terms
    ]
    methods = sorted(
        {METHOD_NAMES[each.method] for each in result.coefficients.values() if each.method}
    )
    odds_ratios: list[Block] = [
        TableBlock(
            "Odds ratios, each adjusted for the other predictors",
            [
                "Predictor",
                Term("For one unit", "adjusted_odds_ratio"),
                Term("For one SD", "adjusted_odds_ratio"),
                P_VALUE,
            ],
            rows,
        ),
        Paragraph(f"SD is standard deviation. Limits and tests: {'; '.join(methods)}.", "aside"),
    ]
    return [
        *tucked_away("odds-ratios", "The fitted model", odds_ratios),
        Fold(
            "equation",
            "The model's equation",
            partial(_equation, result, result.intercept, level),
            essential=True,
        ),
        Fold("singles", "Each predictor alone", partial(_singles, result)),
    ]


def _term_name(term: ModelTerm) -> str:
    return f"{term.column}: {term.label} against {term.reference}" if term.label else term.name


def _scaled(measure: Estimate) -> Cell:
    """Use powers of ten where a column's units would fill the cell with zeros."""
    values = [each for each in (measure.estimate, measure.lower, measure.upper) if each]
    is_short = all(1e-6 < each < 1e6 for each in values)
    if len(values) < 3 or is_short or says_nothing(measure, "ratio"):
        return telling_cell(Interval(measure, "ratio"))
    return "{:.3g} ({:.3g} to {:.3g})".format(*values)


def _equation(result: ModelResult, intercept: Estimate, level: str) -> Sequence[Block]:
    named = [("Intercept", intercept)]
    named += [(_term_name(term), result.coefficients[term.name]) for term in result.terms]
    rows: list[list[Cell]] = [
        [
            name,
            f"{each.estimate:.6g}".replace("-", "−"),
            f"{each.lower:.3g} to {each.upper:.3g}".replace("-", "−"),
        ]
        for name, each in named
    ]
    return [
        TableBlock("Log-odds, in the columns' own units", ["Term", "Coefficient", level], rows),
        Paragraph(
            "For a new person, multiply each value by its coefficient, counting a label as 1 if it "
            "applies and 0 if not. Add these to the intercept to get L. The risk is "
            "1 ÷ (1 + exp(−L)).",
            "aside",
        ),
    ]


def _direction(single: SinglePredictor) -> str:
    doubt = "" if side(single.auc, CHANCE) else " (may be chance)"
    return _DIRECTIONS[single.direction] + doubt


def _singles(result: ModelResult) -> list[Block]:
    rows: list[list[Cell]] = [
        [each.name, _direction(each), Interval(each.auc, "index")]
        for each in result.single_predictors
    ]
    columns: list[str | Term] = ["Predictor", "Suggests the condition", measure_term("auc")]
    return [TableBlock("On the model's rows, without cross-validation", columns, rows)]
