"""The curve itself. Expected values are counted directly from the scores."""

import numpy as np
import pytest
from scipy.stats import binomtest

from fourfold.stats.proportion_arrays import measure_columns
from fourfold.stats.roc import Curve, curve_of
from fourfold.stats.table import Table


def curve(cases, controls):
    return curve_of(cases=np.array(cases, float), controls=np.array(controls, float))


@pytest.mark.parametrize("cutoff", [-np.inf, 1, 2, 4.5, 5, 8, 9])
def test_a_cutoff_sorts_people_as_its_operator_says(cutoff):
    cases, controls = np.array([4, 5, 5, 8]), np.array([2, 3, 5, 6])
    roc = curve(cases, controls)

    for inclusive, positive in [(True, np.greater_equal), (False, np.greater)]:
        tp, fp = positive(cases, cutoff).sum(), positive(controls, cutoff).sum()
        expected = Table(tp=tp, fp=fp, fn=4 - tp, tn=4 - fp)
        assert roc.table(roc.index_of(cutoff, inclusive=inclusive)) == expected


def test_zero_has_no_sign():
    assert [repr(value) for value in curve([-0.0], [-0.0, 0.0]).values.tolist()] == ["0.0"]


@pytest.mark.parametrize(("cases", "controls"), [([], [1]), ([1], []), ([1, np.nan], [2])])
def test_a_curve_needs_both_groups_and_no_gaps(cases, controls):
    with pytest.raises(ValueError, match=r"one case and one control|not missing"):
        curve(cases, controls)


def test_thinning_keeps_the_ends_the_chosen_points_and_the_shape():
    random = np.random.default_rng(1)
    # A third of the controls tie at a detection limit, which makes one long step.
    roc = curve(random.normal(2, 1, 300), np.maximum(random.normal(0, 1, 20_000), -0.4))

    kept = roc.thinned(200, keep=[777])

    assert len(kept) <= 200
    assert {0, 777, len(roc.values)} <= set(kept.tolist())
    before = kept[np.searchsorted(kept, np.arange(len(roc.tp)), side="right") - 1]
    strayed = (roc.tp[before] - roc.tp) / 300 + (roc.fp[before] - roc.fp) / 20_000
    assert strayed.max() < 2 / 197


def test_a_short_curve_is_not_thinned():
    assert curve([2, 3], [1]).thinned(4).tolist() == [0, 1, 2, 3]


def test_the_columns_hold_each_cutoffs_measures():
    roc = Curve.of_levels(cases=[1, 0, 3], controls=[6, 2, 0])

    columns = measure_columns(roc, confidence=0.9)

    by_hand = {
        "sensitivity": [1, 3 / 4, 3 / 4, 0],
        "specificity": [0, 3 / 4, 1, 1],
        "ppv": [1 / 3, 3 / 5, 1, np.nan],
        "npv": [np.nan, 6 / 7, 8 / 9, 2 / 3],
        "lr_positive": [1, 3, np.inf, np.nan],
        "lr_negative": [np.nan, 1 / 3, 1 / 4, 1],
        "youden": [0, 1 / 2, 3 / 4, 0],
    }
    for name, expected in by_hand.items():
        np.testing.assert_allclose(columns[name], expected)
    for name, counts, total in [("sensitivity", [4, 3, 3, 0], 4), ("specificity", [0, 6, 8, 8], 8)]:
        from_scipy = [binomtest(k, total).proportion_ci(0.9, "wilson") for k in counts]
        found = np.column_stack([columns[f"{name}_lower"], columns[f"{name}_upper"]])
        np.testing.assert_allclose(found, from_scipy)
