"""The closed set of things that a result can show. Cells hold numbers, not their spelling."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from string import ascii_uppercase
from typing import Literal

from pydantic.json_schema import SkipJsonSchema

from fourfold.document import rounding
from fourfold.document.charts import Chart, Panel
from fourfold.document.phrases import capitalised, sentences
from fourfold.document.rounding import Kind
from fourfold.inputs.offer import Offer
from fourfold.stats.estimate import Estimate

_NO_JSON = {"exclude": True}


@dataclass(frozen=True)
class Number:
    value: float | None
    kind: Kind


@dataclass(frozen=True)
class Interval:
    measure: Estimate
    kind: Kind
    limits_only: bool = False


@dataclass(frozen=True)
class Term:
    """A heading that names a measure. `key` says which, so that a page can link to its meaning."""

    text: str
    key: str


Cell = str | Term | Number | Interval


def cell_text(cell: Cell) -> str:
    if isinstance(cell, Number):
        return rounding.show(cell.value, cell.kind)
    if isinstance(cell, Interval):
        write = rounding.limits if cell.limits_only else rounding.with_limits
        return write(cell.measure, cell.kind)
    return cell.text if isinstance(cell, Term) else cell


def cell_parts(cell: Cell) -> tuple[str, str]:
    """A cell's text, and apart from it any limits, which are set fainter."""
    if isinstance(cell, Interval) and not cell.limits_only:
        return rounding.show(cell.measure.estimate, cell.kind), rounding.limits(
            cell.measure, cell.kind
        )
    return cell_text(cell), ""


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    """A `lead` opens the result and is read aloud; a `report` is for copying into a paper.

    The `source` says where the figures come from, and a `verdict` that they are good enough.
    A `failure` is a verdict that they are not. A `report` may have several paragraphs.
    """

    text: str
    role: Literal["lead", "body", "aside", "report", "source", "verdict", "failure"] = "body"

    @property
    def parts(self) -> list[str]:
        return self.text.split("\n\n")


@dataclass(frozen=True)
class Glance:
    """The one or two figures that answer the question, each under a word or two.

    A page sets them in bold in the lead, and a phone keeps them in view beside the form.
    """

    figures: Mapping[str, Cell]
    # By a box's name, the figures to show instead while it is in use.
    for_box: Mapping[str, Mapping[str, Cell]] = field(default_factory=dict)


@dataclass(frozen=True)
class Note:
    """A warning, an assumption, or something skipped. Programs may rely on `code`.

    A page puts the table that it `shows`, and a button for each of its `offers`, under the message.
    """

    code: str
    message: str
    level: Literal["warning", "info"] = "warning"
    _: KW_ONLY
    offers: SkipJsonSchema[tuple[Offer, ...]] = field(default=(), metadata=_NO_JSON)
    # The headings, and then each row.
    shows: SkipJsonSchema[tuple[tuple[str, ...], ...]] = field(default=(), metadata=_NO_JSON)
    # The parts of the result that it holds of, where that is not all of them.
    about: SkipJsonSchema[tuple[str, ...]] = field(default=(), metadata=_NO_JSON)


@dataclass(frozen=True, kw_only=True)
class EstimateRow:
    """`key` is the measure's name in JSON; `plain` says in a few words what it is.

    `term` is the measure to explain, where that is not `key`. `at` is the prevalence at which
    the value holds, as "at 20% prevalence". A page draws the row's mark in its `panel`, and
    has room there only for a `brief_label` and a `brief` reading.
    """

    key: str
    label: str
    measure: Estimate
    kind: Kind
    plain: str = ""
    reading: str = ""
    explanation: str = ""
    term: str = ""
    if_missing: str = rounding.UNDEFINED
    at: str = ""
    brief_label: str = ""
    brief: str = ""
    panel: Panel | None = None

    @property
    def remark(self) -> str:
        """What an exported table says beside the value."""
        return sentences(
            self.at and f"{capitalised(self.at)}.", self.measure.reason or self.reading
        )

    @property
    def value(self) -> Cell:
        is_missing = self.measure.estimate is None
        return self.if_missing if is_missing else Interval(self.measure, self.kind)


