"""Run every benchmark in turn, each beside its peer. Names on the command line choose some."""

import subprocess
import sys
from pathlib import Path

BENCHMARKS = (
    "table_maths",
    "roc_maths",
    "meta_fit",
    "meta_groups",
    "review_result",
    "model_fit",
    "answers",
    "slow_inputs",
    "request_rate",
    "page_speed",
    "slow_line",
    "large_upload",
    "scaling",
    "whole_study",
    "many_tables",
    "big_file",
    "whole_class",
    "load",
)


def main() -> None:
    failed = []
    for name in sys.argv[1:] or BENCHMARKS:
        print(f"\n== {name}", flush=True)
        script = Path(__file__).with_name(f"{name}.py")
        if subprocess.run([sys.executable, script], check=False).returncode:
            failed.append(name)
    raise SystemExit(f"\nThese failed: {', '.join(failed)}" if failed else 0)


if __name__ == "__main__":
    main()
