"""Chances are checked by listing every possible study, or by simulating many."""

from fractions import Fraction
from functools import cache, partial
from typing import get_args

import numpy as np
import pytest
from pytest import approx
from scipy.special import expit, logit
from scipy.stats import binom, norm

from fourfold.stats import proportion_goals, study_size
from fourfold.stats.auc_goals import binormal
from fourfold.stats.most_failures import most_failures
from fourfold.stats.proportions import ProportionMethod, proportion

METHODS = get_args(ProportionMethod)


@cache
def interval(events, total, method, confidence=0.95):
    found = proportion(events=events, total=total, confidence=confidence, method=method)
    return found.lower, found.upper


def by_listing(total, rate, method, meets):
    if total == 0:
        return 0
    limits = [interval(events, total, method) for events in range(total + 1)]
    successes = [lower < upper and meets(lower, upper) for lower, upper in limits]
    return binom.pmf(range(total + 1), total, rate) @ successes


def test_buderers_own_example():
    tenth = Fraction(1, 10)

    assert (
        study_size.buderer(expected=9 * tenth, margin=tenth, share=2 * tenth, confidence=0.95)
        == 173
    )


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("confidence", [0.5, 0.95, 0.9999])
def test_planning_uses_the_limits_that_the_analysis_will(method, confidence):
    counts = [(x, n) for n in (1, 2, 7, 30) for x in range(n + 1)]
    counts += [(1000, 10089), (9090, 10089), (1, 10**6), (10**6 - 1, 10**6)]
    events, totals = np.array(counts, dtype=float).T

    found = proportion_goals.lower_limits(events, totals, confidence=confidence, method=method)

    assert found == approx([interval(*each, method, confidence)[0] for each in counts], abs=1e-8)


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
def test_a_groups_chance_matches_a_listing(method):
    options = {"confidence": 0.95, "method": method}
    totals = [0, 1, 2, 3, 9, 20, 21, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48, 255, 256]
    for rate, margin in [(0.9, 0.15), (0.45, 0.15), (0.2, 0.05), (0.97, 0.45)]:
        narrow = proportion_goals.within_margin(rate, margin, **options)(0, 257)
        high = proportion_goals.above_minimum(rate, rate - margin, **options)(0, 257)

        def is_narrow(lower, upper, margin=margin):
            return upper - lower <= 2 * margin

        def is_high(lower, _, minimum=rate - margin):
            return lower > minimum

        assert narrow[totals] == approx([by_listing(n, rate, method, is_narrow) for n in totals])
        assert high[totals] == approx([by_listing(n, rate, method, is_high) for n in totals])


def test_a_cohorts_chance_matches_a_listing():
    people, options = 150, {"confidence": 0.95, "method": "wilson"}
    expected = sum(
        binom.pmf(cases, people, 0.3)
        * by_listing(cases, 0.9, "wilson", lambda lower, _: lower > 0.75)
        * by_listing(people - cases, 0.8, "wilson", lambda lower, _: lower > 0.7)
        for cases in range(people + 1)
    )
    chances = study_size.in_both_groups(
        proportion_goals.above_minimum(0.9, 0.75, **options),
        proportion_goals.above_minimum(0.8, 0.7, **options),
    )

    assert study_size.assurance(people, prevalence=0.3, chances=chances) == approx(expected)


def test_the_search_goes_past_a_dip_and_stops_at_its_limit():
    def chance(size):
        return float(size >= 100 and size != 105)

    assert study_size.size_needed(chance, target=0.8, largest=1000) == 106
    assert study_size.size_needed(chance, target=0.8, largest=99) is None


def simulated_limits(people, prevalence, area, sd_ratio, studies=3000):
    """DeLong's logit interval, from its definition."""
    rng, found = np.random.default_rng(8), []
    for size in rng.binomial(people, prevalence, studies):
        cases = np.sort(rng.normal(norm.ppf(area) * np.hypot(1, sd_ratio), sd_ratio, size))
        controls = np.sort(rng.normal(size=people - size))
        of_cases = np.searchsorted(controls, cases) / len(controls)
        of_controls = np.searchsorted(cases, controls) / size
        variance = of_cases.var(ddof=1) / size + of_controls.var(ddof=1) / len(controls)
        found.append((of_cases.mean(), variance))
    areas, variances = np.array(found).T
    reach = norm.ppf(0.975) * np.sqrt(variances) / (areas * (1 - areas))
    return expit(logit(areas) - reach), expit(logit(areas) + reach)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("people", "prevalence", "area", "sd_ratio", "margin", "minimum"),
    [
        (520, 0.2, 0.8, 1, 0.05, 0.73),
        (110, 0.5, 0.7, 1, 0.1, 0.55),
        (250, 0.3, 0.95, 1, 0.032, 0.9),
        (350, 0.2, 0.85, 2, 0.07, 0.74),
    ],
)
def test_an_aucs_chances_match_a_simulation(people, prevalence, area, sd_ratio, margin, minimum):
    lower, upper = simulated_limits(people, prevalence, area, sd_ratio)
    scores = binormal(area, sd_ratio)

    def chance(goal, **bound):
        chances = study_size.in_large_groups(partial(goal, confidence=0.95, **bound))
        return study_size.assurance(people, prevalence=prevalence, chances=chances)

    narrow, high = np.mean(upper - lower <= 2 * margin), np.mean(lower > minimum)
    assert chance(scores.within_margin, margin=margin) == approx(narrow, abs=0.04)
    # Power may be understated, but not overstated beyond the simulation's own error.
    assert -0.015 < high - chance(scores.above_minimum, minimum=minimum) < 0.09


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("start", "rate", "gap"),
    [
        (0, 0.67, 0.2),
        (500, 0.8, 0.033),
        (500, 0.5, 0.04),
        (3000, 0.995, 0.003),
        (200000, 0.8, 0.00175),
        (200000, 0.03, 0.00075),
    ],
)
def test_a_run_of_sizes_matches_each_size_on_its_own(method, start, rate, gap):
    options = {"confidence": 0.95, "method": method}
    narrow = proportion_goals.within_margin(rate, gap, **options)(start, start + 600)
    high = proportion_goals.above_minimum(rate, rate - gap, **options)(start, start + 600)

    # Brute force: list every likely count, with SciPy's binomial chances.
    for step in [*range(1, 30, 4), *range(30, 600, 71)]:
        total = start + step
        events = np.arange(binom.ppf(1e-12, total, rate), binom.isf(1e-12, total, rate) + 1)
        totals, chances = np.full_like(events, total), binom.pmf(events, total, rate)
        widths = proportion_goals.half_widths(events, totals, **options)
        lower = proportion_goals.lower_limits(events, totals, **options)

        assert narrow[step] == approx(chances @ ((widths > 0) & (widths < gap)), abs=1e-8)
        assert high[step] == approx(chances @ ((widths > 0) & (lower > rate - gap)), abs=1e-8)


def test_a_costly_limit_is_seldom_worked_out_in_a_large_group():
    totals, asked = np.arange(900_000.0, 900_512.0), []

    def shortfall(method, failures, total):
        asked.extend(total if method == "mid-p" else [])
        limits = proportion_goals.lower_limits(
            total - failures, total, confidence=0.95, method=method
        )
        return 0.8 - limits

    exact = partial(shortfall, "mid-p")
    most = most_failures(exact, partial(shortfall, "wilson"), totals, totals)

    assert len(asked) < len(totals) / 10
    # The definition: so many failures meet the goal, and one more does not.
    assert (exact(most, totals) < 0).all()
    assert (exact(most + 1, totals) >= 0).all()
