"""A test's STARD flow diagram, as a chart whose units are ems."""

from dataclasses import dataclass, field

from fourfold.document import text_size
from fourfold.document.blocks import Cell, Number, TableBlock
from fourfold.document.charts import MARGIN, PIXELS_AN_EM, Axis, Chart, Label, Line, Points
from fourfold.document.phrases import sentences
from .inputs import StudyInputs
from .result import Flow, FlowBranch, StudiedTest, StudyNumbers

_WIDTH = 28.0
_GAP, _PADDING, _STEP = 0.6, 0.45, 1.8
# Where a column's line runs, and where the box beside that starts, as shares of its width.
_LINE_AT, _BESIDE_AT = 0.07, 0.16
_WIDEST_COLUMN = 12.0
_HEAD = 0.3


@dataclass
class _Drawing:
    """Down is negative. Each method gives the y at which it ends."""

    x: list[float | None] = field(default_factory=list)
    y: list[float | None] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    heads: list[tuple[float, float]] = field(default_factory=list)

    def line(self, *points: tuple[float, float]) -> None:
        self.x += [*(round(x, 2) for x, _ in points), None]
        self.y += [*(round(y, 2) for _, y in points), None]

    def arrow(self, x: float, top: float, bottom: float) -> float:
        self.line((x, top), (x, bottom))
        self.heads.append((x, bottom + _HEAD))
        return bottom

    def box(self, left: float, width: float, top: float, text: str, lines: int = 0) -> float:
        text, right = _fitted(text, width), left + width
        bottom = top - max(text_size.height(text), lines * text_size.LINE) - 2 * _PADDING
        self.line((left, top), (right, top), (right, bottom), (left, bottom), (left, top))
        self.labels.append(Label(x=left + width / 2, y=(top + bottom) / 2, text=text))
        return bottom

    def aside(self, line_at: float, left: float, width: float, top: float, text: str) -> float:
        bottom = self.box(left, width, top, text)
        self.line((line_at, (top + bottom) / 2), (left, (top + bottom) / 2))
        return bottom


def _fitted(text: str, width: float) -> str:
    return text_size.wrapped(text, width - _PADDING)


def _branches(flow: Flow) -> dict[str, FlowBranch]:
    branches = {"Positive": flow.positive, "Negative": flow.negative}
    return branches | ({"Indeterminate": flow.indeterminate} if flow.indeterminate.total else {})


def _words(inputs: StudyInputs) -> tuple[str, str, str]:
    if inputs.design == "agreement":
        return "Comparator", "Positive", "Negative"
    return "Condition", "Present", "Absent"


def _draw_top(drawing: _Drawing, flow: Flow) -> float:
    width, middle = 11.0, _WIDTH / 2
    y = top = drawing.box(middle - width / 2, width, 0, f"Eligible\nn = {flow.eligible:,}")
    if flow.not_tested:
        text, left = f"No index test result\nn = {flow.not_tested:,}", middle + _STEP
        y = drawing.aside(middle, left, _WIDTH - left, y - _GAP, text) + _GAP
    y = drawing.arrow(middle, top, y - _STEP)
    return drawing.box(middle - width / 2, width, y, f"Index test\nn = {flow.tested:,}")


def _draw_branches(drawing: _Drawing, inputs: StudyInputs, flow: Flow, top: float) -> float:
    branches, (subject, present, absent) = _branches(flow), _words(inputs)
    width = min((_WIDTH + _GAP) / len(branches) - _GAP, _WIDEST_COLUMN)
    step = (_WIDTH - width) / (len(branches) - 1)
    lefts = {name: at * step for at, name in enumerate(branches)}
    fork = top - _STEP / 2
    drawing.line((_WIDTH / 2, top), (_WIDTH / 2, fork))
    drawing.line((width / 2, fork), (_WIDTH - width / 2, fork))

    def row(y: float, texts: dict[str, str]) -> float:
        lines = max(_fitted(text, width).count("\n") + 1 for text in texts.values())
        return min(drawing.box(lefts[name], width, y, text, lines) for name, text in texts.items())

    for left in lefts.values():
        y = drawing.arrow(left + width / 2, fork, fork - _STEP * 0.75)
    y = end = row(y, {name: f"{name}\nn = {each.total:,}" for name, each in branches.items()})
    has_asides = any(each.no_reference for each in branches.values())
    line_at = width * (_LINE_AT if has_asides else 0.5)
    for name, each in branches.items():
        if each.no_reference:
            left, text = lefts[name], f"No reference\nn = {each.no_reference:,}"
            room = (left + width * _BESIDE_AT, width * (1 - _BESIDE_AT))
            end = min(end, drawing.aside(left + line_at, *room, y - _GAP, text) + _GAP)
    for left in lefts.values():
        drawing.arrow(left + line_at, y, end - _STEP)
    has_excluded = any(each.excluded for each in branches.values())
    return row(
        end - _STEP,
        {
            name: f"{subject}\n{present}: {each.cases:,}\n{absent}: {each.controls:,}"
            + (f"\nLeft out: {each.excluded:,}" if has_excluded else "")
            for name, each in branches.items()
        },
    )


def flow_diagram(inputs: StudyInputs, result: StudyNumbers, test: StudiedTest, key: str) -> Chart:
    drawing = _Drawing()
    bottom = _draw_branches(drawing, inputs, test.flow, _draw_top(drawing, test.flow))
    x, y = zip(*drawing.heads, strict=True)
    left_out = [each.name for each in result.labels if each.role == "exclude"]
    # Lines on the very edge of a plot are drawn at half their width.
    edge = 0.15
    return Chart(
        key=key,
        title=f"STARD flow diagram for {test.label}",
        description="A flow diagram, from every row of the table through the test's result to the "
        "reference standard. The table has the same counts.",
        x=Axis(range=(-edge, _WIDTH + edge), visible=False),
        y=Axis(range=(bottom - edge, edge), visible=False),
        marks=[
            Line(x=drawing.x, y=drawing.y, tone="muted", thin=True),
            Points(x=x, y=y, symbol="triangle-down", tone="muted"),
            *drawing.labels,
        ],
        height=round((2 * (MARGIN + edge) - bottom) * PIXELS_AN_EM),
        ems=_WIDTH + 2 * (MARGIN + edge),
        footnote=sentences(
            f"The test is {test.rule}." if test.rest_of_rule else "",
            f"Of those with no result, {both:,} also lacked a usable reference result."
            if (both := test.flow.not_tested - test.missing)
            else "",
            f"Condition: {inputs.condition_name}." if inputs.condition_name else "",
            f"Left out: {', '.join(left_out)}." if left_out else "",
            "" if result.patients is None else "The counts are of results, not of patients.",
        ),
    )


def flow_table(inputs: StudyInputs, result: StudyNumbers) -> TableBlock:
    subject, present, absent = _words(inputs)
    columns = {
        f"{subject} {present.lower()}": "cases",
        f"{subject} {absent.lower()}": "controls",
        "No reference": "no_reference",
        "Left out": "excluded",
        "Total": "total",
    }
    rows: list[list[Cell]] = []
    for test in result.tests:
        for name, branch in _branches(test.flow).items():
            counts = (Number(getattr(branch, part), "count") for part in columns.values())
            rows.append([f"{test.label}: {name.lower()}", *counts])
        if test.flow.not_tested:
            blanks = [""] * (len(columns) - 1)
            rows.append(
                [f"{test.label}: no result", *blanks, Number(test.flow.not_tested, "count")]
            )
    return TableBlock(f"All {result.rows.read:,} rows, by result", ["Result", *columns], rows)
