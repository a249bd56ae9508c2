"""Agreement with pROC, as recorded by tests/reference/make_roc.R."""

import json
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from fourfold.stats.auc import auc, compare_paired, compare_unpaired, partial_auc
from fourfold.stats.best_cutoff import Criterion, best_indexes
from fourfold.stats.roc import curve_of

STUDIES = json.loads((Path(__file__).parents[1] / "reference" / "roc.json").read_text())

pytestmark = pytest.mark.parametrize("study", STUDIES, ids=lambda study: study["name"])


def is_case(study):
    return np.arange(len(study["first"])) < study["cases"]


def curve(study, rows=slice(None)):
    scores, truth = np.array(study["first"], float)[rows], is_case(study)[rows]
    return curve_of(cases=scores[truth], controls=scores[~truth])


def test_the_area_and_its_wald_interval(study):
    found = auc(curve(study), confidence=study["confidence"], method="wald")

    assert [found.measure.lower, found.measure.estimate, found.measure.upper] == approx(
        study["auc"]
    )
    assert found.standard_error**2 == approx(study["variance"])


def test_partial_areas(study):
    for part in study["partial"]:
        found = partial_auc(curve(study), **{f"min_{part['focus']}": part["minimum"]})

        assert (found.raw, found.mcclish) == approx((part["raw"], part["mcclish"]))


@pytest.mark.parametrize(
    ("key", "criterion"),
    [
        ("youden", Criterion("youden")),
        ("cost_3_at_30_percent", Criterion("cost", Fraction(3), Fraction(3, 10))),
    ],
)
def test_best_cutoffs(study, key, criterion):
    roc = curve(study)
    # pROC also offers "everyone is positive" and "no one is", which are no cut-offs.
    ends = [[0, 0], [roc.total_cases, roc.total_controls]]
    expected = [] if any(end in study[key] for end in ends) else study[key]

    assert [[roc.tp[i], roc.fp[i]] for i in best_indexes(roc, criterion)] == expected


def test_paired_comparison(study):
    found = compare_paired(
        first=np.array(study["first"], float),
        second=np.array(study["second"], float),
        is_case=is_case(study),
        confidence=study["confidence"],
    )

    assert [found.difference.lower, found.difference.upper] == approx(study["paired_limits"])
    assert found.p_value == approx(study["paired_p"])


def test_unpaired_comparison(study):
    halves = [curve(study, slice(start, None, 2)) for start in (0, 1)]
    areas = [auc(half, confidence=0.95, method="logit") for half in halves]
    p_value = study["odd_against_even_p"]

    assert compare_unpaired(*areas, confidence=0.95).p_value == approx(p_value)
    # The interval inverts the test, so at a level of 1 − p it just touches zero.
    touching = compare_unpaired(*areas, confidence=1 - p_value).difference
    assert min(abs(touching.lower), abs(touching.upper)) == approx(0, abs=1e-8)