@dataclass(frozen=True)
class Estimates:
    """`figures` are the rows' marks, as they are exported. `caption` heads an exported table."""

    rows: Sequence[EstimateRow]
    prominent: bool = False
    _: KW_ONLY
    caption: str = "Estimates"
    figures: Sequence["Forest"] = ()
    # Such as "95% CI". It is filled in for the whole result at once.
    level: str = ""

    @property
    def heading(self) -> str:
        has_limits = any(row.measure.lower is not None for row in self.rows)
        return f"Estimate ({self.level})" if has_limits and self.level else "Estimate"


@dataclass(frozen=True)
class TableBlock:
    """The first cell heads its row. One that `repeats_form` is only printed and exported.

    `key` lets the guide pick the table out of a result. The `footnote` goes wherever the table
    does. Limits that are not confidence intervals are `ranges`.
    """

    caption: str
    columns: Sequence[str | Term]
    rows: Sequence[Sequence[Cell]]
    _: KW_ONLY
    repeats_form: bool = False
    key: str = ""
    footnote: str = ""
    ranges: bool = False
    # It is read along its diagonal, so a phone must not turn it into a list.
    is_square: bool = False

    @property
    def headings(self) -> list[str]:
        return [cell_text(column) for column in self.columns]

    @property
    def numeric(self) -> list[bool]:
        """Which columns hold numbers. The first holds the rows' headings, whatever they are."""
        return [
            at > 0 and any(isinstance(row[at], Number | Interval) for row in self.rows)
            for at in range(len(self.columns))
        ]


RowLook = Literal["plain", "second", "faint", "pooled", "predicted", "heading"]

Verdict = Literal["low", "unclear", "high"]
VERDICTS: tuple[Verdict, ...] = ("low", "unclear", "high")
# So that no verdict rests on its colour alone.
VERDICT_SIGNS: dict[Verdict, str] = {"low": "+", "unclear": "?", "high": "−"}


@dataclass(frozen=True)
class TrafficLights:
    """A verdict in each of the `domains`, for some of a forest plot's rows."""

    domains: Sequence[str]
    rows: Mapping[int, Sequence[Verdict | None]]

    @property
    def letters(self) -> str:
        """These head the domains, whose names would not fit."""
        return ascii_uppercase[: len(self.domains)]

    @property
    def names(self) -> str:
        return "; ".join(map(" = ".join, zip(self.letters, self.domains, strict=True))) + "."

    @property
    def signs(self) -> str:
        return ", ".join(f"{word} ({sign})" for word, sign in VERDICT_SIGNS.items()) + "."


@dataclass(frozen=True, kw_only=True)
class Forest:
    """A table whose rows carry their own marks, in `panels` beside the columns that they draw.

    `panels` and `left_out` go by column, and `looks` by row. An exported figure has no room for
    the columns `left_out`.
    """

    key: str
    table: TableBlock
    panels: Mapping[int, Panel]
    looks: Mapping[int, RowLook] = field(default_factory=dict)
    left_out: Collection[int] = ()
    # Exported two columns wide, unless the user asks for one.
    is_wide: bool = False
    lights: TrafficLights | None = None

    @property
    def title(self) -> str:
        return self.table.caption

    @property
    def description(self) -> str:
        return f"Forest plot. {self.title}. The table has the same estimates and limits."

    def column(self, at: int) -> list[Cell]:
        return [row[at] for row in self.table.rows]

    def alone(self, at: int) -> "Forest":
        """One panel of several, as a figure of its own."""
        others = [each for each in range(1, len(self.table.columns)) if each != at]
        panel = self.panels[at]
        table = replace(self.table, caption=panel.title)
        return Forest(
            key=panel.key, table=table, panels={at: panel}, looks=self.looks, left_out=others
        )


Drawing = Chart | Forest


@dataclass(frozen=True)
class Link:
    """Hands numbers to another calculator, by name, so that nothing is typed twice."""

    text: str
    calculator: str
    fields: Mapping[str, Sequence[str]]
    # The user still has fields to fill in there, which is then no error.
    draft: bool = False
    # What the link leaves behind.
    caveat: str = ""
    # What the next calculator must still say of these numbers, each in whole sentences.
    cautions: Sequence[str] = ()
    # For cells of a table, as `data.1.tp`, the inputs that each follows from.
    rests_on: Mapping[str, Sequence[str]] = field(default_factory=dict)
    # It takes the patient rows along, and so is a button of the form and has no address.
    with_sheet: bool = False


