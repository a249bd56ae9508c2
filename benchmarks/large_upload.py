"""Time a million-row CSV from upload to result, beside R's read.csv with pROC.

Run with `python benchmarks/large_upload.py`. It needs Rscript with pROC, and Linux.
Each round runs R, and then fresh servers of the baseline release and of today's code.
"""

import statistics
import subprocess
import tempfile
import time
from collections import defaultdict
from pathlib import Path

import httpx
import numpy as np
from baseline import versions
from serving import running_server

ROWS = 1_000_000
ROUNDS = 3
TARGET = 6
FIELDS = {"truth": "disease", "marker": "marker", "resamples": "0"}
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


def timed_post(url: str, content: bytes, headers: dict[str, str]) -> tuple[float, httpx.Response]:
    """The seconds run from the first byte sent to the whole answer."""
    with httpx.Client(timeout=200) as client:
        started = time.perf_counter()
        response = client.post(url, data=FIELDS, files={"file": content}, headers=headers)
        return time.perf_counter() - started, response.raise_for_status()


def upload(address: str, content: bytes) -> tuple[float, float]:
    """Give the seconds, and the AUC."""
    seconds, response = timed_post(f"{address}/roc.json", content, {})
    return seconds, response.json()["markers"][0]["auc"]["estimate"]


def in_r(content: bytes) -> tuple[float, float]:
    """Give the seconds without R's start-up, and the AUC."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "rows.csv")
        path.write_bytes(content)
        seconds, auc = subprocess.check_output(["Rscript", "-e", IN_R, path], text=True).split()
    return float(seconds), float(auc)


def one_round(content: bytes, environment: dict[str, str]) -> tuple[dict[str, float], float, float]:
    """Give the seconds for each kind of request, the AUC, and the peak memory in MB."""
    seconds = {}
    with running_server(**environment) as server:
        seconds["The first request to a ready server"], auc = upload(server.address, content)
        seconds["Later requests"] = statistics.median(
            upload(server.address, content)[0] for _ in range(3)
        )
        peak = server.megabytes("VmHWM")
    with running_server(**environment) as server:
        seconds["The page's own request, as the first"], _ = timed_post(
            f"{server.address}/roc", content, {"HX-Request": "true", "Fourfold-Extract": "1"}
        )
    launched = time.perf_counter()
    with running_server(warm=False, **environment) as server:
        seconds["The first request, as soon as the server answers"], _ = upload(
            server.address, content
        )
        seconds["The same, counted from the server's launch"] = time.perf_counter() - launched
    return seconds, auc, peak


def main() -> None:
    content = synthetic_csv(ROWS)
    r_times, gaps = [], []
    times, peaks = defaultdict(lambda: defaultdict(list)), defaultdict(list)
    with versions() as environments:
        for _ in range(ROUNDS):
            r_seconds, r_auc = in_r(content)
            r_times.append(r_seconds)
            for label, environment in environments.items():
                seconds, auc, peak = one_round(content, environment)
                gaps.append(abs(auc - r_auc))
                peaks[label].append(peak)
                for request, taken in seconds.items():
                    times[request][label].append(taken)
    peer = statistics.median(r_times)
    print(f"{ROWS:,} rows, {len(content) / 1e6:.0f} MB; the AUCs differ by {max(gaps):.0e}")
    print(f"read.csv and pROC, without R's start-up: {peer:.2f} s")
    print(f"Medians of {ROUNDS} fresh servers. The target for the first request is {TARGET}×.")
    for request, by_version in times.items():
        print(request)
        for label, each in by_version.items():
            median = statistics.median(each)
            print(f"  {label:8} {median:.2f} s, {peer / median:.1f}× as fast as R")
    print("Peak memory of the server and its workers")
    for label, each in peaks.items():
        print(f"  {label:8} {statistics.median(each):.0f} MB")


if __name__ == "__main__":
    main()
