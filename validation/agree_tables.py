"""Every measure and interval method of a 2×2 table, on thousands of tables."""

from collections.abc import Iterator
from functools import partial
from itertools import cycle, product
from math import hypot, inf
from random import Random
from typing import get_args

from mpmath import mpf

import definitions
import rscript
from definitions import UNDEFINED, Cells
from findings import Agreement, Values
from fourfold.stats.accuracy import Measures, measures_from_table
from fourfold.stats.bayes import posttest
from fourfold.stats.estimate import Estimate
from fourfold.stats.proportions import ProportionMethod
from fourfold.stats.ratios import RatioMethod
from fourfold.stats.table import Table

TABLES, LIMIT = 5200, 10**9
LEVELS = (0.5, 0.8, 0.9, 0.95, 0.99, 0.9999)
EDGES = (0, 1, 999, 10**6, LIMIT)
# Beyond these counts the packages lose digits: epiR takes a quantile from 1, and PropCIs solves a
# cubic. At [999, 1, 1, 999] PropCIs' 50% limit misses its own equation by 78%.
MOST_FOR_EPIR, MOST_FOR_PROPCIS = 100_000, 100
ORACLES: dict[ProportionMethod, str] = {
    "wilson": "R `prop.test`",
    "wilson-cc": "R `prop.test`",
    "clopper-pearson": "R `qbeta`",
    "mid-p": "R `pbinom`, inverted",
    "jeffreys": "R `qbeta`",
    "agresti-coull": "epiR `epi.conf`",
    "wald": "The formula, in R",
}
ABOUT = (
    f"There are {TABLES:,} tables: every one with cells of 0 to 5, every one whose cells are "
    f"{', '.join(f'{edge:,}' for edge in EDGES[:-1])} or {LIMIT:,}, and seeded ones with counts "
    f"up to that limit. The first set is at 95%, and the others at levels from {LEVELS[0]:.0%} to "
    f"{LEVELS[-1]:.2%}. A case is one measure of one table, with its estimate and both limits. "
    "An undefined value must be undefined on both sides. R's limits for a proportion are cut at "
    "0 and 1, and extended to an estimate of 0 or 1.\n\n"
    "mpmath works from the definitions, in 60 digits, where R is silent or inexact: epiR has no "
    "ratio interval at a zero cell, it and PropCIs lose digits in large tables, and neither has "
    "the adjusted Wald interval. So `epi.tests` and PropCIs are asked only about tables with no "
    f"zero, and up to {MOST_FOR_EPIR:,} and {MOST_FOR_PROPCIS:,} a cell."
)


def tables() -> dict[Cells, float]:
    """Each table, as TP, FP, FN and TN, with its confidence level."""
    random, levels = Random(1), cycle(LEVELS)
    found = dict.fromkeys(product(range(6), repeat=4), 0.95)
    for cells in product(EDGES, repeat=4):
        found.setdefault(cells, next(levels))
    while len(found) < TABLES:
        digits = random.choice((2, 3, 6, 9))
        cells = tuple(int(10 ** random.uniform(-0.2, digits)) for _ in range(4))
        found.setdefault(cells, next(levels))
    return found


def shares(tp: int, fp: int, fn: int, tn: int) -> dict[str, tuple[int, int]]:
    total = tp + fp + fn + tn
    return {
        "sensitivity": (tp, tp + fn),
        "specificity": (tn, fp + tn),
        "false_positive_rate": (fp, fp + tn),
        "false_negative_rate": (fn, tp + fn),
        "ppv": (tp, tp + fp),
        "npv": (tn, fn + tn),
        "accuracy": (tp + tn, total),
        "prevalence": (tp + fn, total),
        "jaccard": (tp, total - tn),
    }


def measure(cells: Cells, level: float, method: ProportionMethod, ratios: RatioMethod) -> Measures:
    table = Table(**dict(zip(("tp", "fp", "fn", "tn"), cells, strict=True)))
    return measures_from_table(table, confidence=level, method=method, ratio_method=ratios)


def agreements() -> list[Agreement]:
    everything = tables()
    asked = sorted(
        {
            (*share, level)
            for cells, level in everything.items()
            for share in shares(*cells).values()
            if share[1]
        }
    )
    full = [(*cells, level) for cells, level in everything.items() if min(cells)]
    full = [row for row in full if max(row) <= MOST_FOR_EPIR]
    modest = [row for row in full if max(row) <= MOST_FOR_PROPCIS]
    from_r = rscript.ask("tables.R", {"proportions": asked, "epir": full, "koopman": modest})
    limits = {
        method: dict(zip(asked, found, strict=True))
        for method, found in from_r["proportions"].items()
    }

    epir = Agreement("`clopper-pearson` with `log`: 11 measures", "epiR `epi.tests`", 1e-6, True)
    for (*cells, level), expected in zip(full, from_r["epir"], strict=True):
        found = measure(cells, level, "clopper-pearson", "log")
        for name, values in expected.items():
            epir.add((cells, level, name), getattr(found, name), values)
    koopman = Agreement("Likelihood ratios, `score`", "PropCIs `riskscoreci`", 1e-6, True)
    for (*cells, level), expected in zip(modest, from_r["koopman"], strict=True):
        found = measure(cells, level, "wilson", "score")
        koopman.add(cells, (found.lr_positive.lower, found.lr_positive.upper), expected[:2])
        koopman.add(cells, (found.lr_negative.lower, found.lr_negative.upper), expected[2:])
    return [*_proportions(everything, limits), epir, koopman, *_by_definition(everything)]


