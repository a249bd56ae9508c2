import json
from dataclasses import astuple
from math import isnan
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy.stats import chi2, norm

from fourfold.stats import differences
from fourfold.stats.accuracy import measures_from_table
from fourfold.stats.cluster_tests import Among, clustered_difference
from fourfold.stats.clusters import clustered_measures, clustered_proportion, has_few_clusters
from fourfold.stats.differences import Pairs
from fourfold.stats.method_names import METHOD_NAMES
from fourfold.stats.multiplicity import holm
from fourfold.stats.subgroups import GroupTest, group_test, has_thin_groups
from fourfold.stats.table import Table

# Made by tests/reference/make_clusters.R.
FROM_R = json.loads((Path(__file__).parents[1] / "reference" / "clusters.json").read_text())
each_study = pytest.mark.parametrize("study", FROM_R)
Z = norm.ppf(0.975)


def flags(values):
    return np.array(values, dtype=bool)


def columns(study):
    rows = study["rows"]
    codes = np.array(rows["patient"]), np.array(rows["group"])
    return *codes, flags(rows["case"]), flags(rows["first"]), flags(rows["second"])


def three(found):
    return [found.estimate, found.lower, found.upper]


def awkward_studies(count):
    """Tiny studies, with empty cells, lone patients and codes far apart."""
    rng = np.random.default_rng(1)
    for _ in range(count):
        size = rng.integers(0, 25)
        clusters = rng.integers(rng.integers(1, 12), size=size) * rng.choice([1, 10**12])
        marks = [rng.random(size) < rng.choice([0, 0.1, 0.5, 0.5, 0.9, 1]) for _ in range(3)]
        yield clusters, *marks, float(rng.choice([0.5, 0.95, 0.9999]))


def assert_sound(found):
    assert not any(isnan(each) for each in three(found) if each is not None)
    if found.lower is None:
        assert found.reason
        assert found.upper is found.method is None
    else:
        assert found.lower <= found.estimate <= found.upper
        assert found.lower < found.upper
        assert found.method.startswith("cluster-")
        assert found.method in METHOD_NAMES


def assert_no_narrower(found, plain):
    if found.lower is not None:
        assert found.estimate == approx(plain.estimate)
        assert found.lower <= plain.lower + 1e-9
        assert found.upper >= plain.upper - 1e-9


@each_study
def test_measures_match_r(study):
    clusters, _, is_case, positive, _ = columns(study)
    level = study["confidence"]

    found = clustered_measures(
        is_case=is_case, is_positive=positive, clusters=clusters, confidence=level
    )
    alone = clustered_proportion(positive[is_case], clusters[is_case], confidence=level)

    assert three(alone) == approx(study["measures"]["sensitivity"], abs=1e-9)
    for name, expected in study["measures"].items():
        assert three(getattr(found, name)) == approx(expected, rel=1e-7, abs=1e-8), name


@each_study
def test_differences_match_r(study):
    clusters, groups, is_case, first, second = columns(study)
    for name, (one, other) in {
        "paired": (Among(first, is_case), Among(second, is_case)),
        "predictive": (Among(is_case, first), Among(is_case, second)),
        "two_groups": (Among(first, groups == 0), Among(first, groups != 0)),
    }.items():
        found, p_value = clustered_difference(
            first=one, second=other, clusters=clusters, confidence=study["confidence"]
        )

        assert [*three(found), p_value] == approx(study[name], abs=1e-6), name


@each_study
def test_subgroups_and_holm_match_r(study):
    clusters, groups, _, events, _ = columns(study)

    assert astuple(group_test(events, groups, None)) == approx(study["pearson"])
    assert astuple(group_test(events, groups, clusters)) == approx(study["rao_scott"])
    assert holm(study["p_values"]) == approx(study["holm"])


def test_with_no_errors_each_patient_counts_once():
    """Wilson's lower limit for n of n is n / (n + z²), and Tango's for no discordance is alike."""
    clusters, everyone = np.repeat(np.arange(10), 4), np.ones(40, dtype=bool)
    both = Among(everyone, everyone)

    found = clustered_proportion(everyone, clusters, confidence=0.95)
    gap, p_value = clustered_difference(first=both, second=both, clusters=clusters, confidence=0.95)

    assert three(found) == approx([1, 10 / (10 + Z**2), 1])
    t_squared = 2.262157**2
    assert three(gap) == approx(np.array([0, -1, 1]) * t_squared / (10 + t_squared), abs=1e-6)
    assert p_value == 1


