"""Which limits in a cell are taken as 95% limits, by `combine` and `cutoffs` alike."""

import pytest

from fourfold.tables.cell_limits import limits_at_95


@pytest.mark.parametrize(
    "label", ["", "CI ", "95% CI: ", "95%CI ", "CI 95%: ", "IC95% ", "95% confidence interval "]
)
@pytest.mark.parametrize("ends", ["85-95", "85% to 95%", "85, 95", "85;95", "85,0–95,0"])
def test_limits_at_95_percent_or_at_no_level_are_read(label, ends):
    assert limits_at_95(f"90 ({label}{ends})", "Sensitivity, % (95% CI)") == [85, 95]


def test_a_lower_limit_of_95_is_no_level():
    assert limits_at_95("97 (CI 95% to 99%)", "") == [95, 99]
    assert limits_at_95("97 (CI 95.5-99)", "") == [95.5, 99]


@pytest.mark.parametrize(
    "label",
    ["CI 90%", "90% CI", "CI90", "90%-KI", "97.5% CI", "99.95% CI", "range", "IQR", "min–max"],
)
def test_another_level_or_spread_is_not_read_from_a_cell_or_under_a_heading(label):
    assert limits_at_95(f"90 ({label}: 85-95)", "Sensitivity") == []
    assert limits_at_95("90 (85-95)", f"Sensitivity ({label})") == []
