"""From the inputs of `cost` to its numbers."""

from dataclasses import replace
from fractions import Fraction

from fourfold.accuracy.two_by_two import small_proportions_warning
from fourfold.accuracy.way_fields import GivenTest
from fourfold.document.blocks import Note
from fourfold.document.phrases import sentences
from fourfold.stats.cost_effectiveness import (
    STRATEGIES,
    Choice,
    Payoff,
    Strategy,
    best_strategies,
    standings,
)
from . import wording
from .inputs import CostInputs
from .result import (
    BestByPrevalence,
    CostAtLimits,
    CostedStrategies,
    CostedStrategy,
    CostResult,
    CostScenario,
)

_ASSUMED = Note(
    "model_assumed",
    "Everyone who tests positive is treated, and the test itself does no harm. Costs and QALYs "
    "are taken as exact, per person, and already discounted.",
    "info",
)


def compute(inputs: CostInputs) -> CostResult:
    choice, prevalence = inputs.choice, inputs.prevalence
    payoffs = choice.payoffs(prevalence)
    strategies = {
        name: CostedStrategy(
            cost=float(payoffs[name].cost),
            qaly=float(payoffs[name].qaly),
            net_monetary_benefit=float(payoffs[name].net_benefit(choice.willingness)),
            icer=None if standing.icer is None else float(standing.icer),
            compared_with=standing.compared_with,
            dominated=standing.dominance is not None,
            dominance=standing.dominance,
        )
        for name, standing in standings(payoffs).items()
    }
    best = best_strategies(payoffs, choice.willingness)
    found = prevalence * choice.sensitivity
    extra = payoffs["test"].cost - payoffs["treat_none"].cost
    break_even = choice.test_cost + _advantage(payoffs, choice.willingness)
    at_limits = _at_limits(inputs)
    return CostResult(
        inputs=inputs,
        summary=sentences(wording.lead(inputs, best), wording.how_sure(inputs, best[0], at_limits)),
        notes=[
            *inputs.test.notes,
            *_cautions(choice, best[0], at_limits),
            *_unsized(inputs.test),
            *small_proportions_warning(inputs.test.table, inputs.method),
            _ASSUMED,
        ],
        strategies=CostedStrategies(*(strategies[name] for name in STRATEGIES)),
        best=best[0],
        tied_with_best=best[1:],
        cost_per_case_found=float(choice.test_cost / found) if found else None,
        extra_cost_per_case_found=float(extra / found) if found else None,
        tested_per_case_found=float(1 / found) if found else None,
        break_even_test_cost=float(break_even) if break_even >= 0 else None,
        by_prevalence=[
            BestByPrevalence(float(each.start), float(each.end), each.best)
            for each in choice.by_prevalence()
        ],
        at_limits=at_limits,
    )


def _advantage(payoffs: dict[Strategy, Payoff], willingness: Fraction) -> Fraction:
    values = {name: payoff.net_benefit(willingness) for name, payoff in payoffs.items()}
    return values["test"] - max(values["treat_none"], values["treat_all"])


def _at_limits(inputs: CostInputs) -> CostAtLimits | None:
    """Net benefit is linear in each rate, so its extremes lie at corners of the two intervals."""
    corners = []
    for rates in inputs.test.at_rate_limits():
        choice = replace(inputs.choice, **rates._asdict())
        payoffs = choice.payoffs(inputs.prevalence)
        advantage = float(_advantage(payoffs, choice.willingness))
        best = best_strategies(payoffs, choice.willingness)[0]
        corners.append(
            CostScenario(float(rates.sensitivity), float(rates.specificity), advantage, best)
        )
    corners.sort(key=lambda corner: corner.advantage)
    return CostAtLimits(corners[0], corners[-1]) if corners else None


def _unsized(test: GivenTest) -> list[Note]:
    if test.has_limits or 1 not in test.known_rates():
        return []
    message = (
        "This takes a figure of 100% as exact, though it may come from 5 people or 5,000. Enter "
        "the study's size or its limits, to see whether the answer holds."
    )
    return [Note("size_unknown", message)]


def _cautions(choice: Choice, best: Strategy, at_limits: CostAtLimits | None) -> list[Note]:
    tp, fp, fn, tn = choice.outcomes
    notes = []
    if tp.qaly < fn.qaly:
        message = (
            "A treated case has fewer QALYs than a missed one. Check that they are not swapped."
        )
        notes.append(Note("treatment_harms_cases", message))
    if fp.qaly > tn.qaly or fp.cost < tn.cost:
        message = (
            "Needless treatment costs less, or gives more QALYs, than leaving the same person "
            "untreated. Check that the figures are not swapped."
        )
        notes.append(Note("needless_treatment_helps", message))
    if choice.sensitivity + choice.specificity < 1:
        message = (
            "Sensitivity and specificity add up to less than 100%, so a positive result points "
            "away from the condition. Check the test's figures."
        )
        notes.append(Note("worse_than_chance", message))
    if at_limits and at_limits.rivals_of(best):
        message = (
            "The study leaves this open: the best strategy changes within the confidence limits "
            "of the test's accuracy."
        )
        notes.append(Note("best_uncertain", message))
    return notes
