"""Time a million-row CSV from upload to result, beside R's read.csv with pROC.

Run with `python benchmarks/large_upload.py`. It needs Rscript with pROC, and Linux.
"""

import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import httpx
import numpy as np
from serving import running_server

ROWS = 1_000_000
ROUNDS = 3
IN_R = """
suppressMessages(library(pROC))
seconds <- system.time({
  d <- read.csv(commandArgs(TRUE)[1])
  curve <- roc(d$disease, d$marker, levels = c("no", "yes"), direction = "<")
  limits <- ci.auc(curve)
  best <- coords(curve, "best")
})[["elapsed"]]
cat(seconds, format(limits[2], digits = 15))
"""


def synthetic_csv(rows: int) -> bytes:
    random = np.random.default_rng(1)
    is_case = random.random(rows) < 0.3
    marker = random.normal(is_case, 1)
    pairs = enumerate(zip(is_case.tolist(), marker.tolist(), strict=True), 1)
    lines = (f"{row},{'yes' if case else 'no'},{value:.6f}\n" for row, (case, value) in pairs)
    return ("id,disease,marker\n" + "".join(lines)).encode()


def upload(address: str, content: bytes) -> tuple[float, float]:
    """Give the seconds from the first byte sent to the whole answer, and the AUC."""
    fields = {"truth": "disease", "marker": "marker", "resamples": "0"}
    started = time.perf_counter()
    response = httpx.post(f"{address}/roc.json", data=fields, files={"file": content}, timeout=200)
    seconds = time.perf_counter() - started
    return seconds, response.raise_for_status().json()["markers"][0]["auc"]["estimate"]


def main() -> None:
    content = synthetic_csv(ROWS)
    with running_server(warm=False) as server:
        cold, auc = upload(server.address, content)
        warm = statistics.median(upload(server.address, content)[0] for _ in range(ROUNDS))
        peak = server.megabytes("VmHWM")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "rows.csv")
        path.write_bytes(content)
        runs = [
            subprocess.check_output(["Rscript", "-e", IN_R, path], text=True).split()
            for _ in range(ROUNDS)
        ]
    in_r = statistics.median(float(seconds) for seconds, _ in runs)
    gap = abs(auc - float(runs[0][1]))
    print(f"{ROWS:,} rows, {len(content) / 1e6:.0f} MB; the AUCs differ by {gap:.0e}")
    print(f"read.csv and pROC, without R's start-up: {in_r:.2f} s")
    print(f"Upload to result: {warm:.2f} s, {in_r / warm:.1f}× faster (target 2×)")
    print(f"The same just after the start: {cold:.2f} s, {in_r / cold:.1f}× faster")
    print(f"Peak memory of the server and its workers: {peak:.0f} MB (target 500)")


if __name__ == "__main__":
    main()
