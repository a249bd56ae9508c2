"""The inputs of any calculator that takes a table: an upload, pasted text or row objects."""

from functools import cached_property
from typing import Annotated, Any, ClassVar, Self

from pydantic import Field, PlainValidator, PrivateAttr
from pydantic.json_schema import SkipJsonSchema

from fourfold.datasets.dataset import Dataset
from fourfold.datasets.extract import HowRead, is_extract, read_extract
from fourfold.document.blocks import Note
from fourfold.inputs import progress
from fourfold.inputs.errors import quoted
from fourfold.inputs.fields import Name, optional
from fourfold.inputs.model import Fields, Inputs, to_fields
from fourfold.inputs.upload import Upload
from fourfold.tables.label_list import LabelList
from fourfold.tables.read import read_table

# The form's hidden input for other calculators' choices in the same table. It is no field.
KEPT_FOR_SHEET = "kept_for_sheet"
# A table of patients, and how it is read.
SHEET_FIELDS = ("data", "sheet", "missing")

_Rows = str | list[dict[str, Any]] | None
_DATA = "CSV or tab-separated text with a header row. In JSON, also a list of row objects."


def _to_upload(value: object) -> Upload | None:
    if value is None or isinstance(value, Upload):
        return value
    raise ValueError("send it as an upload, or send the table itself as data.")


def _to_rows(value: object) -> _Rows:
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, list) and all(isinstance(row, dict) for row in value):
        return value
    raise ValueError("give text, or a list with an object for each row.")


TableData = Annotated[_Rows, PlainValidator(_to_rows, json_schema_input_type=_Rows)]


class WithTable(Inputs):
    known_headers: ClassVar[tuple[str, ...]] = ()
    # Whether the calculator can do without a table.
    table_is_optional: ClassVar[bool] = False
    about_the_table: ClassVar[tuple[str, ...]] = ("data", "sheet", "caution")
    # What a second table does not inherit either, since it may be of another study.
    about_the_study: ClassVar[tuple[str, ...]] = ()

    file: SkipJsonSchema[Annotated[Upload | None, PlainValidator(_to_upload)]] = Field(
        default=None, title="File", exclude=True, repr=False
    )
    data: TableData = Field(default=None, title="Table", description=_DATA, repr=False)
    sheet: Name | None = optional(
        "Sheet", "Of an uploaded workbook. By default, the first that holds a table."
    )

    @cached_property
    def dataset(self) -> Dataset:
        progress.report("Reading the table")
        if self.file is not None:
            dataset = self._read(self.file.content)
            if self.data:
                message = f"The file {quoted(self.file.name)} was read, not the table typed in."
                dataset.notes.insert(0, Note("file_over_data", message, "info"))
            return dataset
        if self.data is None:
            raise self.refusal("data", "enter the rows, or choose a file.", "missing")
        return self._read(self.data)

    def as_fields(self) -> Fields:
        """Neither a file nor row objects can be written as a field."""
        values = {name: getattr(self, name) for name in self.names() if name != "file"}
        if self.file is not None or isinstance(self.data, list):
            values |= {"data": self.dataset.as_text(), "sheet": None}
        return to_fields(**values)

    def reading_cautions(self) -> list[str]:
        if self.file is None and self.data is None:
            return []
        return [note.message for note in self.dataset.notes if note.level == "warning"]

    def _read(self, source: bytes | str | list[dict[str, Any]]) -> Dataset:
        return read_table(source, sheet=self.sheet, known_headers=self.known_headers)


class WithPatientRows(WithTable):
    """A row for each patient, which no result repeats and no link carries."""

    about_the_table: ClassVar[tuple[str, ...]] = (
        *WithTable.about_the_table,
        *("missing", KEPT_FOR_SHEET),
    )
    # The fields and boxes whose values are columns.
    naming_columns: ClassVar[tuple[str, ...]] = ()
    # By field, what to ask when it goes with the other choices to another sheet.
    true_of_one_sheet: ClassVar[dict[str, str]] = {}
    _suggestion_notes: tuple[Note, ...] = PrivateAttr(default=())

    data: TableData = Field(
        default=None, title="Table", description=_DATA, exclude=True, repr=False
    )
    missing: LabelList = Field(
        default=[],
        exclude_if=lambda cells: not cells,
        title="Also treat as missing",
        description="Further cells that mean “missing”, such as `-77` or `Undetermined`. For one "
        "column only, write `glucose = 0`.",
    )

    @property
    def suggestion_notes(self) -> tuple[Note, ...]:
        return self._suggestion_notes

    @property
    def reading(self) -> HowRead:
        return HowRead(self.sheet, self.known_headers)

    def named_columns(self) -> list[str]:
        """As the user's choices spell them, whether or not the table has them."""
        fields = [name for name in self.naming_columns if name in type(self).model_fields]
        chosen = self.fields_of(*fields).values()
        return list(dict.fromkeys(name for texts in chosen for name in texts if name))

    def suggesting(self, chosen: Fields, *notes: Note) -> Self:
        """With the lists that the page chose, and not the user. It keeps the table as read."""
        suggested = self.model_copy(update=chosen)
        suggested._suggestion_notes = notes
        return suggested

    def link_fields(self) -> None:
        return None

    def _read(self, source: bytes | str | list[dict[str, Any]]) -> Dataset:
        if isinstance(source, bytes) and is_extract(source):
            return read_extract(source, self.reading, self.missing)
        dataset = super()._read(source)
        if self.missing:
            dataset.declare_missing(self.missing)
        return dataset
