"""Coverage of a difference between two tests or two subgroups, with several rows for a patient."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product

import numpy as np
from scipy.special import ndtri

import clustered_samples as samples
from findings import Coverage, Scenario, holds
from fourfold.stats.cluster_tests import Among, clustered_difference
from fourfold.stats.clusters import has_few_clusters
from fourfold.stats.differences import Pairs, tango

CONFIDENCE, NOTE, DRAWS = 0.95, "few_clusters", 600
COHORTS = ((15, "1–5 rows"), (40, "2 rows"), (60, "skewed rows"), (200, "1–5 rows"))
# Two tests, and the latent correlation of their errors. The last pair seldom disagree.
PAIRS = (
    (((0.8, 0.8), (0.8, 0.8)), 0.3),
    (((0.9, 0.8), (0.7, 0.95)), 0.5),
    (((0.97, 0.95), (0.92, 0.9)), 0.95),
)
SUBGROUPS = ((8, 8), (8, 60), (25, 25), (100, 100))
SHARES = ((0.8, 0.8), (0.95, 0.7), (0.9, 0.98))
PAIRED, PREDICTIVE = "Paired difference, `cluster-tango`", "Clustered difference in PPV or NPV"
IGNORING = "Paired difference, ignoring clusters"


def sides(measure: str, is_case: np.ndarray, results: list[np.ndarray]) -> list[Among]:
    return [
        {
            "sensitivity": Among(positive, is_case),
            "PPV": Among(is_case, positive),
            "NPV": Among(~is_case, ~positive),
        }[measure]
        for positive in results
    ]


def _true_value(measure: str, test: samples.Rates, prevalence: float) -> float:
    tp, tn = prevalence * test[0], (1 - prevalence) * test[1]
    fn, fp = prevalence - tp, 1 - prevalence - tn
    return {"sensitivity": test[0], "PPV": tp / (tp + fp), "NPV": tn / (tn + fn)}[measure]


def _ignoring(first: np.ndarray, second: np.ndarray, truth: float) -> bool:
    counts = np.bincount(2 * ~first + ~second, minlength=4).tolist()
    return holds(tango(Pairs(*counts), confidence=CONFIDENCE), truth)


def two_tests() -> list[Coverage]:
    rng, scenarios = np.random.default_rng(3), defaultdict(list)
    for size, kind, (tests, likeness) in product(COHORTS, samples.PATIENTS, PAIRS):
        cohort, outcomes = samples.Cohort(*size, kind), defaultdict(list)
        for _ in range(DRAWS):
            clusters, is_case, results = cohort.draw(rng, tests, likeness)
            warned = any(
                has_few_clusters(positive[at], clusters[at])
                for positive, at in product(results, (is_case, ~is_case))
            )
            for measure in ("sensitivity", "PPV", "NPV"):
                first, second = sides(measure, is_case, results)
                found, _ = clustered_difference(
                    first=first, second=second, clusters=clusters, confidence=CONFIDENCE
                )
                if found.estimate is None:
                    continue
                truth = np.subtract(*(_true_value(measure, t, cohort.prevalence) for t in tests))
                interval = PAIRED if measure == "sensitivity" else PREDICTIVE
                outcomes[interval, measure].append((holds(found, truth), warned))
                if interval == PAIRED:
                    held = _ignoring(*(positive[is_case] for positive in results), truth)
                    outcomes[IGNORING, measure].append((held, False))
        for (interval, measure), found in outcomes.items():
            name = f"{measure}, {cohort}, tests {samples.as_text(*tests)}"
            scenarios[interval].append(Scenario.of(name, *zip(*found, strict=True)))
    how = (
        f"{DRAWS} cohorts a scenario: {COHORTS[0][0]} to {COHORTS[-1][0]} patients, of the kinds "
        "above; two tests whose errors have a latent correlation of 0.3 to 0.95"
    )
    left_out = "Samples with no row on one side, since the result then gives no figure"
    return [
        Coverage(name, how, scenarios[name], left_out=left_out, note=NOTE, default=name != IGNORING)
        for name in (PAIRED, IGNORING, PREDICTIVE)
    ]


def two_subgroups() -> Iterator[Scenario]:
    rng = np.random.default_rng(4)
    for sizes, rows, shares, by in product(SUBGROUPS, samples.ROWS, SHARES, ("patient", "row")):
        held = []
        for _ in range(DRAWS):
            clusters = samples.patients_of_rows(rng, sum(sizes), rows)
            is_first = clusters < sizes[0]
            if by == "row":
                is_first = rng.permutation(is_first)
            limits = np.where(is_first, *ndtri(shares))
            events = samples.latent(rng, clusters, 0.6) < limits
            found, _ = clustered_difference(
                first=Among(events, is_first),
                second=Among(events, ~is_first),
                clusters=clusters,
                confidence=CONFIDENCE,
            )
            held.append(holds(found, shares[0] - shares[1]))
        name = (
            f"{shares[0]:.0%} in {sizes[0]} patients against {shares[1]:.0%} in {sizes[1]}, "
            f"{rows}, grouped by {by}"
        )
        yield Scenario.of(name, held)


def rows() -> list[Coverage]:
    how = (
        f"{DRAWS} samples a scenario: subgroups of 8 to 100 patients, or as many rows taken across "
        "patients; true values from 70% to 98%; a latent correlation of 0.6 within a patient"
    )
    subgroups = Coverage(
        "Subgroup difference, `cluster-mover`", how, list(two_subgroups()), left_out=""
    )
    return [*two_tests(), subgroups]
