"""Reviews in groups, Deeks' test, the HSROC parameters, and a survey's true prevalence."""

import json
from collections.abc import Iterator
from itertools import product

import numpy as np
from mpmath import mpf, sqrt
from scipy.special import expit
from scipy.stats import chi2

import rscript
from definitions import normal_quantile
from findings import Agreement
from fourfold.stats.funnel import funnel_test
from fourfold.stats.group_model import GroupedRows, compare_groups, fit_groups
from fourfold.stats.group_pooling import GroupedStudy, pool_groups
from fourfold.stats.pooling import groups
from fourfold.stats.summary_roc import hsroc
from fourfold.stats.table import Table
from fourfold.stats.true_prevalence import StudiedRate, lang_reiczigel

_SETS = json.loads((rscript.ROOT / "tests/reference/meta_groups.json").read_text())["sets"]
_FITTED = [each for each in _SETS if each["glmer"]]
_TESTS = ("both", "sensitivity", "specificity")


def _has_zero_cell(review: dict) -> bool:
    return any(0 in row[2:] for row in review["rows"])


def _is_on_the_boundary(review: dict) -> bool:
    first, _, last = review["glmer"]["factor"]
    return min(abs(first), abs(last)) < 1e-4


ABOUT = (
    f"`tests/reference/meta_groups.json` has {len(_SETS)} seeded reviews of 9 to 30 studies in two "
    f"or three groups, half of them with studies in several. `glmer` converges in all four fits of "
    f"{len(_FITTED)}. Of those, {sum(map(_has_zero_cell, _FITTED))} have zero cells, and "
    f"{sum(map(_is_on_the_boundary, _FITTED))} a correlation of ±1 or a variance of 0. With one "
    "node Fourfold makes `glmer`'s own approximation, Laplace's, so that comparison is the close "
    "one. No R package with Lang and Reiczigel's interval was at hand; "
    "`tests/calculators/test_prevalence.py` has a worked example."
)


def agreements() -> list[Agreement]:
    return [*_with_one_node(), *_in_full(), _deeks(), _lang_reiczigel()]


def _studies(review: dict) -> list[GroupedStudy]:
    return [
        GroupedStudy(Table(tp=tp, fp=fp, fn=fn, tn=tn), study - 1, group - 1)
        for study, group, tp, fp, fn, tn in review["rows"]
    ]


def _with_one_node() -> Iterator[Agreement]:
    means = Agreement("Groups, one node: pooled proportions", "lme4 `glmer`", 1e-4)
    ratios = Agreement("Groups, one node: the three χ²", "lme4 `glmer`", 1e-3)
    for case, review in enumerate(_FITTED):
        studies, glmer = _studies(review), review["glmer"]
        study, group = np.transpose([(each.study, each.group) for each in studies])
        both = groups([each.table for each in studies])
        rows = GroupedRows(both, study, group, (0, 1), node_counts=[1])
        fit = fit_groups(rows)
        theirs = expit(np.reshape(glmer["mean"], (2, -1)))
        means.add(case, expit(fit.mixed.mean), [theirs[place] for place in fit.places])
        tests = compare_groups(rows, fit)
        ratios.add(case, [getattr(tests, n).statistic for n in _TESTS], [glmer[n] for n in _TESTS])
    yield from (means, ratios)


def _in_full() -> Iterator[Agreement]:
    points = Agreement("Groups: pooled proportions", "lme4 `glmer`", 0.002)
    limits = Agreement("Groups: `pooled-wald` limits", "lme4 `glmer`", 0.005)
    p_values = Agreement("Groups: the three p values", "lme4 `glmer`", 0.02)
    recast = Agreement("HSROC parameters", "The bivariate model, from its definition", 1e-9)
    steps = float(normal_quantile(0.95)) * np.array([0, -1, 1])
    for case, review in enumerate(_FITTED):
        found = pool_groups(
            _studies(review), confidence=0.95, pooled_method="wald", method="wilson"
        )
        glmer = review["glmer"]
        ours = [each.sensitivity for each in found.each] + [each.specificity for each in found.each]
        for side, mean, error in zip(ours, glmer["mean"], glmer["se"], strict=True):
            estimate, *ends = expit(mean + error * steps)
            points.add(case, [side.pooled.estimate], [estimate])
            if side.fit:
                limits.add(case, [side.pooled.lower, side.pooled.upper], ends)
        tests = [getattr(found.joint.tests, name) for name in _TESTS]
        degrees = np.array([2, 1, 1]) * (len(found.each) - 1)
        theirs = chi2.sf([glmer[name] for name in _TESTS], degrees)
        p_values.add(case, [each.p_value for each in tests], theirs)
        first = found.each[0]
        if first.joint and first.joint.correlation is not None:
            between = first.joint.between
            parameters = hsroc(first.sensitivity.fit, first.specificity.fit, between[0, 1])
            recast.add(case, _as_bivariate(*parameters), [*first.joint.mean, *between.flat])
    yield from (points, limits, p_values, recast)


def _as_bivariate(
    accuracy: float, theta: float, beta: float, of_accuracy: float, of_threshold: float
) -> list[float]:
    """Rutter and Gatsonis: logit P(positive) = (θ + α·d)·exp(−β·d), with d = ±½."""
    up, down = np.exp(-beta / 2), np.exp(beta / 2)
    to_logits = np.array([[up, up / 2], [-down, down / 2]])
    between = to_logits @ np.diag([of_threshold, of_accuracy]) @ to_logits.T
    return [*(to_logits @ [theta, accuracy]), *between.flat]


def _deeks() -> Agreement:
    found = Agreement("Deeks' slope, its error and p", "R's `lm`", 1e-7, relative=True)
    for case, review in enumerate(_SETS):
        test = funnel_test([each.table for each in _studies(review)])
        found.add(case, [test.slope, test.standard_error, test.p_value], review["deeks"])
    return found


def _lang_reiczigel() -> Agreement:
    found = Agreement("True prevalence, `lang-reiczigel`", "mpmath, from the formula", 1e-9)
    surveys = [(x, n) for n in (30, 509, 10**6) for x in (0, 1, n // 20, n // 2, n)]
    studies = [(84, 127), (30, 30), (990, 1000), (399_999, 400_000)]
    for case in product(surveys, studies, studies, (0.9, 0.95, 0.99)):
        (x, n), *both, level = case
        z = normal_quantile(level)
        seen, size = (x + z**2 / 2) / (n + z**2), n + z**2
        (se, n_se), (sp, n_sp) = ((mpf(k + 1) / (m + 2), m + 2) for k, m in both)
        true = (seen + sp - 1) / (se + sp - 1)
        parts = seen * (1 - seen) / size, se * (1 - se) / n_se, sp * (1 - sp) / n_sp
        error = sqrt(parts[0] + true**2 * parts[1] + (1 - true) ** 2 * parts[2]) / (se + sp - 1)
        centre = true + 2 * z**2 * (true * parts[1] - (1 - true) * parts[2])
        ours = lang_reiczigel(x, n, *(StudiedRate(k / m, m) for k, m in both), confidence=level)
        found.add(case, ours, [float(centre - z * error), float(centre + z * error)])
    return found
