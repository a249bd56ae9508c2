"""What `cost` takes."""

from fractions import Fraction
from functools import cached_property
from typing import Annotated

from pydantic import Field

from fourfold.accuracy.study import WithStudy
from fourfold.accuracy.way_fields import GivenTest
from fourfold.inputs.bounds import Within
from fourfold.inputs.errors import InputError
from fourfold.inputs.fields import Amount, LargeAmount, Percentage, exactly
from fourfold.stats.cost_effectiveness import Choice, Payoff

OUTCOMES = {
    "tp": "Has it, treated",
    "fp": "Treated needlessly",
    "fn": "Has it, untreated",
    "tn": "Rightly untreated",
}


_Price = Annotated[LargeAmount, Within(ge=0, advice="It cannot be negative.")]


class CostInputs(WithStudy):
    """A test, and what each outcome costs and yields. Amounts are per person, in one currency."""

    pretest_pct: Percentage = Field(
        title="Pre-test probability",
        description="The prevalence among the people who would be tested, in percent.",
    )
    test_cost: _Price = Field(title="Cost of the test", description="For each person tested.")
    cost_tp: LargeAmount = Field(
        title="Cost of a treated case", description="With the condition, treated. Not the test."
    )
    cost_fp: LargeAmount = Field(
        title="Cost of needless treatment", description="Without the condition, yet treated."
    )
    cost_fn: LargeAmount = Field(
        title="Cost of a missed case", description="With the condition, untreated."
    )
    cost_tn: LargeAmount = Field(
        title="Cost if rightly untreated", description="Without the condition, untreated."
    )
    qaly_tp: Amount = Field(
        title="QALYs of a treated case", description="With the condition, treated."
    )
    qaly_fp: Amount = Field(
        title="QALYs after needless treatment", description="Without the condition, yet treated."
    )
    qaly_fn: Amount = Field(
        title="QALYs of a missed case", description="With the condition, untreated."
    )
    qaly_tn: Amount = Field(
        title="QALYs if rightly untreated", description="Without the condition, untreated."
    )
    willingness_to_pay: _Price = Field(
        title="Willingness to pay", description="The most that one more QALY is worth paying for."
    )

    @property
    def prevalence(self) -> Fraction:
        return exactly(self.pretest_pct) / 100

    @cached_property
    def test(self) -> GivenTest:
        return self.given_test()

    @cached_property
    def choice(self) -> Choice:
        return Choice(
            **self._rates(),
            test_cost=exactly(self.test_cost),
            outcomes=tuple(
                Payoff(exactly(getattr(self, f"cost_{key}")), exactly(getattr(self, f"qaly_{key}")))
                for key in OUTCOMES
            ),
            willingness=exactly(self.willingness_to_pay),
        )

    def _rates(self) -> dict[str, Fraction]:
        test = self.test
        if test.rates:
            return test.rates._asdict()
        has_cases = test.measures.sensitivity.estimate is not None
        who, rate, cell = (
            ("without", "specificity", "tn") if has_cases else ("with", "sensitivity", "tp")
        )
        raise InputError(
            {"counts": cell, "totals": "cases", "paper": "prevalence_pct"}[test.way],
            f"The study has no one {who} the condition, so the test's {rate} is unknown.",
        )