def test_obuchowskis_test_by_hand():
    """The patients' net discordances are 2, 1, −1 and 0, so χ² = (3/4) × 2² / 6."""
    clusters, everyone = np.array([0, 0, 1, 1, 2, 3]), np.ones(6, dtype=bool)
    first, second = flags([1, 1, 1, 1, 0, 0]), flags([0, 0, 0, 1, 1, 0])

    _, p_value = clustered_difference(
        first=Among(first, everyone),
        second=Among(second, everyone),
        clusters=clusters,
        confidence=0.95,
    )

    assert p_value == approx(chi2.sf(0.5, 1))


def test_every_measure_has_clustered_limits_or_a_reason():
    for clusters, is_case, positive, _, level in awkward_studies(500):
        counts = np.bincount(2 * is_case + positive, minlength=4).tolist()
        table = Table(**dict(zip(("tn", "fp", "fn", "tp"), counts, strict=True)))
        plain = measures_from_table(table, confidence=level, method="wilson", ratio_method="auto")

        found = clustered_measures(
            is_case=is_case, is_positive=positive, clusters=clusters, confidence=level
        )

        for name, each in vars(found).items():
            assert_sound(each)
            assert each.estimate == getattr(plain, name).estimate
            if name not in ("lr_positive", "lr_negative", "dor"):
                assert_no_narrower(each, getattr(plain, name))


def test_a_difference_is_never_narrower_than_if_clusters_were_ignored():
    def pairs(first, second):
        return Pairs(*np.bincount(2 * ~first + ~second, minlength=4).tolist())

    for clusters, rows, first, second, level in awkward_studies(500):
        for one, other in [
            (Among(first, rows), Among(second, rows)),
            (Among(rows, first), Among(rows, second)),
            (Among(first, rows), Among(first, ~rows)),
        ]:
            found, p_value = clustered_difference(
                first=one, second=other, clusters=clusters, confidence=level
            )

            assert_sound(found)
            assert p_value is None if found.lower is None else 0 <= p_value <= 1
            if found.method == "cluster-tango":
                counted = pairs(one.events[one.rows], other.events[one.rows])
                assert_no_narrower(found, differences.tango(counted, confidence=level))
            elif found.method == "cluster-mover":
                shares = [(int(s.events[s.rows].sum()), int(s.rows.sum())) for s in (one, other)]
                assert_no_narrower(found, differences.newcombe(*shares, confidence=level))
            elif found.method:
                right, wrong = (pairs(first[at], second[at]) for at in (rows, ~rows))
                plain = differences.predictive_difference(right, wrong, confidence=level)
                assert_no_narrower(found, plain)


def test_two_subgroups_have_one_p_value_by_either_route():
    for clusters, groups, events, _, level in awkward_studies(300):
        _, p_value = clustered_difference(
            first=Among(events, groups),
            second=Among(events, ~groups),
            clusters=clusters,
            confidence=level,
        )

        found = group_test(events, groups.astype(int), clusters)

        assert found is None or 0 <= found.p_value <= 1
        assert p_value is None or found.p_value == approx(p_value)


def test_groups_that_cannot_be_tested_or_are_all_alike():
    events, groups = flags([1, 0, 1, 1]), np.array([0, 0, 7, 7])

    assert group_test(events[:0], groups[:0], None) is None
    assert group_test(events, np.full(4, 3), None) is None
    assert group_test(events, groups, np.zeros(4, dtype=int)) is None
    assert group_test(flags([1] * 4), groups, np.arange(4)) == GroupTest(0, 1, 1)
    assert holm([]) == []


@pytest.mark.parametrize(("errors", "is_thin"), [(9, True), (10, False)])
def test_a_group_is_thin_under_an_expected_five(errors, is_thin):
    assert has_thin_groups(np.arange(100) >= errors, np.arange(100) % 2 * 3) is is_thin


@pytest.mark.parametrize(
    ("patients", "with_errors", "is_few"),
    [(0, 0, False), (19, 9, True), (20, 5, False), (200, 4, True), (200, 0, False)],
)
def test_clusters_are_few_by_patients_not_by_rows(patients, with_errors, is_few):
    clusters = np.repeat(np.arange(patients), 5)

    assert has_few_clusters(clusters >= with_errors, clusters) is is_few
