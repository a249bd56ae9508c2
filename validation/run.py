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
from judgement import fault

AGREEMENTS = {
    "agree_tables": "2×2 tables",
    "agree_patients": "Patient data",
    "agree_published": "Published limits",
    "agree_models": "Cross-validation",
    "agree_studies": "Studies",
    "agree_reviews": "Groups of studies, and surveys",
    "agree_clusters": "Clusters and subgroups",
    "agree_readers": "Readers",
    "agree_decisions": "Decisions",
}
COVERAGES = {
    "coverage_tables": "One table, and one patient",
    "coverage_published": "From published limits",
    "coverage_roc": "ROC curves",
    "coverage_model": "Prediction models",
    "coverage_compare": "Two tests",
    "coverage_clusters": "Several rows for a patient",
    "coverage_cluster_pairs": "Differences, with several rows for a patient",
    "coverage_readers": "Two readers",
    "coverage_many_readers": "More readers",
    "coverage_corrections": "Corrections",
    "coverage_meta": "Meta-analysis",
    "coverage_groups": "Groups of studies",
    "coverage_survey": "Surveys",
}
# A test that lets a true null stand has covered it, so these are judged as intervals are.
SIZES = ("size_clusters", "size_groups")


def findings(part: str) -> list[Agreement] | list[Coverage]:
    module = import_module(part)
    return list(module.agreements() if part in AGREEMENTS else module.rows())


def shortfalls(part: str) -> dict[str, str]:
    """Why some of this part's defaults cover too seldom on average, by interval."""
    return getattr(import_module(part), "SHORTFALLS", {})


def in_brief(found: Agreement | Coverage) -> str:
    if isinstance(found, Agreement):
        return str(found)
    return (
        f"{found.interval}: mean {found.mean:.1%}; lowest {found.lowest.covered:.1%} "
        f"({found.lowest.name}); unwarned misses up to {found.most_silent.silent:.1%}"
    )


def main(chosen: list[str]) -> int:
    parts = [*AGREEMENTS, *COVERAGES, *SIZES]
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
            print(part, *map(in_brief, found if chosen else []), sep="\n", flush=True)
    if not chosen:
        text = page.write(
            agreements={
                (title, import_module(part).ABOUT): results[part]
                for part, title in AGREEMENTS.items()
            },
            coverages={title: results[part] for part, title in COVERAGES.items()},
            shortfalls={title: shortfalls(part) for part, title in COVERAGES.items()},
            sizes=[found for part in SIZES for found in results[part]],
            versions=versions,
            packages=rscript.PACKAGES,
        )
        (rscript.ROOT / "docs/validation.md").write_text(text, encoding="utf-8")
    faults = [
        message
        for part, found in results.items()
        for each in found
        if (message := fault(each, shortfalls(part)))
    ]
    for message in faults:
        print("FAILED:", message, file=sys.stderr)
    return int(bool(faults))


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except rscript.RError as error:
        sys.exit(str(error))
