"""Intervals from published limits, against their defining equations in mpmath."""

from collections.abc import Iterator
from random import Random

from mpmath import exp, log, mp, mpf, sqrt

from findings import Agreement
from fourfold.content.prose import run

CASES = 200
ABOUT = f"There are {CASES} seeded sets of limits. No R package is an oracle for these."
_ENDS = ("_lower", "", "_upper")
_RATES = ("sensitivity", "specificity")

Limits = list[mpf]


def _least_ratio(above: Limits, below: Limits) -> mpf:
    """The ratio R at which the square-and-add lower limit of above − R × below is zero."""

    def limit(ratio: mpf) -> mpf:
        margin = sqrt((above[1] - above[0]) ** 2 + ratio**2 * (below[2] - below[1]) ** 2)
        return above[1] - ratio * below[1] - margin

    return mp.findroot(limit, (0, above[1] / below[1]), solver="anderson")


def _ratio(above: Limits, below: Limits) -> Limits:
    return [above[1] / below[1], _least_ratio(above, below), 1 / _least_ratio(below, above)]


def _summed(first: Limits, second: Limits) -> Limits:
    """The estimate and limits of a product, from its factors'."""
    a, b = [log(each) for each in first], [log(each) for each in second]
    gaps = [sqrt((a[end] - a[1]) ** 2 + (b[end] - b[1]) ** 2) for end in (0, 2)]
    return [exp(a[1] + b[1] + gap) for gap in (0, -gaps[0], gaps[1])]


def agreements() -> Iterator[Agreement]:
    ratios, odds, products = (
        Agreement(method, oracle, 1e-9, relative=True)
        for method, oracle in [
            ("Likelihood ratios, `mover-r`", "mpmath, the defining equation"),
            ("Odds ratio, `mover`", "mpmath"),
            ("Tests in series, `mover`", "mpmath"),
        ]
    )
    random = Random(2012)
    with mp.workdps(40):
        for case in range(CASES):
            typed = [
                [each / 10 for each in sorted(random.sample(range(20, 1000), 3))] for _ in _RATES
            ]
            se, sp = ([mpf(str(each)) / 100 for each in span] for span in typed)
            missed, false_alarms = ([1 - each for each in reversed(span)] for span in (se, sp))
            names = [f"{rate}{end}_pct" for rate in _RATES for end in _ENDS]
            fields = dict(zip(names, typed[0] + typed[1], strict=True))
            measures = run("calculate", **fields).measures
            ratios.add(case, measures.lr_positive, _ratio(se, false_alarms))
            ratios.add(case, measures.lr_negative, _ratio(missed, sp))
            odds.add(
                case, measures.dor, _summed(*([p / (1 - p) for p in span] for span in (se, sp)))
            )
            rows = [names, typed[0] + typed[1], typed[1] + typed[0]]
            serial = run("combine", data="\n".join(",".join(map(str, row)) for row in rows)).serial
            products.add(case, serial.sensitivity, _summed(se, sp))
    yield from (ratios, odds, products)
