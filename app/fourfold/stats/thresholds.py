"""When to wait, test or treat: the threshold model of Pauker and Kassirer (1980).

Exact fractions decide, so that a patient who is just at a threshold is seen to be.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

Action = Literal["wait", "test", "treat"]


@dataclass(frozen=True, kw_only=True)
class Stakes:
    """The benefit of treating someone with the condition, and the two harms, in one unit."""

    benefit: Fraction
    harm: Fraction
    test_harm: Fraction = Fraction(0)

    @property
    def treatment(self) -> Fraction:
        """The probability above which treating does more good than harm."""
        return self.harm / (self.harm + self.benefit)


@dataclass(frozen=True)
class Thresholds:
    """`testing` is the range in which the test is worth doing, or None if it never is."""

    treatment: Fraction | None
    testing: tuple[Fraction, Fraction] | None

    def action(self, probability: Fraction) -> Action:
        """At a threshold the two choices are equal, and the one that does less is given."""
        if self.testing is None:
            return (
                "treat" if self.treatment is not None and probability > self.treatment else "wait"
            )
        lower, upper = self.testing
        return "wait" if probability <= lower else "test" if probability <= upper else "treat"


def thresholds(stakes: Stakes, *, sensitivity: Fraction, specificity: Fraction) -> Thresholds:
    benefit, harm, test_harm = stakes.benefit, stakes.harm, stakes.test_harm
    treatment = stakes.treatment
    # A test gains most at the treatment threshold. If it gains nothing there, it never does.
    if treatment * benefit * (sensitivity + specificity - 1) <= test_harm:
        return Thresholds(treatment, None)
    needless, spared = (1 - specificity) * harm, specificity * harm
    lower = (needless + test_harm) / (needless + sensitivity * benefit)
    upper = (spared - test_harm) / (spared + (1 - sensitivity) * benefit)
    return Thresholds(treatment, (lower, upper))


def too_wide(found: Thresholds, *, sensitivity: Fraction, specificity: Fraction) -> bool:
    """Whether the ratio of the outer thresholds' odds exceeds the test's odds ratio.

    Testing is worth doing only where a positive result ends above some treatment threshold, and
    a negative one below it. No stakes can then give this range.
    """
    if found.testing is None:
        return False
    lower, upper = found.testing
    if sensitivity + specificity <= 1:
        return True
    # The odds after a negative at the upper end, against those after a positive at the lower.
    errors = (1 - sensitivity) * (1 - specificity)
    return upper * (1 - lower) * errors > lower * (1 - upper) * sensitivity * specificity


def expected_gains(
    stakes: Stakes, probability: Fraction, *, sensitivity: Fraction, specificity: Fraction
) -> dict[Action, Fraction]:
    """What each action gains over waiting, on average. After a test, positives are treated."""
    helped, harmed = probability * stakes.benefit, (1 - probability) * stakes.harm
    return {
        "wait": Fraction(0),
        "test": sensitivity * helped - (1 - specificity) * harmed - stakes.test_harm,
        "treat": helped - harmed,
    }
