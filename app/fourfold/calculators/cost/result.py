"""What `cost` gives."""

from dataclasses import dataclass

from pydantic import Field

from fourfold.result import Result
from fourfold.stats.cost_effectiveness import Dominance, Strategy


@dataclass(frozen=True)
class CostedStrategy:
    """Per person. `icer` is against `compared_with`, the next cheaper strategy not dominated."""

    cost: float
    qaly: float
    net_monetary_benefit: float
    icer: float | None
    compared_with: Strategy | None
    dominated: bool
    dominance: Dominance | None


@dataclass(frozen=True)
class CostedStrategies:
    treat_none: CostedStrategy
    test: CostedStrategy
    treat_all: CostedStrategy


@dataclass(frozen=True)
class BestByPrevalence:
    """Between two prevalences, every strategy with the greatest net monetary benefit."""

    lowest: float
    highest: float
    best: list[Strategy]


@dataclass(frozen=True)
class CostScenario:
    """`advantage` is testing's net monetary benefit, less that of the better other strategy."""

    sensitivity: float
    specificity: float
    advantage: float
    best: Strategy


@dataclass(frozen=True)
class CostAtLimits:
    least_favourable: CostScenario
    most_favourable: CostScenario

    def rivals_of(self, best: Strategy) -> list[Strategy]:
        ends = (self.least_favourable, self.most_favourable)
        return list(dict.fromkeys(end.best for end in ends if end.best != best))


class CostResult(Result):
    strategies: CostedStrategies
    best: Strategy = Field(description="The greatest net monetary benefit; in a tie, the cheapest.")
    tied_with_best: list[Strategy]
    cost_per_case_found: float | None = Field(
        description="The spending on tests alone for each true positive. Null if there are none."
    )
    extra_cost_per_case_found: float | None = Field(
        description="All that testing costs beyond treating no one, for each true positive."
    )
    tested_per_case_found: float | None
    break_even_test_cost: float | None = Field(
        description="The highest price at which testing is best. Null if not even when free."
    )
    by_prevalence: list[BestByPrevalence]
    at_limits: CostAtLimits | None = Field(
        description="At the confidence limits of the test's accuracy. Null without any."
    )
