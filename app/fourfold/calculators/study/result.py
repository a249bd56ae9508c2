"""What `study` gives."""

from dataclasses import dataclass

from pydantic import BaseModel, Field
from pydantic.json_schema import SkipJsonSchema

from fourfold.accuracy.contrasts import ComparedTest, MeasureContrast
from fourfold.accuracy.indeterminate import Indeterminate
from fourfold.result import ForAPaper, FrozenModel, Result
from fourfold.stats.subgroups import GroupTest
from fourfold.tables.label_roles import LabelRole
from fourfold.tables.patient_rows import RowCounts

RATES = ("sensitivity", "specificity")


@dataclass(frozen=True)
class FlowBranch:
    """The rows with one result. The reference standard's label is `excluded` in some."""

    total: int
    no_reference: int
    excluded: int
    cases: int
    controls: int


@dataclass(frozen=True)
class Flow:
    """Every row of the table, by its result. Those `not_tested` have none."""

    eligible: int
    not_tested: int
    tested: int
    positive: FlowBranch
    negative: FlowBranch
    indeterminate: FlowBranch


class NamedTable(ComparedTest):
    """A test in some of the rows."""

    name: str


class GroupTests(BaseModel):
    """Whether a measure differs between the subgroups. Null where under two of them have it."""

    sensitivity: GroupTest | None
    specificity: GroupTest | None


class GroupContrasts(BaseModel):
    """The first of two subgroups minus the second."""

    sensitivity: MeasureContrast
    specificity: MeasureContrast


class StudiedTest(NamedTable):
    """One test, in the rows that have a reference result and a clear result of its own."""

    column: str
    label: str = Field(description="What the sentences and figures call it.")
    rule: str = Field(description="Its rules, in words.")
    # What the label, and the words in the column, leave unsaid.
    rest_of_rule: SkipJsonSchema[str] = Field(default="", exclude=True)
    is_from_data: bool = Field(description="Whether its cut-off was chosen from these data.")
    missing: int = Field(description="Rows with a reference result, and no result of this test.")
    patients: int | None = Field(description="Those behind `table`. Null without clusters.")
    indeterminate: Indeterminate | None = Field(description="Null without such results.")
    flow: Flow
    groups: list[NamedTable] = Field(description="In order of first appearance.")
    group_test: GroupTests | None = Field(description="Null without `group`.")
    group_difference: GroupContrasts | None = Field(description="For exactly two subgroups.")

    @property
    def unclear(self) -> int:
        return self.flow.indeterminate.cases + self.flow.indeterminate.controls


class AdjustedContrast(MeasureContrast):
    """With clusters, `p_value` is Obuchowski's, and there is no exact one."""

    adjusted_p_value: float | None = Field(
        default=None,
        description="By Holm's method, over sensitivity and specificity in every pair, from the "
        "exact p value where there is one. Null with only one pair, and for a predictive value.",
    )


class PairedTests(BaseModel):
    """Two tests, in the rows where both have a clear result."""

    paired: bool = True
    n: int
    first: NamedTable
    second: NamedTable
    sensitivity: AdjustedContrast
    specificity: AdjustedContrast
    ppv: AdjustedContrast
    npv: AdjustedContrast


class StudyNumbers(FrozenModel):
    rows: RowCounts
    truth: str = Field(description="The column of the reference standard.")
    labels: list[LabelRole]
    patients: int | None = Field(
        description="Those with a reference result. Null unless `cluster` joins some rows."
    )
    tests: list[StudiedTest] = Field(description="In the order of the rules.")
    comparisons: list[PairedTests]

    def label_of(self, test: NamedTable) -> str:
        return next(each.label for each in self.tests if each.name == test.name)


class StudyResult(StudyNumbers, Result):
    paragraph: ForAPaper
