"""The ways of giving a test: four counts, totals, a paper's percentages, or two ratios."""

from collections.abc import Collection
from dataclasses import replace
from typing import Annotated, ClassVar

from pydantic import Field

from fourfold.accuracy.from_figures import check_percentages, from_figures
from fourfold.accuracy.from_limits import from_rate_limits, from_ratios
from fourfold.accuracy.pasted_counts import WithPrinted
from fourfold.accuracy.way_fields import (
    OTHER_FIGURES,
    RATE_LIMITS,
    RATES,
    RATIO_LIMITS,
    RATIOS,
    STUDY_SIZE,
    GivenTest,
    Way,
    WayFields,
    rates_of,
)
from fourfold.inputs.errors import InputError, Problem
from fourfold.inputs.model import Fields, InWords, WithConfidence
from fourfold.inputs.offer import Offer
from fourfold.stats.accuracy import Measures, measures_from_table
from fourfold.stats.method_names import METHOD_NAMES
from fourfold.stats.proportions import ProportionMethod
from fourfold.stats.ratios import RatioMethod
from fourfold.stats.table import Table

WAY_FIELDS: dict[Way, tuple[str, ...]] = {
    "counts": ("tp", "fp", "fn", "tn"),
    "totals": ("total", "cases", "tp", "fp"),
    "paper": (*RATES, *STUDY_SIZE, *OTHER_FIGURES, *RATE_LIMITS, "limits_confidence"),
    "pair": (*RATIOS, *RATIO_LIMITS, "limits_confidence"),
}
TEST_FIELDS = tuple(dict.fromkeys(name for names in WAY_FIELDS.values() for name in names))


def way_of(names: Collection[str]) -> Way:
    """Choose the way that most of these fields belong to."""
    return max(WAY_FIELDS, key=lambda way: sum(name in names for name in WAY_FIELDS[way]))


class IntervalOptions(WithConfidence):
    method: Annotated[ProportionMethod, InWords(METHOD_NAMES)] = Field(
        default="wilson",
        title="Interval for proportions",
        description="How the limits of sensitivity, specificity and the like are found.",
    )
    ratio_method: Annotated[
        RatioMethod, InWords(METHOD_NAMES | {"auto": "Log; score at a zero"})
    ] = Field(
        default="auto",
        title="Interval for ratios",
        description="`auto` is `log`, and `score` when a cell is zero.",
    )

    def measures_of(self, table: Table) -> Measures:
        return measures_from_table(
            table, confidence=self.level, method=self.method, ratio_method=self.ratio_method
        )


INTERVAL_FIELDS = tuple(IntervalOptions.own_names())


class WithTest(WithPrinted, IntervalOptions, WayFields):
    """The inputs of any calculator that starts from one yes/no test."""

    count_fields = TEST_FIELDS
    # Whether a likelihood ratio is of use without the other of its pair.
    one_ratio_will_do: ClassVar[bool] = False

    def counted(self) -> Table | None:
        return self.given_test().table

    def handover_fields(self) -> Fields:
        """The test, its interval options and any doubt of its reading, for another calculator."""
        return self.fields_of(*TEST_FIELDS, *INTERVAL_FIELDS) | self.doubt_fields()

    def given_test(self) -> GivenTest:
        given = self.given(TEST_FIELDS)
        way = way_of(given)
        # Without limits their level does nothing, and so contradicts nothing.
        if strays := [
            name for name in given if name not in (*WAY_FIELDS[way], "limits_confidence")
        ]:
            raise InputError(
                strays[0],
                f"{self.labels(strays)} cannot go with "
                f"{self.labels([name for name in given if name not in strays])}. Give the test in "
                "one way: as four counts, as totals, as a paper's percentages, or as two ratios.",
            )
        if way == "pair":
            return from_ratios(self, self.level, one_will_do=self.one_ratio_will_do)
        if way == "paper":
            return self._from_paper()
        names = WAY_FIELDS[way]
        values = dict(zip(names, self.needed(*names), strict=True))
        table = Table(**values) if way == "counts" else _from_totals(**values)
        if table.total == 0:
            raise InputError(names[0], "Every count is zero, so there is nothing to measure.")
        return GivenTest(way, table, self.measures_of(table), [], rates_of(table))

    def _from_paper(self) -> GivenTest:
        figures = self.given((*RATES, *OTHER_FIGURES))
        doubts = check_percentages({name: getattr(self, name) for name in figures})
        if self.total and self.cases and self.cases > self.total:
            raise InputError.of([_too_many_cases(self.cases, self.total)])
        has_limits = self.given(RATE_LIMITS)
        test = (
            from_rate_limits(self, self.level)
            if has_limits
            else from_figures(self, self.measures_of)
        )
        if any(note.code == "no_table_fits" for note in test.notes):
            self._check_not_blended()
        return replace(test, notes=[*doubts, *test.notes])

    def _check_not_blended(self) -> None:
        """The nearest table to two different studies' figures would be no one's."""
        marked = [name for name in self.example_fields() if name in TEST_FIELDS]
        own = [name for name in self.given((*OTHER_FIGURES, "cases")) if name not in marked]
        if marked and own:
            message = f"This does not fit the example's values for {self.labels(marked)}."
            offer = Offer.of("Drop those values", **{name: [] for name in marked})
            raise InputError.of([Problem(own[0], message, offers=(offer,))])


def _too_many_cases(cases: int, total: int) -> Problem:
    message = f"More people with the condition ({cases:,}) than people in the study ({total:,})."
    return Problem("cases", message)


def _from_totals(*, total: int, cases: int, tp: int, fp: int) -> Table:
    problems = []
    if cases > total:
        problems.append(_too_many_cases(cases, total))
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
