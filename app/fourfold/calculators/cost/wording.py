"""The sentences of `cost`."""

from collections.abc import Sequence

from fourfold.accuracy.firmness import firmness
from fourfold.accuracy.names import mention
from fourfold.document import rounding
from fourfold.document.phrases import listed, sentences, typed_chance
from fourfold.document.rounding import money, money_at_most
from fourfold.stats.cost_effectiveness import STRATEGIES, Payoff, Strategy
from .inputs import CostInputs
from .result import CostAtLimits, CostResult

NAMES: dict[Strategy, str] = {"treat_none": "Treat none", "test": "Test", "treat_all": "Treat all"}
DOING: dict[Strategy, str] = {
    "treat_none": "treating no one",
    "test": "testing first",
    "treat_all": "treating everyone",
}
KEY = (
    "A QALY is a year of life in full health. The ICER is the extra cost of each extra QALY, "
    "against the next cheaper strategy that is not dominated. Net monetary benefit is QALYs × "
    "willingness to pay − cost, and the greatest is best."
)


def lead(inputs: CostInputs, best: Sequence[Strategy]) -> str:
    choice = inputs.choice
    start = f"For {inputs.test_name}, with" if inputs.test_name else "With"
    pretest = typed_chance(float(inputs.prevalence)) + mention("for", inputs.condition_name)
    setting = (
        f"{start} a sensitivity of {rounding.percent(float(choice.sensitivity))}, a specificity of "
        f"{rounding.percent(float(choice.specificity))}, a pre-test probability of {pretest} and "
        f"{money(inputs.willingness_to_pay)} to spend per QALY,"
    )
    if len(best) > 1:
        return f"{setting} {listed([DOING[each] for each in best])} are equally good value."
    payoffs = choice.payoffs(inputs.prevalence)
    rival = max(
        (each for each in STRATEGIES if each != best[0]),
        key=lambda each: payoffs[each].net_benefit(choice.willingness),
    )
    return (
        f"{setting} {DOING[best[0]]} is the best value. Against the next best, {DOING[rival]}, it "
        f"{_difference(payoffs[best[0]], payoffs[rival])} per person."
    )


def setting(inputs: CostInputs) -> str:
    """For a table or a figure that is taken away."""
    return (
        f"At a pre-test probability of {rounding.given_percent(float(inputs.prevalence))}, with "
        f"{money(inputs.willingness_to_pay)} to spend per QALY."
    )


def how_sure(inputs: CostInputs, best: Strategy, limits: CostAtLimits | None) -> str:
    if limits is None:
        is_bare = best == "test" and 1 in inputs.test.known_rates()
        return "Whether that holds is unknown, since the 100% has no interval." if is_bare else ""
    return firmness(inputs, [DOING[each] for each in limits.rivals_of(best)])


def _difference(chosen: Payoff, rival: Payoff) -> str:
    cost, qaly = float(chosen.cost - rival.cost), float(chosen.qaly - rival.qaly)
    spends = f"costs {money(cost)} more" if cost > 0 else f"saves {money(-cost)}"
    yields = f"{'gains' if qaly > 0 else 'loses'} {rounding.qaly(abs(qaly))} QALYs"
    return f"{spends if cost else 'costs the same'} and {yields if qaly else 'gives as many QALYs'}"


def ranking(result: CostResult) -> str:
    parts = []
    beaten = [each for each in STRATEGIES if getattr(result.strategies, each).dominance == "strict"]
    if beaten:
        parts.append(
            f"{listed([DOING[each] for each in beaten]).capitalize()} "
            f"{'are' if beaten[1:] else 'is'} dominated: another strategy is at least as good in "
            "both cost and QALYs, and better in one."
        )
    for name in STRATEGIES:
        strategy, doing = getattr(result.strategies, name), DOING[name].capitalize()
        if strategy.dominance == "extended":
            parts.append(
                f"{doing} is ruled out by extended dominance: a mix of the other two gives more "
                "QALYs for the same cost."
            )
        elif strategy.icer is not None:
            parts.append(
                f"{doing} costs {money(strategy.icer)} for each QALY gained over "
                f"{DOING[strategy.compared_with]}."
            )
    return sentences(*parts) or "All three strategies have the same cost and the same QALYs."


def per_case(result: CostResult) -> str:
    tested, cost = result.tested_per_case_found, result.cost_per_case_found
    extra = result.extra_cost_per_case_found
    if tested is None or cost is None or extra is None:
        return "The test finds no cases here, so there is no cost per case found."
    overall = f"costs {money(extra)} more" if extra >= 0 else f"costs {money(-extra)} less"
    return (
        f"Each case found takes {rounding.ratio(tested)} tests, which cost {money(cost)}. With "
        f"treatment and all that follows, testing {overall} per case found than treating no one."
    )


def price(inputs: CostInputs, result: CostResult) -> str:
    most = result.break_even_test_cost
    claim = (
        "Testing would not be the best value even if the test were free."
        if most is None
        else f"Testing is the best value if a test costs up to {money_at_most(most)}."
    )
    if result.at_limits is None:
        return claim
    ends = (result.at_limits.least_favourable, result.at_limits.most_favourable)
    worst, best = (inputs.test_cost + end.advantage for end in ends)
    if best < 0:
        return claim
    if most is None:
        return f"{claim} At the best of its limits, it could cost up to {money_at_most(best)}."
    lowest = f"{money_at_most(worst)}" if worst >= 0 else "no price at all"
    return f"{claim} Within the test's limits, that runs from {lowest} to {money_at_most(best)}."


def at_limits(inputs: CostInputs, result: CostResult) -> str:
    changes = any(note.code == "best_uncertain" for note in result.notes)
    pair = "the two ratios" if inputs.test.way == "pair" else "sensitivity and specificity"
    return (
        f"The best strategy {'changes' if changes else 'stays the same'} with {pair} "
        f"both at their {rounding.given_percent(inputs.level)} confidence limits. "
        "This checks the study's uncertainty alone, not that of the costs, QALYs or prevalence."
    )


def either(best: Sequence[Strategy]) -> str:
    return listed([NAMES[each].lower() for each in best], "or").capitalize()
