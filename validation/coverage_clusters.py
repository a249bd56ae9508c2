"""Coverage of one test's intervals, where a patient gives several rows."""

from collections import defaultdict
from fractions import Fraction
from itertools import product

import numpy as np

import clustered_samples as samples
from findings import Coverage, Scenario, holds
from fourfold.stats.accuracy import measures_from_rates
from fourfold.stats.clusters import clustered_measures, clustered_proportion, has_few_clusters
from fourfold.stats.proportions import proportion

CONFIDENCE, NOTE = 0.95, "few_clusters"
PATIENTS, SHARES, ICCS = (5, 10, 20, 30, 50, 150), (0.5, 0.8, 0.9, 0.97), (0, 0.2, 0.6)
DRAWS, COHORT_DRAWS = 1000, 600
COHORTS = ((15, "1–5 rows"), (40, "2 rows"), (60, "skewed rows"), (200, "1–5 rows"))
TESTS = ((0.7, 0.7), (0.9, 0.8), (0.95, 0.98))
MEASURES = {
    "Clustered sensitivity, specificity, accuracy": ("sensitivity", "specificity", "accuracy"),
    "Clustered PPV, NPV": ("ppv", "npv"),
    "Clustered likelihood ratios": ("lr_positive", "lr_negative"),
    "Clustered odds ratio": ("dor",),
    "Clustered Youden, balanced accuracy": ("youden",),
    "Clustered F1": ("f1",),
    "Clustered MCC, kappa": ("mcc", "kappa"),
}


def proportions() -> list[Coverage]:
    rng, aware, ignoring = np.random.default_rng(1), [], []
    for patients, rows, share, icc in product(PATIENTS, samples.ROWS, SHARES, ICCS):
        held, held_ignoring, warned = [], [], []
        for _ in range(DRAWS):
            clusters = samples.patients_of_rows(rng, patients, rows)
            events = samples.alike_events(rng, clusters, share, icc)
            held.append(holds(clustered_proportion(events, clusters, confidence=CONFIDENCE), share))
            plain = proportion(
                events=int(events.sum()), total=events.size, confidence=CONFIDENCE, method="wilson"
            )
            held_ignoring.append(holds(plain, share))
            warned.append(has_few_clusters(events, clusters))
        name = f"{patients} patients, {rows}, true value {share:.0%}, correlation {icc}"
        aware.append(Scenario.of(name, held, warned))
        ignoring.append(Scenario.of(name, held_ignoring))
    how = (
        f"{DRAWS:,} samples a scenario: {PATIENTS[0]} to {PATIENTS[-1]} patients with "
        f"{samples.ABOUT_ROWS}; true values from {SHARES[0]:.0%} to {SHARES[-1]:.0%}; a "
        f"correlation within a patient of {ICCS[0]} to {ICCS[-1]}"
    )
    return [
        Coverage("Proportion, `cluster-wilson`", how, aware, left_out="", note=NOTE),
        Coverage("Proportion, ignoring clusters", how, ignoring, left_out="", default=False),
    ]


def measures() -> list[Coverage]:
    rng, scenarios = np.random.default_rng(2), defaultdict(list)
    for size, kind, test in product(COHORTS, samples.PATIENTS, TESTS):
        cohort, outcomes = samples.Cohort(*size, kind), defaultdict(list)
        truth = measures_from_rates(
            sensitivity=Fraction(test[0]),
            specificity=Fraction(test[1]),
            prevalence=Fraction(cohort.prevalence),
        )
        for _ in range(COHORT_DRAWS):
            clusters, is_case, [positive] = cohort.draw(rng, (test,))
            found = clustered_measures(
                is_case=is_case, is_positive=positive, clusters=clusters, confidence=CONFIDENCE
            )
            warned = any(has_few_clusters(positive[at], clusters[at]) for at in (is_case, ~is_case))
            for name, value in vars(found).items():
                if value.estimate is not None:
                    outcomes[name].append((holds(value, getattr(truth, name).estimate), warned))
        for interval, names in MEASURES.items():
            for name in names:
                label = f"{cohort}, test {samples.as_text(test)}"
                label += f": `{name}`" if len(names) > 1 else ""
                scenarios[interval].append(Scenario.of(label, *zip(*outcomes[name], strict=True)))
    how = (
        f"{COHORT_DRAWS} cohorts a scenario: {COHORTS[0][0]} to {COHORTS[-1][0]} patients; a "
        "prevalence of 35%; sensitivity/specificity from 70% to 98%. " + samples.ABOUT_PATIENTS
    )
    left_out = "Samples in which the measure is 0/0, since the result then gives no figure"
    return [
        Coverage(interval, how, found, left_out=left_out, note=NOTE)
        for interval, found in scenarios.items()
    ]


def rows() -> list[Coverage]:
    return [*proportions(), *measures()]
