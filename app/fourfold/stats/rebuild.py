"""Rebuild a 2×2 table from the rounded percentages and the total that a paper prints."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from heapq import merge

from fourfold.stats.table import Table

MOST_TABLES_COUNTED = 1000
MOST_CASE_COUNTS_TRIED = 10_000


@dataclass(frozen=True)
class Rebuilt:
    """The nearest table, and how many tables fit the figures.

    `table` is one of those that fit, unless `fitting` is 0. With `more`, the
    search stopped early, and `fitting` means "at least".
    """

    table: Table
    fitting: int
    more: bool


@dataclass(frozen=True)
class Rounded:
    """A printed proportion: `units` out of `scale`, give or take half a unit."""

    units: int
    scale: int

    @classmethod
    def from_percent(cls, percent: Decimal) -> "Rounded":
        if not percent.is_finite() or not 0 <= percent <= 100:
            raise ValueError(f"a percentage must be from 0 to 100, not {percent}")
        places = max(0, -int(percent.as_tuple().exponent))
        above, below = percent.as_integer_ratio()
        return cls(units=above * 10**places // below, scale=100 * 10**places)

    def nearest(self, total: int) -> int:
        return (2 * self.units * total + self.scale) // (2 * self.scale)

    def counts(self, total: int) -> range:
        """List the counts out of `total` that could have been printed as this figure.

        An exact half fits both its neighbours, since software rounds it either way.
        """
        least = -(-(2 * self.units - 1) * total // (2 * self.scale))
        most = (2 * self.units + 1) * total // (2 * self.scale)
        return range(max(least, 0), min(most, total) + 1)


def rebuild_table(
    *, sensitivity_pct: Decimal, specificity_pct: Decimal, prevalence_pct: Decimal, total: int
) -> Rebuilt:
    """Find the whole-number table nearest the figures, each as precise as it was typed.

    The number of cases is the nearest to the prevalence that lets a table fit; true
    positives and true negatives are then the nearest to their percentages.
    """
    if total < 1:
        raise ValueError(f"the total must be at least 1, not {total}")
    sensitivity = Rounded.from_percent(sensitivity_pct)
    specificity = Rounded.from_percent(specificity_pct)
    prevalence = Rounded.from_percent(prevalence_pct)

    chosen, fitting, more = prevalence.nearest(total), 0, False
    for tried, cases in enumerate(_case_counts_nearest_first(prevalence, total)):
        if tried == MOST_CASE_COUNTS_TRIED:
            more = True
            break
        found = len(sensitivity.counts(cases)) * len(specificity.counts(total - cases))
        if found and not fitting:
            chosen = cases
        fitting += found
        if fitting > MOST_TABLES_COUNTED:
            fitting, more = MOST_TABLES_COUNTED, True
            break

    tp, tn = sensitivity.nearest(chosen), specificity.nearest(total - chosen)
    return Rebuilt(Table(tp=tp, fp=total - chosen - tn, fn=chosen - tp, tn=tn), fitting, more)


def _case_counts_nearest_first(prevalence: Rounded, total: int) -> Iterator[int]:
    allowed = prevalence.counts(total)
    # A paper that prints both rates had at least one case and one control.
    start, stop = max(allowed.start, 1), min(allowed.stop, total)
    middle = prevalence.nearest(total)
    return merge(
        range(max(middle, start), stop),
        reversed(range(start, min(middle, stop))),
        key=lambda cases: abs(cases * prevalence.scale - prevalence.units * total),
    )
