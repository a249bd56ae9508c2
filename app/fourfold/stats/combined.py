"""Several yes/no tests as one: in series (all must be positive) or in parallel (any).

The arithmetic is decimal, with an exponent so wide that no product underflows. A chance is
carried with its complement, since 1 − x loses whichever of the two is tiny.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, localcontext
from typing import Literal, NamedTuple

from fourfold.stats.bayes import JUST_ABOVE_ZERO, JUST_BELOW_ONE

CombiningRule = Literal["serial", "parallel"]

_WIDE = Context(prec=38, Emin=MIN_EMIN, Emax=MAX_EMAX)
_ZERO, _ONE = Decimal(0), Decimal(1)


class Chance(NamedTuple):
    yes: Decimal
    no: Decimal

    @classmethod
    def of(cls, probability: Decimal) -> "Chance":
        return cls(probability, _WIDE.subtract(1, probability))

    @property
    def opposite(self) -> "Chance":
        return Chance(self.no, self.yes)

    def __float__(self) -> float:
        """0 and 1 only where they are exact."""
        if not self.yes or not self.no:
            return float(bool(self.yes))
        return min(max(float(self.yes), JUST_ABOVE_ZERO), JUST_BELOW_ONE)


@dataclass(frozen=True)
class Component:
    """One test, done `times` times. Its rates are fractions."""

    sensitivity: Decimal
    specificity: Decimal
    times: int = 1


@dataclass(frozen=True)
class Accuracy:
    sensitivity: Chance
    specificity: Chance

    def ppv(self, pretest: Decimal) -> Chance | None:
        """None where no one tests positive."""
        return _bayes(Chance.of(pretest), self.sensitivity.yes, self.specificity.no)

    def npv(self, pretest: Decimal) -> Chance | None:
        """None where no one tests negative."""
        return _bayes(Chance.of(pretest).opposite, self.specificity.yes, self.sensitivity.no)


@dataclass(frozen=True)
class Run:
    """In one group of people, results of one kind in a row, until the first of the other kind.

    `reached` is the chance of getting to each test, and `tests` the mean number done.
    `independent`, `least` and `most` are the chance of never stopping.
    """

    reached: list[Decimal]
    tests: Decimal
    independent: Chance
    least: Chance
    most: Chance


@dataclass(frozen=True)
class Combination:
    """`worst` and `best` are Fréchet's bounds, which hold under any dependence."""

    independent: Accuracy
    worst: Accuracy
    best: Accuracy
    cases: Run
    controls: Run

    def reached(self, pretest: Decimal) -> list[float]:
        """The share of people whose answer is still open when each test's turn comes."""
        with localcontext(_WIDE):
            return [
                float(Chance.of(pretest * case + (1 - pretest) * control))
                for case, control in zip(self.cases.reached, self.controls.reached, strict=True)
            ]

    def tests_per_person(self, pretest: Decimal) -> float:
        """The mean number done, if testing stops once the answer is settled."""
        with localcontext(_WIDE):
            return float(pretest * self.cases.tests + (1 - pretest) * self.controls.tests)


def combine(tests: Sequence[Component], rule: CombiningRule) -> Combination:
    times = [test.times for test in tests]
    sensitivities = [Chance.of(test.sensitivity) for test in tests]
    specificities = [Chance.of(test.specificity) for test in tests]
    if rule == "serial":
        cases = _run(sensitivities, times)
        controls = _run([each.opposite for each in specificities], times)
        return Combination(
            independent=Accuracy(cases.independent, controls.independent.opposite),
            worst=Accuracy(cases.least, controls.most.opposite),
            best=Accuracy(cases.most, controls.least.opposite),
            cases=cases,
            controls=controls,
        )
    cases = _run([each.opposite for each in sensitivities], times)
    controls = _run(specificities, times)
    return Combination(
        independent=Accuracy(cases.independent.opposite, controls.independent),
        worst=Accuracy(cases.most.opposite, controls.least),
        best=Accuracy(cases.least.opposite, controls.most),
        cases=cases,
        controls=controls,
    )


def _run(chances: Sequence[Chance], times: Sequence[int]) -> Run:
    reached, so_far, tests, stops = [], _ONE, _ZERO, _ZERO
    with localcontext(_WIDE):
        for (go_on, stop), repeats in zip(chances, times, strict=True):
            reached.append(so_far)
            through = go_on**repeats
            # The sum of a geometric series.
            tests += so_far * ((1 - through) / stop if stop else repeats)
            so_far *= through
            stops += repeats * stop
    least = Chance.of(min(stops, _ONE)).opposite
    return Run(reached, tests, Chance.of(so_far), least, min(chances))


def _bayes(prior: Chance, if_so: Decimal, if_not: Decimal) -> Chance | None:
    with localcontext(_WIDE):
        yes, no = prior.yes * if_so, prior.no * if_not
        total = yes + no
        return Chance(yes / total, no / total) if total else None
