"""What ten times the rows cost, in time and in memory.

Run with `python benchmarks/scaling.py`. It needs Linux.
"""

from large_upload import synthetic_csv, upload
from serving import running_server

ROUNDS = 5


def cost(rows: int) -> tuple[float, float]:
    """The quickest of a few uploads, and the peak memory over what a tiny job needs."""
    content = synthetic_csv(rows)
    with running_server() as server:
        upload(server.address, synthetic_csv(8000))
        base = server.megabytes()
        seconds = min(upload(server.address, content)[0] for _ in range(ROUNDS))
        return seconds, server.megabytes("VmHWM") - base


def main() -> None:
    (few_seconds, few_memory), (seconds, memory) = cost(100_000), cost(1_000_000)
    print("From 100,000 rows to 1,000,000, for roc (target: at most 12×)")
    print(f"  time: {few_seconds:.2f} s to {seconds:.2f} s, {seconds / few_seconds:.1f}×")
    print(f"  added memory: {few_memory:.0f} MB to {memory:.0f} MB, {memory / few_memory:.1f}×")


if __name__ == "__main__":
    main()
