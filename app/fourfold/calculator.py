"""What a calculator is. The web, the formats and the command line know nothing more of one."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any, Generic, Literal, TypeVar

from fourfold.datasets.dataset import Dataset
from fourfold.document.blocks import Block, Note, Sheet
from fourfold.document.live import LiveChance
from fourfold.document.report import Report, interval_label_of
from fourfold.document.rewriting import rewritten, with_level_stated
from fourfold.inputs.model import Edit, Edited, Fields, Inputs, fitting_cautions
from fourfold.inputs.tabs import TabGroup
from fourfold.provenance import (
    provenance_notes,
    stamped_paragraph,
    stamped_sheet,
    with_provenance,
    with_source,
)
from fourfold.result import Result, named_numbers

# The user's question, which is how the navigation is arranged.
Topic = Literal["One test", "My patient", "My data", "Studies"]


InputsT = TypeVar("InputsT", bound=Inputs)
ResultT = TypeVar("ResultT", bound=Result)


@dataclass(frozen=True, kw_only=True)
class TabListing:
    """A further entry in the menu, which opens a calculator at one `tab`."""

    topic: Topic
    title: str
    known_as: str
    use_when: str
    tab: str


@dataclass(frozen=True)
class OnASheet:
    """For the calculators that share a table of patients. `label` is its button in the others."""

    label: str
    # By calculator, the user's choices here that are choices there too.
    hands_on: Callable[[Any], Mapping[str, Fields]] = lambda _: {}
    # From its form's fields and such choices to its new fields, and what was replaced.
    receive: Callable[[Fields, Fields, Dataset], Edited] | None = None


@dataclass(frozen=True, kw_only=True)
class Calculator(Generic[InputsT, ResultT]):
    """`name` is the route, the command and the form's template."""

    name: str
    title: str
    description: str
    # The title is a question. This is the name that a researcher looks for in the menu.
    known_as: str = ""
    # For someone who knows none of the terms: what they have in hand, and what they will learn.
    use_when: str
    topic: Topic
    # Anchors in docs/methods.md. A result links to the first, and exports quote their openings.
    methods: Sequence[str]
    inputs: type[InputsT]
    result: type[ResultT]
    example: Fields
    compute: Callable[[InputsT], ResultT]
    present: Callable[[InputsT, ResultT], Sequence[Block]]
    # The rows of the CSV.
    sheet: Callable[[InputsT, ResultT], Sheet] = named_numbers
    # Any other shape that `compute` can give, for the API's description.
    other_results: Sequence[type[Result]] = ()
    # The form's tabs. Clear empties the one that shows of the first group.
    tabs: Sequence[TabGroup] = ()
    # What Clear empties besides that tab, any table, and any example's values.
    clears: Sequence[str] = ()
    # The form's own buttons, by name. `web/buttons.py` has those of every form.
    edits: Mapping[str, Edit] = field(default_factory=dict)
    # Fields that no other calculator takes. Hand-overs carry them, in case the user comes back.
    remembers: Sequence[str] = ()
    # What those say of the fields that others remember, by calculator, so that the newest holds.
    implies: Callable[[InputsT], Mapping[str, Fields]] = lambda _: {}
    also_listed: TabListing | None = None
    # Whether typed fields alone can take over about 20 ms, and so need a worker. Tables get one.
    heavy: bool = False
    # Adds a slow part to the result. The page first shows it without, with a Pending block.
    finish: Callable[[InputsT, ResultT], ResultT] | None = None
    # The key of the fold that holds all of the slow part, which then waits until that is open.
    slow_fold: str = ""
    # What forms/NAME_review.html shows of a readable table, even when there is no result.
    review: Callable[[InputsT], object] | None = None
    on_a_sheet: OnASheet | None = None
    # From the form's boxes to the model's fields, where a field takes more than one box.
    from_form: Callable[[Fields], Fields] = dict
    # Makes the choices that the page ticks for a new table, where the API's defaults differ.
    suggest: Callable[[InputsT], InputsT] | None = None
    # Whether the lead is not the whole answer, so that even a small calculator shows its table.
    answers_in_a_table: bool = False
    # Lets the single file follow a typed pre-test probability.
    offline: Callable[[InputsT, ResultT], LiveChance] | None = None

    def run(self, inputs: InputsT, *, quick: bool = False) -> Report:
        result = self.compute(inputs)
        if self.finish and not quick:
            result = self.finish(inputs, result)
        notes = provenance_notes(inputs, result.notes)
        noted = _with_notes(result, notes) if notes else result

        @cache
        def blocks() -> list[Block]:
            given = with_source(with_provenance(self.present(inputs, result), notes), inputs.source)
            return rewritten(given, partial(with_level_stated, level=interval_label_of(inputs)))

        return Report(
            name=self.name,
            title=inputs.title or self.title,
            result=noted,
            inputs=_with_cautions(result.inputs, inputs.reading_cautions()),
            blocks=blocks,
            sheet=lambda: stamped_sheet(self.sheet(inputs, noted), notes),
        )


def _with_notes(result: ResultT, notes: Sequence[Note]) -> ResultT:
    update: dict[str, object] = {"notes": [*notes, *result.notes]}
    if paragraph := getattr(result, "paragraph", ""):
        update["paragraph"] = stamped_paragraph(paragraph, notes)
    return result.model_copy(update=update)


def _with_cautions(inputs: Inputs, more: Sequence[str]) -> Inputs:
    if not more:
        return inputs
    return inputs.model_copy(update={"caution": fitting_cautions([*inputs.caution, *more])})


AnyCalculator = Calculator[Any, Any]
