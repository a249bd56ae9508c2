"""The formulas, with the user's own numbers in them."""

import math

from fourfold.accuracy.designs import heading_for, names_for
from fourfold.document import rounding
from fourfold.document.blocks import Block, Cell, Interval, Number, Paragraph, TableBlock
from fourfold.inputs.fields import fraction
from fourfold.stats.accuracy import Measures
from fourfold.stats.estimate import Estimate, two_sided_z
from fourfold.stats.method_names import METHOD_NAMES
from fourfold.stats.table import Table
from .inputs import CalculateInputs
from .result import CalculateResult

# Each {symbol} is shown once by name and once by value.
_FROM_COUNTS = {
    "sensitivity": "{TP} ÷ ({TP} + {FN})",
    "specificity": "{TN} ÷ ({TN} + {FP})",
    "false_positive_rate": "{FP} ÷ ({TN} + {FP})",
    "false_negative_rate": "{FN} ÷ ({TP} + {FN})",
    "ppv": "{TP} ÷ ({TP} + {FP})",
    "npv": "{TN} ÷ ({TN} + {FN})",
    "accuracy": "({TP} + {TN}) ÷ {N}",
    "prevalence": "({TP} + {FN}) ÷ {N}",
    "dor": "({TP} × {TN}) ÷ ({FP} × {FN})",
    "f1": "2 × {TP} ÷ (2 × {TP} + {FP} + {FN})",
    "mcc": "({TP} × {TN} − {FP} × {FN}) ÷ "
    "√(({TP} + {FP}) × ({TP} + {FN}) × ({TN} + {FP}) × ({TN} + {FN}))",
    "kappa": "2 × ({TP} × {TN} − {FP} × {FN}) ÷ "
    "(({TP} + {FP}) × ({FP} + {TN}) + ({TP} + {FN}) × ({FN} + {TN}))",
}
_FROM_RATES = {
    "lr_positive": "{Se} ÷ (1 − {Sp})",
    "lr_negative": "(1 − {Se}) ÷ {Sp}",
    "youden": "{Se} + {Sp} − 1",
    "balanced_accuracy": "({Se} + {Sp}) ÷ 2",
}
_FROM_RATIOS = {
    "specificity": "({LR+} − 1) ÷ ({LR+} − {LR−})",
    "sensitivity": "{LR+} × (1 − {Sp})",
}
_BAYES = {
    "ppv": "{Se} × {P} ÷ ({Se} × {P} + (1 − {Sp}) × (1 − {P}))",
    "npv": "{Sp} × (1 − {P}) ÷ ({Sp} × (1 − {P}) + (1 − {Se}) × {P})",
}
_LEAST_WRITTEN_OUT, _MOST_DECIMALS = 1e-12, 16
_PROPORTION_LIMITS = {
    "wilson": "({x} + {z}² ÷ 2 ± {z} × √({x} × ({n} − {x}) ÷ {n} + {z}² ÷ 4)) ÷ ({n} + {z}²)",
    "wilson-cc": "Wilson's lower limit for {x} − 0.5 of {n}, and upper limit for {x} + 0.5 of {n}",
    "clopper-pearson": "The proportions at which {x} or more of {n}, and {x} or fewer, "
    "have a chance of {tail}",
    "mid-p": "The proportions at which more than {x} of {n}, and fewer than {x}, have a chance "
    "of {tail}, counting half the chance of exactly {x}",
    "jeffreys": "The points that cut {tail} off each end of Beta({x} + 0.5, {n} − {x} + 0.5)",
    "agresti-coull": "q ± {z} × √(q × (1 − q) ÷ ({n} + {z}²)), "
    "where q = ({x} + {z}² ÷ 2) ÷ ({n} + {z}²)",
    "wald": "{p} ± {z} × √({p} × (1 − {p}) ÷ {n})",
}
_LOG_LIMITS = {
    "lr_positive": "{LR} × exp(± {z} × √(1/{TP} − 1/({TP} + {FN}) + 1/{FP} − 1/({FP} + {TN})))",
    "lr_negative": "{LR} × exp(± {z} × √(1/{FN} − 1/({TP} + {FN}) + 1/{TN} − 1/({FP} + {TN})))",
    "dor": "{OR} × exp(± {z} × √(1/{TP} + 1/{FP} + 1/{FN} + 1/{TN}))",
}
_SCORE_LIMITS = "The ratios that a score test of {TP}, {FP}, {FN}, {TN} only just rejects at {z}"


