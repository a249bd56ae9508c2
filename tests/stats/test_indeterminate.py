import pytest

from fourfold.stats.indeterminate import indeterminate_tables
from fourfold.stats.table import Table

CLEAR = Table(tp=40, fp=10, fn=5, tn=80)


def test_each_way_puts_indeterminate_results_in_its_own_cells():
    assert indeterminate_tables(CLEAR, cases=5, controls=10) == {
        "excluded": Table(tp=40, fp=10, fn=5, tn=80),
        "as_positive": Table(tp=45, fp=20, fn=5, tn=80),
        "as_negative": Table(tp=40, fp=10, fn=10, tn=90),
        "as_errors": Table(tp=40, fp=20, fn=10, tn=80),
    }


def test_a_negative_number_of_indeterminate_results_is_refused():
    with pytest.raises(ValueError, match="negative"):
        indeterminate_tables(CLEAR, cases=-1, controls=0)
