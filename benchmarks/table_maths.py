"""Time every measure of one table beside epiR's epi.tests. Needs Rscript and epiR.

Both sides report their best round in CPU time, and neither counts its start-up.
"""

import subprocess
import time
import timeit
from dataclasses import astuple
from pathlib import Path

from fourfold.stats.accuracy import measures_from_table
from fourfold.stats.proportions import ProportionMethod
from fourfold.stats.table import Table

ROUNDS, OUR_CALLS, EPIR_CALLS = 5, 1000, 50
FULL = Table(tp=85, fp=80, fn=15, tn=920)
ZERO_CELL = Table(tp=18, fp=0, fn=2, tn=30)
RUNS: list[tuple[str, Table, ProportionMethod, str]] = [
    ("Wilson", FULL, "wilson", "wilson"),
    ("Clopper-Pearson", FULL, "clopper-pearson", "exact"),
    # epiR has less to do here: it gives no score interval for a ratio.
    ("Wilson, zero cell", ZERO_CELL, "wilson", "wilson"),
]


def our_seconds(table: Table, method: ProportionMethod) -> float:
    rounds = timeit.repeat(
        lambda: measures_from_table(table, confidence=0.95, method=method, ratio_method="auto"),
        timer=time.process_time,
        repeat=ROUNDS,
        number=OUR_CALLS,
    )
    return min(rounds) / OUR_CALLS


def epir_seconds(table: Table, method: str) -> float:
    arguments = [Path(__file__).with_suffix(".R"), method, ROUNDS, EPIR_CALLS, *astuple(table)]
    return float(subprocess.check_output(["Rscript", *map(str, arguments)], text=True))


def main() -> None:
    print(f"{'':20}{'Fourfold':>12}{'epiR':>12}{'Ratio':>8}")
    for name, table, our_method, epir_method in RUNS:
        ours, theirs = our_seconds(table, our_method), epir_seconds(table, epir_method)
        print(f"{name:20}{ours * 1e3:9.3f} ms{theirs * 1e3:9.3f} ms{theirs / ours:7.0f}×")


if __name__ == "__main__":
    main()
