import pytest

from fourfold.stats.table import Table


def test_the_margins():
    table = Table(tp=1, fp=20, fn=300, tn=4000)

    assert (table.cases, table.controls) == (301, 4020)
    assert (table.positives, table.negatives, table.total) == (21, 4300, 4321)


def test_a_negative_count_is_refused():
    with pytest.raises(ValueError, match="fn=-5"):
        Table(tp=45, fp=0, fn=-5, tn=60)
