"""The charts of `combine`."""

from decimal import Decimal

from fourfold.accuracy.measure_names import MAIN_PROPORTIONS, MEASURE_NAMES
from fourfold.document import rounding
from fourfold.document.blocks import Block, Number, TableBlock
from fourfold.document.charts import Axis, Chart, Line, Mark, Points
from fourfold.stats.combined import Accuracy
from . import wording
from .inputs import RULES, CombineInputs
from .result import CombineResult

# Closer near the ends, where a strong combination's curve turns.
_PER_THOUSAND = (1, 2, 5, 10, 15, *range(20, 981, 20), 985, 990, 995, 998, 999)
_TABULATED = ("0.001", "0.01", "0.05", "0.1", "0.25", "0.5", "0.75", "0.9")


def ranges_chart(result: CombineResult) -> Chart:
    shown = MAIN_PROPORTIONS if result.serial.tests_per_person is not None else MAIN_PROPORTIONS[:2]
    marks: list[Mark] = []
    for rule in RULES:
        test, is_serial = getattr(result, rule), rule == "serial"
        rows = [
            (row, getattr(test, key).estimate, bounds)
            for row, key in enumerate(shown)
            if (bounds := getattr(test.dependence, key))
        ]
        marks.append(
            Points(
                x=[value for _, value, _ in rows],
                y=[-row + (0.16 if is_serial else -0.16) for row, _, _ in rows],
                bars=[(bounds.lowest, bounds.highest) for _, _, bounds in rows],
                name=wording.RULE_NAMES[rule],
                tone="first" if is_serial else "second",
                symbol="circle" if is_serial else "square-open",
                hover=[f"{rounding.percent(x)} ({wording.span(bounds)})" for _, x, bounds in rows],
            )
        )
    return Chart(
        key="ranges",
        title="Series and parallel, with the range that dependence allows",
        description="A point for independent tests, and a bar for any dependence between them. "
        "The tables hold the numbers.",
        x=Axis(range=(0, 1.02), percent=True),
        y=Axis(
            range=(0.5 - len(shown), 0.5),
            ticks=[(-row, MEASURE_NAMES[key].short) for row, key in enumerate(shown)],
            grid=False,
        ),
        marks=marks,
        height=100 + 50 * len(shown),
    )


def by_pretest(inputs: CombineInputs) -> list[Block]:
    grid = [Decimal(step) / 1000 for step in _PER_THOUSAND]
    accuracies = {rule: inputs.combinations[rule].independent for rule in RULES}
    marks: list[Mark] = [Line(x=[0, 1], y=[0, 1], tone="muted", thin=True)]
    for rule, accuracy in accuracies.items():
        curves = zip(*(_after(accuracy, pretest) for pretest in grid), strict=True)
        for result, curve in zip(("positive", "negative"), curves, strict=True):
            is_positive = result == "positive"
            marks.append(
                Line(
                    x=[float(pretest) for pretest in grid],
                    y=curve,
                    name=f"{wording.RULE_NAMES[rule]}, {result}",
                    tone="first" if rule == "serial" else "second",
                    dash=("solid" if is_positive else "dashdot")
                    if rule == "serial"
                    else ("dash" if is_positive else "dot"),
                )
            )
    if inputs.pretest is not None:
        marks.append(Line(x=[float(inputs.pretest)] * 2, y=[0, 1], tone="muted", thin=True))
    chart = Chart(
        key="pretest",
        title="The chance of the condition after independent tests",
        description="Each rule's positive and negative answer, at every pre-test probability. "
        "The table below holds the numbers.",
        x=Axis(title="Before testing", range=(0, 1), percent=True),
        y=Axis(title="After testing", range=(0, 1.02), percent=True),
        marks=marks,
        height=380,
    )
    table = TableBlock(
        "The chance of the condition after each answer",
        ["Before", "Series +", "Series −", "Parallel +", "Parallel −"],
        [
            [
                rounding.given_percent(float(pretest)),
                *(
                    Number(value, "percent")
                    for accuracy in accuracies.values()
                    for value in _after(accuracy, Decimal(pretest))
                ),
            ]
            for pretest in _TABULATED
        ],
    )
    return [chart, table]


def _after(accuracy: Accuracy, pretest: Decimal) -> tuple[float | None, float | None]:
    ppv, npv = accuracy.ppv(pretest), accuracy.npv(pretest)
    return None if ppv is None else float(ppv), None if npv is None else float(npv.opposite)
