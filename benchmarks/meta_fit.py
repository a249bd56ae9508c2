"""Time the bivariate fit beside lme4's glmer, on the same studies. Needs Rscript and lme4.

Both sides report their best round in CPU time, and neither counts its start-up.
"""

import subprocess
import time
import timeit
from functools import partial
from pathlib import Path

import numpy as np
from scipy.special import expit

from fourfold.stats.binomials import Binomials
from fourfold.stats.bivariate import fit_bivariate

ROUNDS = 5
# Studies, and the most people with the condition in one. Small studies have zero cells.
RUNS = [(30, 150), (30, 20), (10, 150), (1000, 150)]


def main() -> None:
    rng = np.random.default_rng(1)
    print(f"{'Studies':>8}{'Cases':>7}{'Fourfold':>12}{'glmer':>12}{'Ratio':>8}{'Apart by':>10}")
    for studies, most in RUNS:
        logits = rng.multivariate_normal([1.7, 2.2], [[0.5, -0.2], [-0.2, 0.6]], studies)
        sizes = rng.integers(most // 4, most, (studies, 2)) * [1, 3]
        right = rng.binomial(sizes, expit(logits))
        (tp, tn), (fn, fp) = right.T, (sizes - right).T
        fit = partial(fit_bivariate, Binomials(tp, fn), Binomials(tn, fp))
        if (found := fit()) is None:
            raise SystemExit(f"The fit of {studies} studies did not converge.")
        ours = min(timeit.repeat(fit, timer=time.process_time, repeat=ROUNDS, number=1))
        arguments = [Path(__file__).with_suffix(".R"), ROUNDS, *np.c_[tp, fp, fn, tn].ravel()]
        output = subprocess.check_output(["Rscript", *map(str, arguments)], text=True)
        theirs, *means = map(float, output.split())
        apart = np.abs(expit(found.mean) - expit(means)).max()
        print(
            f"{studies:8}{most:7}{ours * 1e3:9.0f} ms{theirs * 1e3:9.0f} ms"
            f"{theirs / ours:7.1f}×{apart:10.5f}"
        )


if __name__ == "__main__":
    main()
