"""What `meta` takes."""

from collections.abc import Sequence
from typing import Annotated, Self

from pydantic import Field

from fourfold.accuracy.names import WithNames
from fourfold.accuracy.ways import IntervalOptions
from fourfold.datasets.dataset import Dataset
from fourfold.document.phrases import some_quoted
from fourfold.inputs.errors import quoted
from fourfold.inputs.fields import InnerPercentage, Name, optional
from fourfold.inputs.model import Inputs, InWords
from fourfold.stats.pooling import PooledMethod, Pooling, pool
from fourfold.stats.table import Table
from fourfold.tables.column_choice import chosen_columns
from fourfold.tables.column_match import match_columns
from fourfold.tables.column_specs import UNTICKED, ColumnSpec
from fourfold.tables.count_columns import COUNT_COLUMNS
from fourfold.tables.extra_columns import WithExtraColumns
from fourfold.tables.known_columns import YEAR
from fourfold.tables.matching import Matching
from fourfold.tables.rules import RuleText
from .judgements import read_judgements
from .mixed_tests import what_varies
from .only_rules import OnlyRule, parse_only

_STUDY = (
    *("study name", "study id", "studies", "name", "names", "author", "authors", "first author"),
    *("author year", "trial", "paper", "reference", "id"),
)
_MOST_RULES = 200
MOST_PREVALENCES = 3


class _PoolingOptions(IntervalOptions):
    pooled_method: Annotated[PooledMethod, InWords({"t": "t distribution", "wald": "Wald"})] = (
        Field(
            default="t",
            title="Interval for pooled results",
            description="`t` allows for the number of studies. `wald` matches lme4's glmer, and is "
            "too narrow with few studies.",
        )
    )


class _ReviewQuestions(Inputs):
    group: Name | None = optional(
        "Compare groups by", "A column that names each row's subgroup, or its test."
    )
    only: list[RuleText] = Field(
        default=[],
        max_length=_MOST_RULES,
        exclude_if=lambda rules: not rules,
        title="Only studies with",
        description="Rules such as `design = cohort`, `year >= 2015` or `study != Study A`. A "
        "study must meet all, but of several `=` on one column, any.",
    )
    pretest_pct: list[InnerPercentage] = Field(
        default=[],
        max_length=MOST_PREVALENCES,
        exclude_if=lambda values: not values,
        title="Prevalences",
        description="Up to three, in percent, for the results per 1,000 people tested.",
    )


class MetaInputs(WithNames, _PoolingOptions, _ReviewQuestions, WithExtraColumns):
    """A table of `study, tp, fp, fn, tn`, with one row for each study, and any other columns."""

    columns = (
        ColumnSpec("study", "Study", "name", _STUDY, required=False, sequel=YEAR),
        *COUNT_COLUMNS,
        UNTICKED,
    )
    counts_optional = True
    about_the_table = (*WithExtraColumns.about_the_table, "group", "only")

    def pool(self, tables: Sequence[Table]) -> Pooling:
        return pool(
            tables, confidence=self.level, pooled_method=self.pooled_method, method=self.method
        )

    def group_heading(self) -> str | None:
        heading = self.group and self.heading_of(self.group)
        if self.group and heading not in self.extras():
            others = some_quoted([*self.extras()]) or "none"
            raise self.refusal(
                "group",
                f"{quoted(self.group)} is not one of the columns beside the studies' names and "
                f"counts. The table has {others}.",
            )
        return heading

    def rules(self) -> list[OnlyRule]:
        headings = ["study", *self.extras()]
        try:
            return [*dict.fromkeys(parse_only(t, self.heading_of, headings) for t in self.only)]
        except ValueError as error:
            raise self.refusal("only", str(error)) from None

    def extras_in_use(self) -> set[str]:
        chosen = [self.group_heading(), *(rule.column for rule in self.rules())]
        return {*filter(None, chosen), *read_judgements(self.extras()).verdicts}

    def extras_for_a_link(self) -> set[str]:
        """A column of different tests must earn its warning again."""
        return self.extras_in_use() | {
            heading for heading, texts in self.extras().items() if what_varies(heading, texts)
        }

    def understood(self) -> Self:
        """The choices name the columns as the tidied table does."""
        named = {"group": self.group_heading(), "only": [rule.text for rule in self.rules()]}
        return super().understood().model_copy(update=named)

    def _matching(self, dataset: Dataset) -> Matching:
        """A first column that holds the groups is not assumed to name the studies."""
        matching = super()._matching(dataset)
        is_assumed = any(note.code == "column_assumed" for note in matching.notes)
        if (
            is_assumed
            and self.group
            and dataset.name_of(self.group) == matching.found["study"].name
        ):
            chosen = chosen_columns([*self.column, "study="], self.columns, dataset)
            return match_columns(self.columns, dataset, chosen, by_label=matching.by_label)
        return matching
