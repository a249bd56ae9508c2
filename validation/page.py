"""Write the findings as docs/validation.md."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from math import floor, log10

from findings import Agreement, Coverage
from judgement import LEAST_MEAN, LEAST_UNWARNED, MOST_SILENT, dips, is_short, worst_case_fault

_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")

_OPENING = """\
# Validation

Fourfold's numbers are checked against independent implementations, and its intervals for how \
often they hold the truth. This checks the arithmetic of the [methods](methods.md). It is not \
a clinical validation.

{verdict}

One command writes this page and every figure on it. Run `python3 run.py test` once to install, \
and have R with {packages}. It last ran with {versions}.

```sh
.venv/bin/python validation/run.py
```

It also rewrites the values from R in `tests/reference/`. It fails if a difference passes its \
tolerance, or if a default 95% interval:

- covers under {floor:.0%} in a scenario, and its result has no [warning](#warnings) for that;
- misses with no warning in over {silent:.0%} of the samples of any scenario; or
- covers under {least:.0%} on average, with no reason given under [Shortfalls](#shortfalls).

## Agreement

Differences are absolute, or relative where marked “rel.” Methods that are not listed have no \
counterpart in these packages, and `tests/` checks them by enumeration, simulation or a published \
example. They include the bootstrap, Kosinski's test, the sample size for an AUC, and the \
prediction limits, regions and I² of a meta-analysis.
"""

_COVERAGE = """\
## Coverage

Coverage is how often a 95% interval holds the true value. Each row gives the mean over its \
scenarios, and the lowest, whose scenario is named. Many scenarios are chosen to be hard. An \
estimate with no interval counts as a miss, and anything left out is stated. Simulations are \
seeded, and their lowest figure includes their own noise. Defaults are in bold, and options in \
italics.
"""

_SIZES = """\
## P values

A test's size is how often it gives p < 0.05 where there is no true difference, which should be 5% \
or less. The run fails if a test in bold has a mean over {mean:.0%}, or any scenario over \
{most:.0%}, unless its result warns of that. Those in italics show what ignoring clusters would do.
"""

_WARNINGS = """\
## Warnings

These defaults cover under {floor:.0%} in some scenario. A result cannot know the truth, so it \
warns from the data, with the note named here. “Unwarned” is how often the interval missed and no \
warning showed, in the scenario where that was commonest.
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


def _share(value: float) -> str:
    """A figure just short of a bar must not look as if it met it."""
    for places in (1, 2, 3):
        text = f"{value:.{places}%}"
        bars = (LEAST_MEAN, LEAST_UNWARNED, MOST_SILENT)
        if all(value == bar or text != f"{bar:.{places}%}" for bar in bars):
            break
    return text


def _sentence(text: str) -> str:
    return f"{text.removesuffix('.')}."


def _left_out(found: list[Coverage]) -> str:
    filters: dict[str, list[str]] = {}
    for each in found:
        for text in each.left_out.splitlines():
            filters.setdefault(text, []).append(each.interval)
    stated = [
        f"Left out{'' if len(names) == len(found) else ' of ' + '; '.join(names)}: "
        + _sentence(text[0].lower() + text[1:])
        for text, names in filters.items()
    ]
    return " ".join(stated) or "Nothing is left out."


def _named(found: Coverage) -> str:
    mark = "**" if found.default else "*"
    return f"{mark}{found.interval}{mark} ({found.lowest.name})"


def _coverage(title: str, found: list[Coverage]) -> list[str]:
    parts = [f"### {title}\n"]
    for how, group in groupby(found, lambda each: each.how):
        alike = list(group)
        rows = [(_named(each), _share(each.mean), _share(each.lowest.covered)) for each in alike]
        table = _table("Interval (lowest scenario) | Mean | Lowest", 2, rows)
        parts += [f"{_sentence(how)} {_left_out(alike)}\n", table]
    return parts


def _sizes(found: Sequence[Coverage]) -> list[str]:
    parts = [_SIZES.format(mean=1 - LEAST_MEAN, most=1 - LEAST_UNWARNED)] if found else []
    for how, group in groupby(found, lambda each: each.how):
        rows = [
            (_named(each), f"{1 - each.mean:.1%}", f"{1 - each.lowest.covered:.1%}")
            for each in group
        ]
        parts += [
            f"{_sentence(how)}\n",
            _table("Test (highest scenario) | Mean | Highest", 2, rows),
        ]
    return parts


def _warnings(coverages: dict[str, list[Coverage]]) -> list[str]:
    parts = [_WARNINGS.format(floor=LEAST_UNWARNED)]
    for title, found in coverages.items():
        rows = [
            (
                f"{each.interval}: {f'`{each.note}`' if each.note else 'no note'}",
                _share(each.lowest.covered),
                _share(each.most_silent.silent) + (" **fails**" if worst_case_fault(each) else ""),
            )
            for each in found
            if each.default and (dips(each) or worst_case_fault(each))
        ]
        parts += [_table(f"{title} | Lowest | Unwarned", 2, rows)] if rows else []
    return parts if len(parts) > 1 else ["## Warnings\n", "No default needs one.\n"]


def _verdict(checks: list[Agreement], defaults: list[Coverage]) -> str:
    weak = [each for each in defaults if dips(each)]
    lowest = min(defaults, key=lambda each: each.lowest.covered)
    failing = sum(bool(worst_case_fault(each)) for each in defaults)
    lines = [
        (
            f"**{sum(each.passes for each in checks)} of {len(checks)} comparisons are within "
            f"tolerance**, over {sum(each.cases for each in checks):,} cases."
        ),
        (
            f"**{sum(not is_short(each) for each in defaults)} of {len(defaults)} default "
            f"intervals cover {LEAST_MEAN:.0%} or more on average.**"
        ),
        (
            f"**{len(defaults) - len(weak)} of {len(defaults)} cover {LEAST_UNWARNED:.0%} or more "
            f"in every scenario.** The lowest is {_share(lowest.lowest.covered)}: "
            f"{lowest.interval} ({lowest.lowest.name})."
        ),
    ]
    if failing:
        lines.append(f"**The worst case fails for {failing}**: see [Warnings](#warnings).")
    elif weak:
        silent = max(each.most_silent.silent for each in defaults)
        lines.append(
            f"Each that falls lower carries a [warning](#warnings). No default misses unwarned in "
            f"over {_share(silent)} of a scenario's samples."
        )
    return "\n".join(f"- {line}" for line in lines)


def write(
    *,
    agreements: dict[tuple[str, str], list[Agreement]],
    coverages: dict[str, list[Coverage]],
    shortfalls: dict[str, dict[str, str]],
    versions: list[str],
    packages: Sequence[str],
    sizes: Sequence[Coverage] = (),
) -> str:
    """`agreements` is keyed by title and description; `shortfalls` by title, then by interval."""
    checks = [each for found in agreements.values() for each in found]
    defaults = [each for found in coverages.values() for each in found if each.default]
    parts = [
        _OPENING.format(
            verdict=_verdict(checks, defaults),
            versions=", ".join(versions),
            packages=", ".join(packages),
            least=LEAST_MEAN,
            floor=LEAST_UNWARNED,
            silent=MOST_SILENT,
        )
    ]
    for (title, about), found in agreements.items():
        parts += _agreement(title, about, found)
    parts.append(_COVERAGE)
    for title, covered in coverages.items():
        parts += _coverage(title, covered)
    parts += _sizes(sizes)
    reasons = [
        f"- **{each.interval}, {_share(each.mean)}.** "
        + shortfalls.get(title, {}).get(each.interval, "Unexplained.")
        for title, covered in coverages.items()
        for each in covered
        if each.default and is_short(each)
    ]
    parts += [*_warnings(coverages), "## Shortfalls\n", "\n".join(reasons or ["None."]) + "\n"]
    return "\n".join(parts)