def _proportions(
    everything: dict[Cells, float], limits: dict[str, dict[tuple[int, int, float], list[float]]]
) -> Iterator[Agreement]:
    youden = Agreement("Youden, balanced accuracy: `newcombe`", "R's limits, combined", 1e-9)
    f1 = Agreement("F1: `jaccard`", "R's limits, transformed", 1e-8, True)
    for method in get_args(ProportionMethod):
        check = Agreement(f"Proportions, `{method}`", ORACLES[method], 1e-8, True)
        for cells, level in everything.items():
            found, expected = measure(cells, level, method, "log"), {}
            for name, (events, total) in shares(*cells).items():
                expected[name] = UNDEFINED
                if total:
                    lower, upper = limits[method][events, total, level]
                    share = events / total
                    expected[name] = (
                        share,
                        min(max(lower, 0), share),
                        max(min(upper, 1), share),
                    )
            case, jaccard = (cells, level, method), expected.pop("jaccard")
            for name, values in expected.items():
                check.add((case, name), getattr(found, name), values)
            f1.add(case, found.f1, [each and 2 * each / (1 + each) for each in jaccard])
            index = _square_and_add(expected["sensitivity"], expected["specificity"])
            youden.add(case, found.youden, index)
            balanced = UNDEFINED if index == UNDEFINED else [(1 + each) / 2 for each in index]
            youden.add(case, found.balanced_accuracy, balanced)
        yield check
    yield from (youden, f1)


def _square_and_add(se: Values, sp: Values) -> Values:
    if UNDEFINED in (se, sp):
        return UNDEFINED
    index = se[0] + sp[0] - 1
    below, above = (hypot(se[0] - se[side], sp[0] - sp[side]) for side in (1, 2))
    return index, max(index - below, -1), min(index + above, 1)


def _by_definition(everything: dict[Cells, float]) -> list[Agreement]:
    ratios = {
        method: Agreement(f"Likelihood and odds ratios, `{method}`", "mpmath", 1e-9, True)
        for method in get_args(RatioMethod)
    }
    summaries = Agreement("MCC, kappa: `adjusted-wald`", "mpmath", 1e-9)
    bayes = Agreement("Post-test probability", "mpmath", 1e-9, True)
    pretests = cycle((1e-6, 0.001, 0.15, 0.5, 0.999))
    for cells, level in everything.items():
        tp, fp, fn, tn = cells
        found = {method: measure(cells, level, "wilson", method) for method in ratios}
        for name in ("lr_positive", "lr_negative", "dor"):
            expected = _ratio(name, cells, level, getattr(found["score"], name))
            expected["auto"] = expected["log" if min(cells) else "score"]
            for method, check in ratios.items():
                check.add((cells, level, name), getattr(found[method], name), expected[method])
            if name != "dor":
                before = next(pretests)
                after = posttest(pretest=before, lr=getattr(found["auto"], name))
                bayes.add((cells, before), after, [_updated(before, r) for r in expected["auto"]])
        for summary, ours, defined in [
            (definitions.correlation, found["auto"].mcc, min(tp + fp, fn + tn, tp + fn, fp + tn)),
            (definitions.kappa, found["auto"].kappa, sum(cells) > max(tp, tn)),
        ]:
            values = definitions.adjusted_wald(summary, cells, level) if defined else UNDEFINED
            summaries.add((cells, level), ours, values)
    return [*ratios.values(), summaries, bayes]


def _ratio(name: str, cells: Cells, level: float, ours: Estimate) -> dict[str, Values]:
    """One ratio by the log method and by the score method."""
    tp, fp, fn, tn = cells
    n1, n2 = tp + fn, fp + tn
    x1, x2 = (fn, tn) if name == "lr_negative" else (tp, fp)
    above, below = (tp * tn, fp * fn) if name == "dor" else (x1 * n2, x2 * n1)
    if above == below == 0:
        return {"log": UNDEFINED, "score": UNDEFINED}
    ratio = mpf(above) / below if below else mpf(inf)
    variance = 0
    if above and below and name == "dor":
        variance = sum(1 / mpf(count) for count in cells)
    elif above and below:
        variance = (1 / mpf(x1) - 1 / mpf(n1)) + (1 / mpf(x2) - 1 / mpf(n2))
    log = definitions.log_interval(ratio, variance, level) if variance else (ratio, None, None)
    chi_squared = (
        definitions.odds_ratio_chi_squared if name == "dor" else definitions.risk_ratio_chi_squared
    )
    near = ours.lower or 0.0, ours.upper or 0.0
    score = definitions.score_interval(ratio, partial(chi_squared, x1, n1, x2, n2), level, near)
    return {"log": log, "score": score}


def _updated(pretest: float, ratio: float | None) -> float | None:
    if ratio is None:
        return None
    odds = mpf(pretest) / (1 - mpf(pretest)) * ratio
    return 1.0 if ratio == inf else float(odds / (1 + odds))
