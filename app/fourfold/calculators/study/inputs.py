"""What `study` takes."""

from typing import ClassVar

from pydantic import Field

from fourfold.accuracy.designs import WithAnyDesign
from fourfold.accuracy.names import WithConditionName
from fourfold.accuracy.ways import IntervalOptions
from fourfold.inputs.fields import Name, optional
from fourfold.tables.grades import Orders
from fourfold.tables.rules import RuleText
from fourfold.tables.truth import WithTruth

MOST_TESTS = 20
# Alternatives take a rule each, so there can be more rules than tests.
_MOST_RULES = 400
# The form's menus, from which `cards.py` builds the rules. They are no fields.
CARD_BOXES = (
    *("test_column", "test_used"),
    *("positive_operator", "positive_value", "negative_operator", "negative_value"),
)
RULE_FIELDS = ("positive_when", "negative_when", "test_name", "chosen_from_data")


class StudyInputs(WithConditionName, WithAnyDesign, IntervalOptions, WithTruth):
    """A table with a row for each patient or lesion, and a rule for each test."""

    about_the_table = (
        *WithTruth.about_the_table,
        *(*RULE_FIELDS, "order", "group", "cluster", *CARD_BOXES),
    )
    naming_columns = ("truth", "group", "cluster", "test_column")
    about_the_study = ("design", "condition_name")
    true_of_one_sheet: ClassVar[dict[str, str]] = {
        "chosen_from_data": "If these are new patients, untick “The cut-off was chosen from these "
        "data”."
    }

    positive_when: list[RuleText] = Field(
        default=[],
        max_length=_MOST_RULES,
        title="Positive when",
        description="A rule for each test, such as `crp >= 20` or `scan = suspicious`: its column, "
        "one of `>= > <= < =`, and a value. Several `=` rules on one column are one test.",
    )
    negative_when: list[RuleText] = Field(
        default=[],
        max_length=_MOST_RULES,
        title="Negative when",
        description="The same, paired by column. A result that meets neither rule is "
        "indeterminate. Without one, every result that is not positive is negative.",
    )
    order: Orders = Field(default=[])
    test_name: list[Name] = Field(
        default=[],
        max_length=MOST_TESTS,
        title="Names of the tests",
        description="In the order of `positive_when`. By default, each test's column.",
    )
    chosen_from_data: list[Name] = Field(
        default=[],
        max_length=MOST_TESTS,
        title="Cut-offs chosen from these data",
        description="The columns whose cut-off was not fixed beforehand. The result says so.",
    )
    group: Name | None = optional("Subgroups", "A column to repeat the results by.")
    cluster: Name | None = optional(
        "Several rows for a patient",
        "The column of patient IDs. The intervals and comparisons then allow for it.",
    )

    @property
    def condition(self) -> str:
        is_comparator = self.design == "agreement"
        return "a positive comparator result" if is_comparator else self.the_condition
