import csv
import io

import pytest

from fourfold.document.blocks import Sheet
from fourfold.formats.csv import write_csv


def read_back(*cells):
    content = write_csv(Sheet(["heading"] * len(cells), [cells]))
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))[1]


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1+1", "@SUM(A1)", "\t=1"])
def test_text_never_becomes_a_formula(text):
    assert read_back(text) == [f"'{text}"]


def test_a_negative_number_stays_a_number():
    assert read_back(-0.25, None, 'a "b", µ') == ["-0.25", "", 'a "b", µ']
