"""The three ways of giving a test: four counts, totals, or a paper's percentages."""

from collections.abc import Collection, Iterable
from dataclasses import asdict, dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from pydantic import Field

from fourfold.accuracy.pasted_counts import WithPrinted
from fourfold.document.blocks import Note
from fourfold.document.phrases import listed, people
from fourfold.inputs.errors import InputError, Problem
from fourfold.inputs.fields import Count, ReportedPercentage, optional
from fourfold.inputs.model import Fields, Inputs, WithConfidence
from fourfold.stats.accuracy import Measures, measures_from_rates, measures_from_table
from fourfold.stats.proportions import ProportionMethod
from fourfold.stats.ratios import RatioMethod
from fourfold.stats.rebuild import rebuild_table
from fourfold.stats.table import Table

Way = Literal["counts", "totals", "paper"]

# What a paper may leave out. With them, its percentages give counts.
STUDY_SIZE = ("prevalence_pct", "total")
WAY_FIELDS: dict[Way, tuple[str, ...]] = {
    "counts": ("tp", "fp", "fn", "tn"),
    "totals": ("total", "cases", "tp", "fp"),
    "paper": ("sensitivity_pct", "specificity_pct", *STUDY_SIZE),
}
TEST_FIELDS = tuple(dict.fromkeys(name for names in WAY_FIELDS.values() for name in names))


def way_of(names: Collection[str]) -> Way:
    """Choose the way that most of these fields belong to."""
    return max(WAY_FIELDS, key=lambda way: sum(name in names for name in WAY_FIELDS[way]))


class _TestFields(Inputs):
    tp: Count | None = optional("True positives", "Test positive, condition present.")
    fp: Count | None = optional("False positives", "Test positive, condition absent.")
    fn: Count | None = optional("False negatives", "Test negative, condition present.")
    tn: Count | None = optional("True negatives", "Test negative, condition absent.")
    total: Count | None = optional(
        "People in the study", "With `cases`, `tp` and `fp`; or with the three percentages."
    )
    cases: Count | None = optional("People with the condition", "With `total`, `tp` and `fp`.")
    sensitivity_pct: ReportedPercentage | None = optional(
        "Sensitivity", "As a paper reports it, in percent."
    )
    specificity_pct: ReportedPercentage | None = optional(
        "Specificity", "As a paper reports it, in percent."
    )
    prevalence_pct: ReportedPercentage | None = optional(
        "Prevalence in the study", "The percentage of the study's people who had the condition."
    )


class IntervalOptions(WithConfidence):
    method: ProportionMethod = Field(
        default="wilson",
        title="Interval for proportions",
        description="How the limits of sensitivity, specificity and the like are found.",
    )
    ratio_method: RatioMethod = Field(
        default="auto",
        title="Interval for ratios",
        description="`auto` is `log`, and `score` when a cell is zero.",
    )

    def measures_of(self, table: Table) -> Measures:
        return measures_from_table(
            table, confidence=self.level, method=self.method, ratio_method=self.ratio_method
        )


@dataclass(frozen=True)
class GivenTest:
    """`table` is None for percentages without a total, which have no intervals either."""

    way: Way
    table: Table | None
    measures: Measures
    notes: list[Note]


