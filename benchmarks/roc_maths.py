"""Time the AUC and the cut-off's bootstrap beside pROC, on the same scores. Needs Rscript and pROC.

Both sides start from raw scores in memory, and report their best round in CPU time.
"""

import subprocess
import tempfile
import time
import timeit
from collections.abc import Callable
from pathlib import Path

import numpy as np

from fourfold.stats.auc import auc
from fourfold.stats.best_cutoff import Criterion
from fourfold.stats.cutoff_bootstrap import bootstrap_cutoff
from fourfold.stats.roc import Floats, curve_of

ROUNDS, RESAMPLES, PREVALENCE = 3, 1000, 0.3

Limits = tuple[float | None, float | None]


def auc_limits(cases: Floats, controls: Floats) -> Limits:
    area = auc(curve_of(cases=cases, controls=controls), confidence=0.95, method="wald").measure
    return area.lower, area.upper


def cutoff_limits(cases: Floats, controls: Floats) -> Limits:
    curve = curve_of(cases=cases, controls=controls)
    found = bootstrap_cutoff(curve, Criterion("youden"), resamples=RESAMPLES, confidence=0.95)
    if found is None:
        return None, None
    return curve.values[found.lower_index], curve.values[found.upper_index]


def compare(name: str, task: str, rows: int, work: Callable[[Floats, Floats], Limits]) -> None:
    random, size = np.random.default_rng(1), round(rows * PREVALENCE)
    cases, controls = random.normal(1.2, 1, size), random.normal(0, 1, rows - size)
    ours = min(
        timeit.repeat(
            lambda: work(cases, controls), timer=time.process_time, repeat=ROUNDS, number=1
        )
    )
    with tempfile.TemporaryDirectory() as folder:
        scores = Path(folder) / "scores"
        np.concatenate([cases, controls]).tofile(scores)
        arguments = [Path(__file__).with_suffix(".R"), task, ROUNDS, size, RESAMPLES, scores]
        printed = subprocess.check_output(["Rscript", *map(str, arguments)], text=True)
    theirs, *their_limits = map(float, printed.split())

    print(f"{name}: {theirs / ours:.0f}× as fast")
    for tool, seconds, (lower, upper) in [
        ("Fourfold", ours, work(cases, controls)),
        ("pROC", theirs, their_limits),
    ]:
        print(f"  {tool:10}{seconds * 1e3:7.0f} ms   95% limits {lower:.6f} to {upper:.6f}")


def main() -> None:
    compare("AUC with DeLong's interval, 1,000,000 values", "auc", 1_000_000, auc_limits)
    compare("Youden's cut-off, 1,000 resamples of 1,000 rows", "bootstrap", 1000, cutoff_limits)


if __name__ == "__main__":
    main()
