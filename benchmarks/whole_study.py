"""Time five tests in 100,000 rows from upload to result, beside R's read.csv with epiR.

R does less: each test's measures, and McNemar's test of each pair. Needs Rscript with epiR.
"""

import subprocess
import tempfile
import time
from pathlib import Path

import httpx
import numpy as np
from serving import running_server

ROWS, ROUNDS = 100_000, 5
FIELDS = {
    "truth": "disease",
    "positive_when": ["strip = pos", "scan = pos", "crp >= 20", "ferritin < 30", "score >= 3"],
    "negative_when": ["scan = neg"],
}
IN_R = """
suppressMessages(library(epiR))
seconds <- system.time({
  d <- read.csv(commandArgs(TRUE)[1])
  scan <- c(pos = TRUE, neg = FALSE)[d$scan]
  tests <- lapply(list(d$strip == "pos", scan, d$crp >= 20, d$ferritin < 30, d$score >= 3),
                  factor, c(TRUE, FALSE))
  ill <- factor(d$disease, c("yes", "no"))
  found <- lapply(tests, function(test) epi.tests(table(test, ill), method = "wilson"))
  for (pair in combn(5, 2, simplify = FALSE)) for (group in levels(ill))
    mcnemar.test(tests[[pair[1]]][ill == group], tests[[pair[2]]][ill == group])
})[["elapsed"]]
cat(seconds, format(subset(found[[2]]$detail, statistic == "se")$lower, digits = 15))
"""


def synthetic_csv(rows: int) -> bytes:
    """Two rows for each patient."""
    random = np.random.default_rng(1)
    ill = random.random(rows) < 0.3
    strip, scan, crp, ferritin, score = random.normal(2 * ill - 1, 1, (5, rows))
    columns = {
        "patient": np.char.add("P", (np.arange(rows) // 2).astype(str)),
        "site": random.choice(["north", "south", "west"], rows),
        "disease": np.where(ill, "yes", "no"),
        "strip": np.where(strip > 0, "pos", "neg"),
        "scan": np.select([scan > 0.1, scan < -0.1], ["pos", "neg"], "unclear"),
        "crp": (20 * np.exp(crp)).round(1),
        "ferritin": (30 * np.exp(-ferritin)).round(1),
        "score": np.clip(score + 3, 0, 5).astype(int),
    }
    lines = map(
        ",".join, zip(*(each.astype(str).tolist() for each in columns.values()), strict=True)
    )
    return "\n".join([",".join(columns), *lines]).encode()


def upload(address: str, content: bytes, **more: str) -> tuple[float, float]:
    """The quickest of a few rounds, and the lower limit of the scan's sensitivity."""
    times = []
    for _ in range(ROUNDS):
        started = time.perf_counter()
        response = httpx.post(
            f"{address}/study.json", data=FIELDS | more, files={"file": content}, timeout=200
        )
        times.append(time.perf_counter() - started)
    scan = response.raise_for_status().json()["tests"][1]
    return min(times), scan["measures"]["sensitivity"]["lower"]


def main() -> None:
    few, many = synthetic_csv(ROWS), synthetic_csv(10 * ROWS)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "rows.csv")
        path.write_bytes(few)
        runs = [subprocess.check_output(["Rscript", "-e", IN_R, path]).split() for _ in range(3)]
    in_r, their_limit = min(float(seconds) for seconds, _ in runs), float(runs[0][1])
    print(f"{ROWS:,} rows, five tests. read.csv and epiR, without R's start-up: {in_r:.2f} s")
    with running_server() as server:
        for more in ({}, {"cluster": "patient", "group": "site"}):
            (seconds, limit), (longer, _) = (
                upload(server.address, content, **more) for content in (few, many)
            )
            print("With clusters and subgroups" if more else "Upload to result", end=": ")
            print(f"{seconds:.2f} s (target 1 s)")
            print(f"  ten times the rows: {longer:.2f} s, {longer / seconds:.1f}× (target 12×)")
            if not more:
                gap = abs(limit - their_limit)
                print(f"  {in_r / seconds:.1f}× as fast as R; a limit differs by {gap:.0e}")


if __name__ == "__main__":
    main()
