"""Coverage of the intervals for agreement between three or more readers."""

from collections import defaultdict
from itertools import product
from math import sqrt

import numpy as np
from scipy.special import stdtrit

from coverage_readers import (
    CONFIDENCE,
    DRAWS,
    HOW,
    LEFT_OUT,
    NOTE,
    RELIABILITIES,
    SCALES,
    SUBJECTS,
    category_chances,
    gather,
    joint_chances,
    record,
    true_values,
)
from findings import Coverage, Scenario, holds
from fourfold.stats.disagreement import Disagreement, of_counts
from fourfold.stats.estimate import Estimate
from fourfold.stats.readers import many_readers

PANELS = {"3 readers": (3, 3), "2 to 8 readers": (2, 8)}
SHORTFALLS = {
    "Fleiss' kappa": (
        "A sample in which readers never agreed on a rare category shows too little variance. The "
        "result warns where a category is that rare."
    ),
}


def _wald(found: Disagreement) -> Estimate:
    """The coefficient ± t standard errors, as in irrCAC."""
    freedom = found.subjects - 1
    margin = -stdtrit(freedom, (1 - CONFIDENCE) / 2) * sqrt(found.spread / freedom) / found.chance
    return Estimate(found.coefficient, found.coefficient - margin, found.coefficient + margin)


def many() -> dict[str, list[Scenario]]:
    rng, scenarios = np.random.default_rng(8), defaultdict(list)
    intervals = {
        "kappa": "Fleiss' kappa",
        "wald_kappa": "Fleiss' kappa ± t·SE",
        **dict.fromkeys(("ac1", "ac2"), "AC1, AC2: more readers"),
        "wald_gwet": "AC1, AC2 ± t·SE",
        **dict.fromkeys(("percent_agreement", "weighted_agreement"), "Agreement: more readers"),
    }
    for subjects, scale, reliability, panel in product(SUBJECTS, SCALES, RELIABILITIES, PANELS):
        (shares, weights), outcomes = SCALES[scale], defaultdict(list)
        truths = true_values(joint_chances(shares, reliability, 0), weights)
        for _ in range(DRAWS):
            chances = category_chances(rng.standard_normal(subjects), shares, reliability)
            counts = rng.multinomial(rng.integers(*PANELS[panel], subjects, endpoint=True), chances)
            found = many_readers(counts, weights=weights, confidence=CONFIDENCE)
            record(outcomes, found, truths)
            kappa, gwet = of_counts(counts, weights)
            outcomes["wald_gwet"].append((holds(_wald(gwet), truths["ac2"]), False))
            if found.kappa.estimate is not None:
                outcomes["wald_kappa"].append((holds(_wald(kappa), truths["kappa"]), False))
        label = f"{subjects} subjects, {panel}, {scale}, kappa {truths['kappa']:.2f}"
        gather(scenarios, outcomes, intervals, label)
    return scenarios


def rows() -> list[Coverage]:
    how = f"{HOW}; 3 readers, or 2 to 8 for each subject. The rows in italics are irrCAC's method"
    return [
        Coverage(name, how, found, left_out=LEFT_OUT, note=NOTE, default="±" not in name)
        for name, found in many().items()
    ]
