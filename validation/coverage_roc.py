"""Coverage of the intervals of `roc` and `levels`, by simulation from binormal scores.

Ranks decide every one of these intervals, so skewing both groups alike changes nothing. What
matters is unequal spread, unequal groups, ties, and an AUC near 1.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import hypot, inf, log, sqrt

import numpy as np
from scipy.special import ndtr, ndtri

from findings import Coverage, Scenario, holds
from fourfold.accuracy.few_cases import few_cases_notes, has_few_cases
from fourfold.calculators.roc.bootstrap import is_unstable
from fourfold.calculators.roc.cutoff_limits import is_at_edge
from fourfold.calculators.roc.markers import is_from_a_search
from fourfold.stats.auc import auc, compare_paired, compare_unpaired
from fourfold.stats.best_cutoff import Criterion, best_indexes
from fourfold.stats.cutoff_bootstrap import bootstrap_cutoff, less_optimism, set_limits
from fourfold.stats.estimate import Estimate
from fourfold.stats.proportions import proportion
from fourfold.stats.quantile_limits import quantile_limits
from fourfold.stats.roc import Curve, Floats, curve_of

CONFIDENCE, SAMPLES, RESAMPLED, RESAMPLES = 0.95, 1000, 1000, 400
AREAS, SIZES = (0.7, 0.85, 0.95), ((5, 50), (10, 10), (10, 200), (20, 40), (50, 50), (50, 200))
# The second marker's AUC is this much lower, and its scores have this correlation with the first's.
GAP, CORRELATION = 0.1, 0.5
LEVEL_EDGES = np.array([-np.inf, -0.5, 0.3, 1, 2, np.inf])

MARKER, SCORE, LEVELS = "AUC of a marker", "AUC of a marker, `score`", "AUC of five levels"
YES_NO = "AUC of a yes/no test"
PAIRED, UNPAIRED = "Paired difference in AUC", "Unpaired difference in AUC"
MINIMUM = "Cut-off for a minimum sensitivity or specificity"
BY_YOUDEN, BY_COST = "Best cut-off by Youden's index", "Best cut-off by cost"
CORRECTED = "Sensitivity and specificity at the best cut-off, corrected for optimism"
UNCORRECTED = "The same, as if the cut-off had been fixed"

SHORTFALLS = {
    MARKER: "DeLong's variance is too small when a few people of the smaller group decide the "
    "area. The result then warns, and gives the score interval beside it.",
    LEVELS: "As for a marker, and ties leave still fewer people to decide the area.",
    YES_NO: "A group in which the test never erred adds nothing to DeLong's variance. The result "
    "warns, and leads with sensitivity and specificity, which have intervals of their own.",
    PAIRED: "DeLong's test has no version for small groups. Under 20 in one, the result warns.",
    BY_YOUDEN: "No resample has a value beyond the data, so the limits fall short where the groups "
    "barely overlap. The result then warns.",
}

# An interval, the scenario's name, whether it held the truth, and whether the result warned.
Trials = Iterator[tuple[str, str, bool, bool]]


@dataclass(frozen=True)
class Population:
    """Controls are standard normal, and cases have this `spread`."""

    area: float
    cases: int
    controls: int
    spread: float = 1

    @property
    def name(self) -> str:
        wider = "" if self.spread == 1 else f", cases' SD ×{self.spread}"
        return f"{self.cases} cases, {self.controls} controls, AUC {self.area}{wider}"

    @property
    def shift(self) -> float:
        return hypot(1, self.spread) * float(ndtri(self.area))

    def random(self) -> np.random.Generator:
        return np.random.default_rng([self.cases, self.controls, round(100 * self.area)])

    def curves(
        self, samples: int, measured: Callable[[Floats], Floats] = np.asarray
    ) -> Iterator[Curve]:
        random = self.random()
        for _ in range(samples):
            yield curve_of(
                cases=measured(random.normal(self.shift, self.spread, self.cases)),
                controls=measured(random.normal(size=self.controls)),
            )


def _area(curve: Curve) -> tuple[Estimate, bool]:
    found = auc(curve, confidence=CONFIDENCE, method="logit").measure
    groups = {"cases": curve.total_cases, "controls": curve.total_controls}
    notes = few_cases_notes(found, **groups, confidence=CONFIDENCE, method="logit")
    return found, any(note.level == "warning" for note in notes)


def _markers() -> Trials:
    usual = [Population(area, *size) for area, size in product(AREAS, SIZES)]
    sizes = ((10, 200), (20, 200), (50, 50), (50, 500))
    uneven = [Population(area, *size, 2) for area, size in product((*AREAS, 0.99), sizes)]
    for each in usual + uneven:
        for curve in each.curves(SAMPLES):
            found, warned = _area(curve)
            yield MARKER, each.name, holds(found, each.area), warned
            score = auc(curve, confidence=CONFIDENCE, method="score").measure
            yield SCORE, each.name, holds(score, each.area), False


def _graded(
    interval: str, name: str, shares: tuple[Floats, Floats], size: tuple[int, int]
) -> Trials:
    random, (of_cases, of_controls) = np.random.default_rng(size), shares
    area = float(of_cases @ (np.cumsum(of_controls) - of_controls / 2))
    for _ in range(SAMPLES):
        cases, controls = map(random.multinomial, size, shares)
        found, warned = _area(Curve.of_levels(cases=cases, controls=controls))
        yield interval, name, holds(found, area), warned


def _levels() -> Trials:
    for area, size in product(AREAS, SIZES):
        each = Population(area, *size)
        shares = np.diff(ndtr(LEVEL_EDGES - each.shift)), np.diff(ndtr(LEVEL_EDGES))
        yield from _graded(LEVELS, f"{each.name} before grading", shares, size)
    for (se, sp), size in product(((0.7, 0.7), (0.95, 0.8), (0.9, 0.95), (0.98, 0.98)), SIZES):
        name = f"{size[0]} cases, {size[1]} controls, sensitivity {se:.0%}, specificity {sp:.0%}"
        yield from _graded(YES_NO, name, (np.array([1 - se, se]), np.array([sp, 1 - sp])), size)


def _differences() -> Trials:
    for area, size in product(AREAS, SIZES):
        each, is_case = Population(area, *size), np.arange(sum(size)) < size[0]
        random, lesser = each.random(), Population(area - GAP, *size).shift * is_case
        for _ in range(SAMPLES):
            noise, apart = random.normal(size=(2, len(is_case)))
            first = noise + each.shift * is_case
            second = CORRELATION * noise + sqrt(1 - CORRELATION**2) * apart + lesser
            gap = compare_paired(first=first, second=second, is_case=is_case, confidence=CONFIDENCE)
            yield PAIRED, each.name, holds(gap.difference, GAP), has_few_cases(*size)
            curves = [
                curve_of(cases=x[is_case], controls=x[~is_case]) for x in (first, apart + lesser)
            ]
            areas = [auc(curve, confidence=CONFIDENCE, method="logit") for curve in curves]
            gap = compare_unpaired(*areas, confidence=CONFIDENCE)
            yield UNPAIRED, each.name, holds(gap.difference, GAP), has_few_cases(*size)


def _between(curve: Curve, lower: int | None, upper: int | None, truth: float) -> bool:
    low = -inf if lower is None else curve.values[lower]
    return bool(low <= truth <= (inf if upper is None else curve.values[upper]))


def _minimums() -> Trials:
    """In whole units, the true cut-off is the step that best meets the minimum."""
    sizes, kinds = ((10, 10), (30, 100), (100, 30), (300, 300)), ("sensitivity", "specificity")
    for size, kind, least, is_whole in product(sizes, kinds, (80, 95, 98), (False, True)):
        each = Population(0.85, *size)
        criterion = Criterion(f"min_{kind}", Fraction(least, 100))
        z = float(ndtri(least / 100))
        truth, to_step = (each.shift - z, np.floor) if kind == "sensitivity" else (z, np.ceil)
        truth = to_step(4 * truth) if is_whole else truth
        name = f"{each.name}, {kind} of {least}%{', with ties' if is_whole else ''}"
        for curve in each.curves(SAMPLES, (lambda x: np.floor(4 * x)) if is_whole else np.asarray):
            for best in best_indexes(curve, criterion):
                found = quantile_limits(
                    curve, criterion, best, confidence=CONFIDENCE, inclusive=True
                )
                yield MINIMUM, name, _between(curve, found.lower, found.upper, truth), False


def _at_best(each: Population, criterion: Criterion, rule: str) -> Trials:
    """The true accuracy is what the chosen cut-off would achieve in new patients."""
    name = f"{each.name}, {rule}"
    for curve in each.curves(RESAMPLED):
        found = bootstrap_cutoff(curve, criterion, resamples=RESAMPLES, confidence=CONFIDENCE)
        if found is None:
            continue
        best = best_indexes(curve, criterion)
        table, cutoff = curve.table(best[0]), curve.values[best[0]]
        is_noted = is_from_a_search(curve, best)
        if not criterion.is_minimum:
            truth = each.shift / 2 - log(criterion.value or 1) / each.shift
            held = _between(curve, *set_limits(curve, criterion, found), truth)
            warned = is_at_edge(table, criterion) or is_unstable(
                1 - found.resamples / RESAMPLES, CONFIDENCE
            )
            yield BY_COST if criterion.kind == "cost" else BY_YOUDEN, name, held, warned
        for measure, right, total, optimism, true in [
            (
                "sensitivity",
                table.tp,
                table.cases,
                found.sensitivity_optimism,
                ndtr(each.shift - cutoff),
            ),
            ("specificity", table.tn, table.controls, found.specificity_optimism, ndtr(cutoff)),
        ]:
            observed = proportion(events=right, total=total, confidence=CONFIDENCE, method="wilson")
            yield (
                CORRECTED,
                f"{name}: {measure}",
                holds(less_optimism(observed, optimism), true),
                False,
            )
            yield UNCORRECTED, f"{name}: {measure}", holds(observed, true), is_noted


def _best_cutoffs() -> Trials:
    rules = {
        "Youden's index": Criterion("youden"),
        **{
            f"cost ratio {cost}": Criterion("cost", Fraction(cost), Fraction(1, 2))
            for cost in ("0.2", "3", "10")
        },
        "sensitivity of 95%": Criterion("min_sensitivity", Fraction(95, 100)),
    }
    for area, size, rule in product(AREAS, ((10, 10), (20, 200), (100, 100)), rules):
        yield from _at_best(Population(area, *size), rules[rule], rule)


def rows() -> list[Coverage]:
    trials: dict[str, dict[str, list[tuple[bool, bool]]]] = defaultdict(lambda: defaultdict(list))
    for part in (_markers, _levels, _differences, _minimums, _best_cutoffs):
        for interval, name, held, warned in part():
            trials[interval][name].append((held, warned))

    def row(
        interval: str, how: str, left_out: str, note: str = "", default: bool = True
    ) -> Coverage:
        scenarios = [
            Scenario.of(name, *zip(*found, strict=True)) for name, found in trials[interval].items()
        ]
        return Coverage(interval, how, scenarios, left_out=left_out, note=note, default=default)

    areas = (
        f"{SAMPLES:,} samples a scenario: 5 to 50 cases, 10 to 500 controls, AUCs of 0.7 to 0.99"
    )
    ranked = (
        f"{SAMPLES:,} samples a scenario: 10 to 300 in a group, minimums of 80% to 98%, with and "
        "without ties. A side with no limit counts as holding the truth"
    )
    chosen = (
        f"{RESAMPLED:,} samples a scenario, with {RESAMPLES} resamples: 10 to 200 in a group, AUCs "
        "of 0.7 to 0.95, by Youden's index, by cost at 50% prevalence, or for a minimum "
        "sensitivity. A side with no limit counts as holding the truth"
    )
    no_cutoff = "Samples with no useful cut-off, which get no interval"
    return [
        *(row(each, areas, "", "few_cases") for each in (MARKER, LEVELS, YES_NO)),
        row(SCORE, areas, "", default=False),
        *(row(each, areas, "", "rough_comparison") for each in (PAIRED, UNPAIRED)),
        row(MINIMUM, ranked, no_cutoff),
        *(row(each, chosen, no_cutoff, "cutoff_at_edge") for each in (BY_YOUDEN, BY_COST)),
        row(CORRECTED, chosen, no_cutoff),
        row(UNCORRECTED, chosen, no_cutoff, "cutoff_from_data"),
    ]
