"""Time 10,000 2×2 tables from upload to answer, beside a loop over epiR's epi.tests.

Run with `python benchmarks/many_tables.py`. It needs Rscript with epiR.
"""

import random
import subprocess
import time

import httpx
from serving import running_server

ROWS = 10_000
R_ROWS = 200
IN_R = f"""
suppressMessages(library(epiR))
d <- read.csv(file("stdin"), nrows = {R_ROWS})
cat(system.time(for (i in seq_len(nrow(d))) epi.tests(unlist(d[i, 2:5])))[["elapsed"]])
"""


def main() -> None:
    draw = random.Random(1).randint
    rows = (
        f"T{n},{draw(20, 200)},{draw(0, 50)},{draw(0, 30)},{draw(50, 900)}" for n in range(ROWS)
    )
    content = "name,tp,fp,fn,tn\n" + "\n".join(rows)
    with running_server() as server:
        print(f"{ROWS:,} tables (target: 5 s)")
        for path in ("calculate.json", "calculate.csv", "calculate"):
            started = time.perf_counter()
            httpx.post(
                f"{server.address}/{path}", files={"file": content}, timeout=99
            ).raise_for_status()
            print(f"  /{path}: {time.perf_counter() - started:.1f} s")
    head = "\n".join(content.splitlines()[: R_ROWS + 1]) + "\n"
    seconds = float(subprocess.check_output(["Rscript", "-e", IN_R], input=head, text=True))
    print(f"  epi.tests, scaled up from {R_ROWS} rows: {seconds * ROWS / R_ROWS:.0f} s")


if __name__ == "__main__":
    main()