@dataclass(frozen=True, kw_only=True)
class Stop:
    """One position of a slider. `point` is where its chart points go, and `at` its lines.

    `value` is the text that, in the slider's box, gives this stop's tables.
    """

    label: str
    value: str
    tables: Sequence[TableBlock]
    link: Link
    point: tuple[float, float]
    at: float


@dataclass(frozen=True, kw_only=True)
class Slider:
    """Steps through results that are all sent at once, and moves the marks with handle `key`.

    Every stop has tables of the same shape. A format that cannot slide shows `start`. `box`
    names the form's box that keeps the user's choice, by its `data-slider-box`.
    """

    key: str
    label: str
    box: str
    stops: Sequence[Stop]
    start: int


@dataclass(frozen=True)
class Pending:
    """Stands where the slow part of a result will be. The page then asks for that part."""

    text: str


@dataclass(frozen=True)
class PeopleGroup:
    """Part of an icon array."""

    size: int
    kind: Literal["with", "maybe", "without"]
    label: str


@dataclass(frozen=True, kw_only=True)
class HandoutOutcome:
    """`groups` make 100 people, or none where the figures cannot say."""

    key: str
    label: str
    heading: str
    heading_among_others: str
    answer: str
    doubt: str
    groups: Sequence[PeopleGroup]


@dataclass(frozen=True, kw_only=True)
class Handout:
    """A sheet for the patient. A page links to it, once for each outcome."""

    outcomes: Sequence[HandoutOutcome]
    remarks: Sequence[str]
    for_the_clinician: str


@dataclass(frozen=True, kw_only=True)
class SignOff:
    """Makes the Word file a record of all that comes before it, and the rest an appendix.

    The `blanks` are filled in by hand, and each of the `signers` has a line. A page links to it.
    """

    title: str
    blanks: Sequence[str]
    choices: Sequence[str]
    signers: Sequence[str]


@dataclass(frozen=True)
class Fold:
    """Depth that is built only when asked for. Text exports always hold an `essential` one.

    One that `is_built` comes with the page, and so opens at once.
    """

    key: str
    title: str
    build: Callable[[], Sequence["Block"]]
    essential: bool = False
    is_built: bool = False


Block = (Heading | Paragraph | Glance | Note | Link | Handout | SignOff | Pending | Fold) | (
    Estimates | TableBlock | Forest | Chart | Slider
)


def glance_in(blocks: Iterable[Block]) -> Glance:
    return next((block for block in blocks if isinstance(block, Glance)), Glance({}))


def lead_in(blocks: Iterable[Block]) -> str:
    return next(b.text for b in blocks if isinstance(b, Paragraph) and b.role == "lead")


def tucked_away(key: str, title: str, blocks: Sequence[Block]) -> list[Block]:
    """A fold for part of the result proper, if there is anything to put in it."""
    return [Fold(key, title, lambda: blocks, essential=True, is_built=True)] if blocks else []


@dataclass(frozen=True)
class Sheet:
    """The result as one rectangle for programs: fixed column names, full precision."""

    columns: Sequence[str]
    rows: Iterable[Sequence[str | float | None]]
    # Given where there can be millions, so that too many are refused before any is made.
    row_count: int = 0


def unfolded(blocks: Iterable[Block], opened: Collection[str] = ()) -> Iterator[Block]:
    """Replace the essential and the opened folds by their contents, and drop the others.

    A slider becomes the tables of its starting stop. Each forest plot follows its table.
    """
    for block in blocks:
        if isinstance(block, Slider):
            stop = block.stops[block.start]
            yield Paragraph(f"{block.label} {stop.label}")
            yield from stop.tables
        elif isinstance(block, Forest):
            yield from (block.table, block)
        elif isinstance(block, Estimates):
            yield block
            yield from block.figures
        elif not isinstance(block, Fold):
            yield block
        elif block.essential or block.key in opened or "all" in opened:
            inside = block.build()
            # Outside the page a link is not shown, and its heading would stand over nothing.
            if not all(isinstance(each, Link) for each in inside):
                yield Heading(block.title)
                yield from unfolded(inside, opened)
