"""Every reader knows a total by the same names and the same sum."""

import pytest

from fourfold.inputs.errors import InputError
from fourfold.tables.printed_table import read_pasted_table

NAMES = ["Total", "TOTALS:", "Grand total", "Gesamt", "Sum (n)", "Overall", "All", "Combined"]


def levels(post, name, cases):
    result = post("levels", data=f"level,cases,controls\nLow,4,30\nHigh,16,10\n{name},{cases},40")
    return [each["level"] for each in result["levels"]]


@pytest.mark.parametrize("name", NAMES)
def test_a_total_that_adds_up_is_left_out(post, name):
    studies = post("meta", data=f"study,tp,fp,fn,tn\nA,30,5,10,95\n{name},30,5,10,95")["studies"]

    assert levels(post, name, 20) == ["Low", "High"]
    assert [each["study"] for each in studies] == ["A"]
    assert read_pasted_table(f"Test +\t30\t5\nTest -\t10\t95\n{name}\t40\t100").table.total == 140


@pytest.mark.parametrize("name", NAMES)
def test_one_that_does_not_is_never_dropped(post, name):
    assert levels(post, name, 21) == ["Low", "High", name]
    with pytest.raises(InputError, match="30 \\+ 10 is not 41"):
        read_pasted_table(f"Test +\t30\t5\nTest -\t10\t95\n{name}\t41\t100")
