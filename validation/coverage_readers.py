"""Coverage of the intervals for agreement between two readers."""

from collections import defaultdict
from itertools import product
from math import sqrt

import numpy as np
from scipy.special import ndtr, ndtri

from findings import Coverage, Scenario, holds
from fourfold.stats.readers import ReaderAgreement, two_readers

CONFIDENCE, NOTE, DRAWS = 0.95, "few_subjects", 1000
SUBJECTS = (15, 30, 60, 150, 500)
# The share of readings in each category, and the weights.
SCALES = {
    "yes/no at 50%": ((0.5, 0.5), "none"),
    "yes/no at 10%": ((0.9, 0.1), "none"),
    "3 categories": ((0.6, 0.3, 0.1), "none"),
    "4 grades, linear": ((0.25, 0.25, 0.25, 0.25), "linear"),
    "5 grades, quadratic": ((0.4, 0.3, 0.15, 0.1, 0.05), "quadratic"),
}
# Each reader grades a subject's normal value plus noise. This is the correlation of two readers'.
RELIABILITIES = (0.4, 0.8, 0.97)
HOW = (
    f"{DRAWS:,} samples a scenario: {SUBJECTS[0]} to {SUBJECTS[-1]} subjects; 2 to 5 categories, "
    "even or skewed; poor to nearly perfect agreement"
)
LEFT_OUT = "Samples with every reading in one category, for kappa, which is then 0/0"
# The second of two readers grades higher by this many standard deviations.
BIAS = 0.2
SHORTFALLS = {
    "Cohen's kappa": (
        "These are the usual Wald limits, kept so that they match other software. They are too "
        "narrow with few subjects or a rare category, and the result then warns. A reader who used "
        "one category leaves no interval, which counts as a miss."
    ),
    "Cohen's weighted kappa": "The same Wald limits are too narrow with few subjects.",
}
_VALUES = np.linspace(-8, 8, 4001)
_DENSITY = np.exp(-(_VALUES**2) / 2) / np.exp(-(_VALUES**2) / 2).sum()


def category_chances(
    values: np.ndarray, shares: tuple, reliability: float, bias: float = 0
) -> np.ndarray:
    """The chance of each category, for subjects with these values."""
    cuts = np.r_[-np.inf, ndtri(np.cumsum(shares)[:-1]) - bias, np.inf]
    return np.diff(ndtr((cuts - sqrt(reliability) * values[:, None]) / sqrt(1 - reliability)))


def joint_chances(shares: tuple, reliability: float, bias: float) -> np.ndarray:
    first, second = (category_chances(_VALUES, shares, reliability, each) for each in (0, bias))
    return (first * _DENSITY[:, None]).T @ second


def true_values(joint: np.ndarray, weights: str) -> dict[str, float]:
    """From the definitions. Where readers are alike, Fleiss' kappa is Cohen's."""
    size, first, second = len(joint), joint.sum(axis=1), joint.sum(axis=0)
    steps, shares = abs(np.subtract.outer(range(size), range(size))), (first + second) / 2
    power = {"none": 0, "linear": 1, "quadratic": 2}[weights]
    credit = 1 - (steps / (size - 1)) ** power if power else np.eye(size)

    def corrected(credit: np.ndarray, chance: float) -> float:
        return ((credit * joint).sum() - chance) / (1 - chance)

    def gwet(credit: np.ndarray) -> float:
        return corrected(credit, credit.sum() / (size * (size - 1)) * (shares @ (1 - shares)))

    return {
        "kappa": corrected(credit, first @ credit @ second),
        "ac1": gwet(np.eye(size)),
        "ac2": gwet(credit),
        "percent_agreement": joint.trace(),
        "weighted_agreement": (credit * joint).sum(),
    }


def record(outcomes: dict, found: ReaderAgreement, truths: dict[str, float]) -> None:
    for name, truth in truths.items():
        value = getattr(found, name)
        if value is not None and value.estimate is not None:
            outcomes[name].append((holds(value, truth), found.is_rough))


def gather(scenarios: dict, outcomes: dict, intervals: dict[str, str], label: str) -> None:
    for name, interval in intervals.items():
        if outcomes[name]:
            scenarios[interval].append(Scenario.of(label, *zip(*outcomes[name], strict=True)))


def two() -> dict[str, list[Scenario]]:
    rng, scenarios = np.random.default_rng(7), defaultdict(list)
    for subjects, scale, reliability in product(SUBJECTS, SCALES, RELIABILITIES):
        shares, weights = SCALES[scale]
        joint, outcomes = joint_chances(shares, reliability, BIAS), defaultdict(list)
        truths = true_values(joint, weights)
        for table in rng.multinomial(subjects, joint.ravel(), DRAWS):
            found = two_readers(table.reshape(joint.shape), weights=weights, confidence=CONFIDENCE)
            record(outcomes, found, truths)
        intervals = {
            "kappa": "Cohen's kappa" if weights == "none" else "Cohen's weighted kappa",
            **dict.fromkeys(("ac1", "ac2"), "AC1, AC2: two readers"),
            "weighted_agreement": "Weighted agreement: two readers",
        }
        label = f"{subjects} subjects, {scale}, kappa {truths['kappa']:.2f}"
        gather(scenarios, outcomes, intervals, label)
    return scenarios


def rows() -> list[Coverage]:
    how = f"{HOW}. Unweighted percent agreement is a plain proportion"
    return [
        Coverage(name, how, found, left_out=LEFT_OUT, note=NOTE) for name, found in two().items()
    ]