class WithTest(WithPrinted, IntervalOptions, _TestFields):
    """The inputs of any calculator that starts from one yes/no test."""

    count_fields = TEST_FIELDS

    def counted(self) -> Table | None:
        return self.given_test().table

    def handover_fields(self) -> Fields:
        """The test, its interval options and any doubt of its reading, for another calculator."""
        return self.fields_of(*TEST_FIELDS, *IntervalOptions.model_fields) | self.doubt_fields()

    @classmethod
    def labels(cls, names: Iterable[str]) -> str:
        """Fields as a message names them."""
        return listed([f"“{cls.label(name)}”" for name in names])

    def exact_rates(self, table: Table | None) -> dict[str, Fraction]:
        """Sensitivity and specificity as exact fractions, so that ties are found."""
        names = ("sensitivity", "specificity")
        if table:
            return {name: Fraction(*table.proportions()[name]) for name in names}
        return {name: Fraction(getattr(self, f"{name}_pct")) / 100 for name in names}

    def given_test(self) -> GivenTest:
        given = self.given(TEST_FIELDS)
        way = way_of(given)
        if strays := [name for name in given if name not in WAY_FIELDS[way]]:
            raise InputError(
                strays[0],
                f"{self.labels(strays)} cannot go with "
                f"{self.labels([name for name in given if name not in strays])}. Give the test in "
                "one way: as four counts, as totals, or as a paper's percentages.",
            )
        needed = WAY_FIELDS[way][:2] if way == "paper" else WAY_FIELDS[way]
        self.needed(*needed)
        values = {name: getattr(self, name) for name in WAY_FIELDS[way]}
        if way == "paper":
            return self._from_paper(**values)
        table = Table(**values) if way == "counts" else _from_totals(**values)
        if table.total == 0:
            raise InputError(needed[0], "Every count is zero, so there is nothing to measure.")
        return GivenTest(way, table, self.measures_of(table), [])

    def _from_paper(
        self,
        sensitivity_pct: Decimal,
        specificity_pct: Decimal,
        prevalence_pct: Decimal | None,
        total: int | None,
    ) -> GivenTest:
        notes = check_percentages(sensitivity_pct, specificity_pct)
        if total is None:
            measures = measures_from_rates(
                sensitivity=Fraction(sensitivity_pct) / 100,
                specificity=Fraction(specificity_pct) / 100,
                prevalence=None if prevalence_pct is None else Fraction(prevalence_pct) / 100,
            )
            message = "There are no intervals without the study's size and prevalence."
            return GivenTest(
                "paper", None, measures, [*notes, Note("no_intervals", message, "info")]
            )
        if prevalence_pct is None:
            raise self.refusal(
                "prevalence_pct",
                "enter it too, to split the people into those with and without the condition. "
                "Or leave the number of people blank.",
                "missing",
            )
        if total == 0:
            raise self.refusal("total", "enter 1 or more, or leave it blank.")
        rebuilt = rebuild_table(
            sensitivity_pct=sensitivity_pct,
            specificity_pct=specificity_pct,
            prevalence_pct=prevalence_pct,
            total=total,
        )
        notes.append(_rebuilt_note(rebuilt.table, rebuilt.fitting, rebuilt.more))
        return GivenTest("paper", rebuilt.table, self.measures_of(rebuilt.table), notes)


def check_percentages(sensitivity_pct: Decimal, specificity_pct: Decimal) -> list[Note]:
    """Refuse a pair that looks like fractions, and warn when one of the two does."""
    typed = {"sensitivity_pct": sensitivity_pct, "specificity_pct": specificity_pct}
    doubts = {
        name: f"{value:f} means {value:f}%. Did you mean {(value * 100).normalize():f}?"
        if value
        else "enter a percentage, such as 85."
        for name, value in typed.items()
        if value <= 1
    }
    if len(doubts) == len(typed):
        raise InputError.of([WithTest.problem(name, doubt) for name, doubt in doubts.items()])
    return [
        Note("looks_like_fraction", f"{WithTest.label(name)} {doubt}")
        for name, doubt in doubts.items()
        if typed[name]
    ]


def _from_totals(*, total: int, cases: int, tp: int, fp: int) -> Table:
    problems = []
    if cases > total:
        message = (
            f"More people with the condition ({cases:,}) than people in the study ({total:,})."
        )
        problems.append(Problem("cases", message))
    elif fp > total - cases:
        message = (
            f"More false positives ({fp:,}) than people without the condition ({total - cases:,})."
        )
        problems.append(Problem("fp", message))
    if tp > cases:
        message = (
            f"More true positives ({tp:,}) than cases, the people with the condition ({cases:,})."
        )
        problems.append(Problem("tp", message))
    if problems:
        raise InputError.of(problems)
    return Table(tp=tp, fp=fp, fn=cases - tp, tn=total - cases - fp)


def _rebuilt_note(table: Table, fitting: int, more: bool) -> Note:
    counts = ", ".join(f"{name.upper()} {count:,}" for name, count in asdict(table).items())
    if fitting == 0 and more:
        message = f"The counts were rebuilt as {counts}: too many tables to check that one fits."
        return Note("rebuilt_table", message, "info")
    if fitting == 0:
        return Note(
            "no_table_fits",
            f"No table of {people(table.total)} gives these percentages, so check them against "
            f"the paper. The results are for the nearest: {counts}.",
        )
    fit = (
        "It is the only table that fits the rounded figures."
        if fitting == 1 and not more
        else f"It is the nearest of {'at least ' if more else ''}{fitting:,} tables that fit the "
        "rounded figures."
    )
    return Note("rebuilt_table", f"The counts were rebuilt as {counts}. {fit}", "info")
