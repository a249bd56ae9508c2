"""Time a review in three groups beside the four fits that lme4's glmer needs for its three tests.

Needs Rscript and lme4. Both sides report their best round in CPU time, without their start-up.
"""

import subprocess
import time
import timeit
from functools import partial
from pathlib import Path

import numpy as np
from scipy.special import expit

from fourfold.calculators.meta import CALCULATOR
from fourfold.calculators.meta.inputs import MetaInputs
from fourfold.stats.group_pooling import GroupedStudy, pool_groups
from fourfold.stats.table import Table

ROUNDS, STUDIES = 5, 60
MEANS = np.array([[1.7, 2.2], [2.1, 2.0], [1.5, 2.6]])
# The most people with the condition in one study, and whether each study is in every group.
RUNS = {"Subgroups": (150, False), "Small studies": (20, False), "Three tests each": (150, True)}


def review(rng: np.random.Generator, most: int, is_shared: bool) -> np.ndarray:
    """A row's study, group, TP, FP, FN and TN."""
    study = np.repeat(np.arange(STUDIES), 3 if is_shared else 1)
    group = np.arange(len(study)) % 3
    effects = rng.multivariate_normal([0, 0], [[0.5, -0.2], [-0.2, 0.6]], STUDIES)
    sizes = (rng.integers(most // 4, most, (STUDIES, 2)) * [1, 3])[study]
    right = rng.binomial(sizes, expit(MEANS[group] + effects[study]))
    (tp, tn), (fn, fp) = right.T, (sizes - right).T
    return np.c_[study, group, tp, fp, fn, tn]


def best(work: object) -> float:
    return min(timeit.repeat(work, timer=time.process_time, repeat=ROUNDS, number=1))


def main() -> None:
    rng = np.random.default_rng(1)
    print(f"{'':18}{'Four fits':>12}{'Whole result':>14}{'glmer':>10}{'Ratio':>8}{'χ² apart':>10}")
    for name, design in RUNS.items():
        rows = review(rng, *design).tolist()
        studies = [
            GroupedStudy(Table(tp=tp, fp=fp, fn=fn, tn=tn), study, group)
            for study, group, tp, fp, fn, tn in rows
        ]
        fit = partial(pool_groups, studies, confidence=0.95, pooled_method="t", method="wilson")
        data = "study,kind,tp,fp,fn,tn\n" + "\n".join(",".join(map(str, row)) for row in rows)
        ours = best(fit)
        whole = best(lambda data=data: CALCULATOR.compute(MetaInputs(data=data, group="kind")))
        arguments = [Path(__file__).with_suffix(".R"), ROUNDS, *np.ravel(rows)]
        output = subprocess.check_output(
            ["Rscript", *map(str, arguments)], text=True, stderr=subprocess.DEVNULL
        )
        theirs, *statistics = map(float, output.split())
        found = [test.statistic for test in vars(fit().joint.tests).values()]
        apart = np.abs(np.subtract(found, statistics)).max()
        print(
            f"{name:18}{ours * 1e3:9.0f} ms{whole * 1e3:11.0f} ms{theirs * 1e3:7.0f} ms"
            f"{theirs / ours:7.1f}×{apart:10.3f}"
        )


if __name__ == "__main__":
    main()
