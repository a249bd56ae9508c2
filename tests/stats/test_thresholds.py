import random
from fractions import Fraction

from fourfold.stats.thresholds import Stakes, thresholds


def expected_utilities(probability, sensitivity, specificity, stakes):
    """Roll back the decision tree over its four leaves."""
    utility = {(True, True): stakes.benefit, (False, True): -stakes.harm}

    def expected(treat_if):
        return sum(
            (probability if ill else 1 - probability)
            * (rate if positive else 1 - rate)
            * utility.get((ill, treat_if(positive)), 0)
            for ill, rate in ((True, sensitivity), (False, 1 - specificity))
            for positive in (True, False)
        )

    wait, treat = expected(lambda _: False), expected(lambda _: True)
    test = expected(lambda positive: positive) - stakes.test_harm
    return {"wait": wait, "test": test, "treat": treat}


def test_the_action_always_has_the_highest_expected_utility():
    draw = random.Random(4).randint
    seen = set()
    for _ in range(1500):
        stakes = Stakes(
            benefit=Fraction(draw(1, 20)),
            harm=Fraction(draw(0, 10)),
            test_harm=Fraction(draw(0, 8), 4),
        )
        probability, sensitivity, specificity = (Fraction(draw(0, 10), 10) for _ in range(3))
        if sensitivity + specificity < 1:
            continue
        found = thresholds(stakes, sensitivity=sensitivity, specificity=specificity)
        utilities = expected_utilities(probability, sensitivity, specificity, stakes)

        assert utilities[found.action(probability)] == max(utilities.values())
        seen.add(found.action(probability))
    assert seen == {"wait", "test", "treat"}


def test_two_actions_are_equal_at_each_threshold():
    stakes = Stakes(benefit=Fraction(10), harm=Fraction(2), test_harm=Fraction(1, 10))
    rates = Fraction(9, 10), Fraction(4, 5)
    found = thresholds(stakes, sensitivity=rates[0], specificity=rates[1])

    for at, first, second in [
        (found.testing[0], "wait", "test"),
        (found.testing[1], "test", "treat"),
        (found.treatment, "wait", "treat"),
    ]:
        utilities = expected_utilities(at, *rates, stakes)
        assert utilities[first] == utilities[second]
