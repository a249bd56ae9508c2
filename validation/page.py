"""Write the findings as docs/validation.md."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from math import floor, log10

from findings import Agreement, Coverage

_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")

_OPENING = """\
# Validation

Fourfold's numbers are checked against independent implementations, and its intervals for how \
often they hold the truth. This checks the arithmetic of the [methods](methods.md). It is not \
a clinical validation.

{verdict}

One command writes this page and every figure on it. It ran with {versions}.

```sh
python3 run.py test                  # once, to install
.venv/bin/python validation/run.py   # needs R with {packages}
```

It also rewrites the values from R in `tests/reference/`. It fails if a difference passes its \
tolerance, or if a default interval's mean coverage is under {least:.0%} and is not listed under \
[Shortfalls](#shortfalls).

## Agreement

Differences are absolute, or relative where marked “rel.” Methods that are not listed have no \
counterpart in these packages, and `tests/` checks them by enumeration, simulation or a published \
example. They include the bootstrap, Kosinski's test, the sample size for an AUC, and the \
prediction limits, regions and I² of a meta-analysis.
"""

_COVERAGE = """\
## Coverage

Coverage is how often a 95% interval holds the true value: the mean over a set of scenarios, and \
the worst of them. A missing interval counts as a miss. Simulations are seeded, and their worst \
figure includes the simulation's own noise. The method's assumptions hold in every scenario. \
Intervals in italics are options, and the rest are defaults. `cutoffs`, `combine`, `network`, \
`cost` and `sample-size` give no confidence intervals of their own.
"""


def _small(value: float) -> str:
    if value == 0 or value >= 0.001:
        return f"{value:.2g}"
    power = floor(log10(float(f"{value:.0e}")))
    return f"{value / 10**power:.0f}×10{str(power).translate(_SUPERSCRIPT)}"


def _table(header: str, numbers: int, rows: Iterable[Sequence[str]]) -> str:
    words = header.count("|") + 1 - numbers
    lines = [f"| {header} |", "|" + "---|" * words + "--:|" * numbers]
    return "\n".join([*lines, *(f"| {' | '.join(row)} |" for row in rows)]) + "\n"


def _agreement(title: str, about: str, found: list[Agreement]) -> list[str]:
    rows = [
        (
            each.method,
            each.oracle,
            f"{each.cases:,}",
            _small(each.largest)
            + (" rel." if each.relative else "")
            + ("" if each.passes else " **fails**"),
            _small(each.tolerance),
        )
        for each in found
    ]
    header = "Method | Oracle | Cases | Largest difference | Tolerance"
    return [f"### {title}\n", f"{about}\n", _table(header, 3, rows)]


def _coverage(title: str, found: list[Coverage]) -> list[str]:
    parts = [f"### {title}\n"]
    for how, alike in groupby(found, lambda each: each.how):
        rows = [
            (
                each.interval if each.default else f"*{each.interval}*",
                f"{each.mean:.1%}",
                f"{each.worst:.1%}",
            )
            for each in alike
        ]
        parts += [f"{how}.\n", _table("Interval | Mean | Worst", 2, rows)]
    return parts


def write(
    *,
    agreements: dict[tuple[str, str], list[Agreement]],
    coverages: dict[str, list[Coverage]],
    shortfalls: dict[str, str],
    least: float,
    versions: list[str],
    packages: Sequence[str],
) -> str:
    """`agreements` is keyed by title and description. `shortfalls` says why each falls short."""
    checks = [each for found in agreements.values() for each in found]
    defaults = [each for found in coverages.values() for each in found if each.default]
    short = [each for each in defaults if each.mean < least]
    verdict = (
        f"**{sum(each.passes for each in checks)} of {len(checks)} comparisons are within "
        f"tolerance, over {sum(each.cases for each in checks):,} cases. "
        f"{len(defaults) - len(short)} of {len(defaults)} default intervals have a mean coverage "
        f"of {least:.0%} or more.**"
    )
    parts = [
        _OPENING.format(
            verdict=verdict, versions=", ".join(versions), packages=", ".join(packages), least=least
        )
    ]
    for (title, about), found in agreements.items():
        parts += _agreement(title, about, found)
    parts.append(_COVERAGE)
    for title, covered in coverages.items():
        parts += _coverage(title, covered)
    reasons = [
        f"- **{each.interval}, {each.mean:.1%}.** {shortfalls.get(each.interval, 'Unexplained.')}"
        for each in short
    ]
    parts += ["## Shortfalls\n", "\n".join(reasons or ["None."]) + "\n"]
    return "\n".join(parts)
