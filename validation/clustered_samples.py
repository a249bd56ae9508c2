"""Simulated studies in which a patient gives several rows."""

from dataclasses import dataclass
from math import sqrt

import numpy as np
from numpy.random import Generator
from scipy.special import ndtri

ROWS = {
    "2 rows": lambda rng, patients: np.full(patients, 2),
    "1–5 rows": lambda rng, patients: rng.integers(1, 6, patients),
    "skewed rows": lambda rng, patients: rng.geometric(1 / 5, patients),
}
ABOUT_ROWS = "2 rows each, 1 to 5, or a skewed number with a mean of 5"
# A test's sensitivity and specificity.
Rates = tuple[float, float]


def patients_of_rows(rng: Generator, patients: int, rows: str) -> np.ndarray:
    return np.repeat(np.arange(patients), ROWS[rows](rng, patients))


def alike_events(rng: Generator, clusters: np.ndarray, share: float, icc: float) -> np.ndarray:
    """Beta-binomial rows, with this correlation between two of one patient."""
    if icc == 0:
        return rng.random(clusters.size) < share
    weight = 1 / icc - 1
    chances = rng.beta(share * weight, (1 - share) * weight, clusters[-1] + 1)
    return rng.random(clusters.size) < chances[clusters]


def latent(rng: Generator, clusters: np.ndarray, likeness: float, signs: object = 1) -> np.ndarray:
    """Standard normal values, with this share of their variance between patients."""
    of_patients = rng.standard_normal(clusters[-1] + 1)[clusters] * signs
    return sqrt(likeness) * of_patients + sqrt(1 - likeness) * rng.standard_normal(clusters.size)


# The latent correlation of the condition and of errors within a patient, and whether what makes a
# patient's cases hard makes their controls hard (1) or easy (−1).
PATIENTS = {
    "unrelated rows": (0.0, 0.0, 1),
    "condition by patient": (1.0, 0.5, 1),
    "hard patients": (0.3, 0.6, 1),
    "patients prone to positives": (0.3, 0.6, -1),
}
ABOUT_PATIENTS = (
    "Rows are unrelated; or the condition is the patient's; or a patient gives both cases and "
    "controls, and is hard to test or prone to positives (latent correlations of 0.5 to 0.6)"
)


@dataclass(frozen=True)
class Cohort:
    patients: int
    rows: str
    kind: str
    prevalence: float = 0.35

    def __str__(self) -> str:
        return f"{self.patients} patients, {self.rows}, {self.kind}"

    def draw(
        self, rng: Generator, tests: tuple[Rates, ...], between_tests: float = 0.0
    ) -> tuple[np.ndarray, np.ndarray, list[np.ndarray]]:
        """Each row's patient, whether it is a case, and whether each test is positive."""
        of_condition, of_errors, sign = PATIENTS[self.kind]
        clusters = patients_of_rows(rng, self.patients, self.rows)
        is_case = latent(rng, clusters, of_condition) < ndtri(self.prevalence)
        signs = np.where(is_case, 1, sign)
        shared = sqrt(between_tests) * latent(rng, clusters, of_errors, signs)
        results = []
        for rates in tests:
            hardness = shared + sqrt(1 - between_tests) * latent(rng, clusters, of_errors, signs)
            results.append((hardness < np.where(is_case, *ndtri(rates))) == is_case)
        return clusters, is_case, results


def as_text(*tests: Rates) -> str:
    return " and ".join(f"{finds:.0%}/{clears:.0%}" for finds, clears in tests)
