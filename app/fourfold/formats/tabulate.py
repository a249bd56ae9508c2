"""What Word and Excel both need: estimates, inputs and sources as tables."""

from fourfold.document.blocks import Cell, Estimates, TableBlock
from fourfold.document.report import MethodsUsed, Report
from fourfold.stats.method_names import METHOD_NAMES


def estimates_table(block: Estimates) -> TableBlock:
    extras = {
        "Interval method": [METHOD_NAMES.get(row.measure.method or "", "") for row in block.rows],
        "Note": [row.remark for row in block.rows],
    }
    extras = {heading: texts for heading, texts in extras.items() if any(texts)}
    rows: list[list[Cell]] = [
        [row.label, row.value, *(texts[index] for texts in extras.values())]
        for index, row in enumerate(block.rows)
    ]
    return TableBlock(block.caption, ["Measure", block.heading, *extras], rows)


def sources_table(methods: MethodsUsed) -> TableBlock:
    rows = list(methods.sources.items())
    return TableBlock("Methods used, and their sources", ["Method", "Source"], rows)


def inputs_table(report: Report) -> TableBlock:
    return TableBlock("Inputs, as understood", ["Input", "Value"], report.inputs.settings())
