"""How often the tests of pairs and subgroups find a difference where there is none."""

from collections import defaultdict
from itertools import product

import numpy as np
from scipy.special import ndtri

import clustered_samples as samples
from coverage_cluster_pairs import COHORTS, sides
from findings import Coverage, Scenario
from fourfold.stats.cluster_tests import clustered_difference
from fourfold.stats.differences import Pairs, mcnemar
from fourfold.stats.subgroups import group_test

ALPHA, DRAWS = 0.05, 1000
PAIRS = (((0.8, 0.8), 0.3), ((0.95, 0.9), 0.7))
# Each subgroup's patients.
GROUPS = ((5, 5), (5, 60), (30, 30), (10, 20, 70), (40,) * 5, (4,) * 20, (20,) * 20)
SHARES, LIKENESS = (0.7, 0.95), 0.6


def _stands(p_value: float | None) -> bool:
    return p_value is None or p_value >= ALPHA


def pairs() -> list[Coverage]:
    rng, scenarios = np.random.default_rng(5), defaultdict(list)
    ignoring = "McNemar's test, ignoring clusters"
    tests = {"sensitivity": "Obuchowski's test", "PPV": "Its extension to predictive values"}
    for size, kind, (test, likeness) in product(COHORTS, samples.PATIENTS, PAIRS):
        cohort, stood = samples.Cohort(*size, kind), defaultdict(list)
        for _ in range(DRAWS):
            clusters, is_case, results = cohort.draw(rng, (test, test), likeness)
            for measure, name in tests.items():
                first, second = sides(measure, is_case, results)
                _, p_value = clustered_difference(
                    first=first, second=second, clusters=clusters, confidence=1 - ALPHA
                )
                stood[name].append(_stands(p_value))
            counts = np.bincount((2 * ~results[0] + ~results[1])[is_case], minlength=4)
            stood[ignoring].append(_stands(mcnemar(Pairs(*counts.tolist()))))
        for name, found in stood.items():
            scenarios[name].append(Scenario.of(f"{cohort}, tests {samples.as_text(test)}", found))
    how = (
        f"{DRAWS:,} cohorts a scenario: {COHORTS[0][0]} to {COHORTS[-1][0]} patients with several "
        "rows; two equal tests whose errors are correlated"
    )
    return [
        Coverage(name, how, found, left_out="", default=name != ignoring)
        for name, found in scenarios.items()
    ]


def subgroups() -> list[Coverage]:
    rng, scenarios = np.random.default_rng(6), defaultdict(list)
    plain, corrected = "Pearson's test, one row each", "Rao-Scott test"
    ignoring = "Pearson's test, ignoring clusters"
    layouts = [*product(samples.ROWS, ["patient"]), ("1–5 rows", "row")]
    for sizes, share, (rows, by) in product(GROUPS, SHARES, [*layouts, ("", "")]):
        of_patient, outcomes = np.repeat(np.arange(len(sizes)), sizes), defaultdict(list)
        for _ in range(DRAWS):
            clusters = np.arange(sum(sizes))
            if rows:
                clusters = samples.patients_of_rows(rng, sum(sizes), rows)
            groups = rng.permutation(of_patient[clusters]) if by == "row" else of_patient[clusters]
            events = samples.latent(rng, clusters, LIKENESS) < ndtri(share)
            for name in (corrected, ignoring) if rows else (plain,):
                found = group_test(events, groups, clusters if name == corrected else None)
                outcomes[name].append(_stands(found and found.p_value))
        label = f"{len(sizes)} groups of {min(sizes)}"
        label += f" to {max(sizes)}" if max(sizes) > min(sizes) else ""
        label += f" patients, true value {share:.0%}" + (rows and f", {rows}, grouped by {by}")
        for name, found in outcomes.items():
            scenarios[name].append(Scenario.of(label, found))
    how = (
        f"{DRAWS:,} samples a scenario: 2 to 20 subgroups of 4 to 70 patients; a true value of 70% "
        f"or 95%; one row each, or several with a latent correlation of {LIKENESS}"
    )
    return [
        Coverage(name, how, scenarios[name], left_out="", default=name != ignoring)
        for name in (plain, corrected, ignoring)
    ]


def rows() -> list[Coverage]:
    return [*pairs(), *subgroups()]
