"""Regenerate the reference values with R, check every method, and write docs/validation.md.

Given the names of some parts, such as `agree_tables`, it prints their findings and writes nothing.
"""

import shutil
import sys
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from importlib.metadata import version

import page
import rscript
from findings import Agreement, Coverage

LEAST_COVERAGE = 0.94
AGREEMENTS = {
    "agree_tables": "2×2 tables",
    "agree_patients": "Patient data",
    "agree_studies": "Studies",
    "agree_decisions": "Decisions",
}
COVERAGES = {
    "coverage_tables": "One table, and one patient",
    "coverage_roc": "ROC curves",
    "coverage_model": "Prediction models",
    "coverage_compare": "Two tests",
    "coverage_corrections": "Corrections",
    "coverage_meta": "Meta-analysis",
}
# Defaults that are known to cover too seldom, and what a reader should make of that.
SHORTFALLS = {
    "Sensitivity and specificity at the best cut-off": (
        "These are the intervals for a fixed cut-off, and this one was chosen because it did well. "
        "They match the 2×2 table's, so they stay. The result says that they flatter the cut-off, "
        "and gives the corrected intervals beside them."
    ),
}


def findings(part: str) -> list[Agreement] | list[Coverage]:
    module = import_module(part)
    return list(module.agreements() if part in AGREEMENTS else module.rows())


def fault(found: Agreement | Coverage) -> str | None:
    if isinstance(found, Agreement):
        if found.passes:
            return None
        return f"{found.method} is {found.largest:.2g} from {found.oracle} at {found.worst_case}"
    if found.default and not found.mean >= LEAST_COVERAGE and found.interval not in SHORTFALLS:
        return f"{found.interval} covers {found.mean:.1%}"
    return None


def main(chosen: list[str]) -> int:
    parts = [*AGREEMENTS, *COVERAGES]
    if unknown := set(chosen) - set(parts):
        sys.exit(f"No part is called {', '.join(sorted(unknown))}. There are: {', '.join(parts)}.")
    if not shutil.which("Rscript"):
        sys.exit(f"This needs Rscript on PATH, with the packages {', '.join(rscript.PACKAGES)}.")
    versions = [*rscript.versions(), f"mpmath {version('mpmath')}"]
    results = {}
    with ProcessPoolExecutor() as pool:
        if not chosen:
            list(pool.map(rscript.run, sorted(rscript.ROOT.glob("tests/reference/make_*.R"))))
        for part, found in zip(chosen or parts, pool.map(findings, chosen or parts), strict=True):
            results[part] = found
            print(part, *(found if chosen else []), sep="\n", flush=True)
    if not chosen:
        text = page.write(
            agreements={
                (title, import_module(part).ABOUT): results[part]
                for part, title in AGREEMENTS.items()
            },
            coverages={title: results[part] for part, title in COVERAGES.items()},
            shortfalls=SHORTFALLS,
            least=LEAST_COVERAGE,
            versions=versions,
            packages=rscript.PACKAGES,
        )
        (rscript.ROOT / "docs/validation.md").write_text(text, encoding="utf-8")
    faults = [message for found in results.values() for each in found if (message := fault(each))]
    for message in faults:
        print("FAILED:", message, file=sys.stderr)
    return int(bool(faults))


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except rscript.RError as error:
        sys.exit(str(error))