def working(inputs: CalculateInputs, result: CalculateResult) -> list[Block]:
    values = _symbols(inputs, result.table, result.measures)
    blocks: list[Block] = [
        Paragraph(
            "TP, FP, FN and TN are the four counts and N is their sum. Se and Sp are sensitivity "
            "and specificity, and P is a prevalence. Values are shown rounded, and used unrounded.",
            "aside",
        ),
        _estimates(inputs, result, values),
    ]
    if result.table:
        blocks.append(_limits(inputs, result.table, result.measures, values))
    return blocks


def _decimal(value: float) -> str:
    """Keep four significant digits of the value and of one minus it."""
    nearest = min(value, abs(1 - value)) or 1
    if value == nearest < _LEAST_WRITTEN_OUT:
        return rounding.ratio(value)
    text = rounding.fixed(value, min(max(4, 3 - math.floor(math.log10(nearest))), _MOST_DECIMALS))
    return text.rstrip("0").rstrip(".")


def _symbols(inputs: CalculateInputs, table: Table | None, measures: Measures) -> dict[str, str]:
    rates = {
        "Se": measures.sensitivity.estimate,
        "Sp": measures.specificity.estimate,
        "P": measures.prevalence.estimate,
        "z": two_sided_z(inputs.level),
        "tail": (1 - inputs.level) / 2,
    }
    values = {name: _decimal(value) for name, value in rates.items() if value is not None}
    if table:
        counts = {"TP": table.tp, "FP": table.fp, "FN": table.fn, "TN": table.tn, "N": table.total}
        values |= {name: f"{count:,}" for name, count in counts.items()}
    return values


def _steps(formula: str, values: dict[str, str]) -> list[Cell]:
    return [formula.format_map({name: name for name in values}), formula.format_map(values)]


def _estimates(
    inputs: CalculateInputs, result: CalculateResult, values: dict[str, str]
) -> TableBlock:
    names = names_for(inputs.design)
    rows: list[list[Cell]] = []

    def add(detail: str, key: str, measure: Estimate, formula: str, known: dict[str, str]) -> None:
        if measure.estimate is not None:
            label = heading_for(inputs.design, key, detail)
            rows.append([label, *_steps(formula, known), Number(measure.estimate, names[key].kind)])

    if inputs.lr_positive is not None:
        ratios = {"LR+": inputs.lr_positive, "LR−": inputs.lr_negative or 0}
        known = values | {name: rounding.typed(ratio) for name, ratio in ratios.items()}
        for key, formula in _FROM_RATIOS.items():
            add("", key, getattr(result.measures, key), formula, known)
    for key, formula in ((_FROM_COUNTS if result.table else _BAYES) | _FROM_RATES).items():
        add("", key, getattr(result.measures, key), formula, values)
    if result.at_pretest and inputs.pretest_pct is not None:
        pretest = fraction(inputs.pretest_pct)
        for key, formula in _BAYES.items():
            known = values | {"P": _decimal(pretest)}
            add(
                f"at {rounding.given_percent(pretest)}",
                key,
                getattr(result.at_pretest, key),
                formula,
                known,
            )
    prevalence = result.measures.prevalence.estimate
    at = (
        ""
        if prevalence is None
        else f", in a study with a prevalence of {rounding.percent(prevalence)}"
    )
    return TableBlock(f"The estimates{at}", ["Measure", "Formula", "Your numbers", "Result"], rows)


def _limits(
    inputs: CalculateInputs, table: Table, measures: Measures, values: dict[str, str]
) -> TableBlock:
    names = names_for(inputs.design)
    steps: dict[str, list[Cell]] = {}
    for key in ("sensitivity", "specificity"):
        events, total = table.proportions()[key]
        if total:
            known = {"x": f"{events:,}", "n": f"{total:,}", "p": _decimal(events / total)}
            steps[key] = _steps(_PROPORTION_LIMITS[inputs.method], values | known)
    for key, formula in _LOG_LIMITS.items():
        measure = getattr(measures, key)
        if measure.lower is not None:
            known = values | dict.fromkeys(["LR", "OR"], rounding.show(measure.estimate, "ratio"))
            steps[key] = _steps(formula if measure.method == "log" else _SCORE_LIMITS, known)
    return TableBlock(
        f"The {rounding.given_percent(inputs.level)} limits ({METHOD_NAMES[inputs.method]}"
        " for a proportion p, which is x out of n)",
        ["Measure", "Formula", "Your numbers", "Limits"],
        [
            [
                heading_for(inputs.design, key),
                *cells,
                Interval(getattr(measures, key), names[key].kind, limits_only=True),
            ]
            for key, cells in steps.items()
        ],
    )
