"""Every interval method side by side, and which of them other tools use."""

from typing import get_args

from fourfold.accuracy.designs import heading_for, main_measures_for
from fourfold.accuracy.measure_names import MAIN_PROPORTIONS, measure_terms
from fourfold.document import rounding
from fourfold.document.blocks import Block, Cell, Interval, Paragraph, TableBlock
from fourfold.document.phrases import at_prevalence
from fourfold.stats import ratios
from fourfold.stats.bayes import predictive_values
from fourfold.stats.method_names import METHOD_NAMES
from fourfold.stats.proportions import ProportionMethod, proportion
from fourfold.stats.table import Table
from .inputs import CalculateInputs
from .result import CalculateResult

_USED_BY = {
    "wilson": " (default)",
    "clopper-pearson": " (MedCalc, epiR)",
    "wald": " (textbook formula)",
}
_RATIO_ROWS: dict[ratios.RatioMethod, str] = {
    "log": "Log (MedCalc, epiR, textbook formula)",
    "score": "Score (default when a cell is zero)",
}


def compare_methods(inputs: CalculateInputs, result: CalculateResult) -> list[Block]:
    table = result.table
    if table is None:
        return []
    level = rounding.given_percent(inputs.level)
    blocks: list[Block] = [
        Paragraph(
            "The estimates are the same by every method; only the limits move. To match epiR, "
            "choose Clopper-Pearson and log under Options. The same matches MedCalc, but for its "
            "predictive values. For the textbook formulas, choose Wald and log."
        ),
        _proportions(inputs, result, table, level),
    ]
    if inputs.design == "agreement":
        return blocks
    measures = (ratios.lr_positive, ratios.lr_negative, ratios.odds_ratio)
    found = {
        method: [measure(table, confidence=inputs.level, method=method) for measure in measures]
        for method in _RATIO_ROWS
    }
    blocks.append(
        TableBlock(
            f"Ratios, with {level} intervals",
            ["Method", *measure_terms("lr_positive", "lr_negative", "dor")],
            [
                [label, *(Interval(each, "ratio") for each in found[method])]
                for method, label in _RATIO_ROWS.items()
            ],
        )
    )
    positive, negative, odds = found["log"]
    if odds.lower is None:
        blocks.append(
            Paragraph("The log method has no limits where it would divide by 0.", "aside")
        )
    elif (prevalence := result.measures.prevalence.estimate) is not None:
        logit = predictive_values(prevalence=prevalence, lr_positive=positive, lr_negative=negative)
        blocks.append(
            Paragraph(
                "MedCalc takes the limits of its predictive values from the likelihood ratios, as "
                "Fourfold does at a pre-test probability. At the study's own prevalence that gives "
                f"PPV {rounding.with_limits(logit.ppv, 'percent')} and "
                f"NPV {rounding.with_limits(logit.npv, 'percent')}."
            )
        )
    return blocks


def _proportions(
    inputs: CalculateInputs, result: CalculateResult, table: Table, level: str
) -> TableBlock:
    fractions = table.proportions()
    main = main_measures_for(inputs.design, result.measures)
    shown = [key for key in MAIN_PROPORTIONS if key in main and fractions[key][1]]

    def limits(key: str, method: ProportionMethod) -> Cell:
        events, total = fractions[key]
        found = proportion(events=events, total=total, confidence=inputs.level, method=method)
        return Interval(found, "percent", limits_only=True)

    return TableBlock(
        f"Proportions: {level} limits, in percent",
        [
            "Method",
            *(
                heading_for(
                    inputs.design, key, rounding.percent(fractions[key][0] / fractions[key][1])
                )
                for key in shown
            ),
        ],
        [
            [
                METHOD_NAMES[method] + _USED_BY.get(method, ""),
                *(limits(key, method) for key in shown),
            ]
            for method in get_args(ProportionMethod)
        ],
        footnote=at_prevalence(table.cases / table.total) if {"ppv", "npv"} & {*shown} else "",
    )
