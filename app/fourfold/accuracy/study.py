"""What a test's study adds to its counts: the design, and the results that were not clear."""

from dataclasses import replace
from typing import Literal

from pydantic import Field

from fourfold.accuracy.names import NAME_FIELDS, WithNames
from fourfold.accuracy.two_by_two import for_design
from fourfold.accuracy.way_fields import GivenTest
from fourfold.accuracy.ways import WithTest
from fourfold.document.blocks import Note
from fourfold.inputs.errors import InputError
from fourfold.inputs.fields import Count, optional
from fourfold.inputs.model import Fields, Inputs
from fourfold.stats.table import Table

STUDY_FIELDS = (*NAME_FIELDS, "design", "indeterminate_cases", "indeterminate_controls")

CASE_CONTROL = Note(
    "case_control",
    "A case-control study cannot give predictive values of its own. They rest on the pre-test "
    "probability in your setting.",
    "info",
)
_INDETERMINATE = Note(
    "indeterminate_excluded",
    "The main figures leave out the indeterminate results, which can flatter the test.",
)


class WithIndeterminate(Inputs):
    indeterminate_cases: Count | None = optional(
        "Indeterminate, with the condition",
        "People with the condition and no clear result, not counted in the table.",
    )
    indeterminate_controls: Count | None = optional(
        "Indeterminate, without it",
        "People without the condition and no clear result, not counted in the table.",
    )

    def indeterminate_notes(self) -> list[Note]:
        return [_INDETERMINATE] if self.indeterminate_cases or self.indeterminate_controls else []

    def check_indeterminate(self, table: Table | None) -> None:
        if table is None and self.indeterminate_notes():
            raise InputError(
                "indeterminate_cases" if self.indeterminate_cases else "indeterminate_controls",
                "Indeterminate results need counts to be added to. Give the study's counts or "
                "size in place of any limits, or leave these blank.",
            )


class _WithDesign(Inputs):
    design: Literal["cohort", "case-control"] = Field(
        default="cohort",
        title="Study design",
        description="A case-control study has no prevalence or predictive values of its own.",
    )


class WithStudy(WithIndeterminate, _WithDesign, WithNames, WithTest):
    """The inputs of a calculator that applies one test to a patient."""

    def given_test(self) -> GivenTest:
        test = super().given_test()
        self.check_indeterminate(test.table)
        design = [CASE_CONTROL] if self.design == "case-control" else []
        return replace(
            test,
            measures=for_design(self.design, test.measures),
            notes=[*test.notes, *design, *self.indeterminate_notes()],
        )

    def handover_fields(self) -> Fields:
        return super().handover_fields() | self.fields_of(*STUDY_FIELDS)
