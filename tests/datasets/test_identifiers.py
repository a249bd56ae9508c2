"""IDs are the same when their texts are, apart from case, spare spaces and a final .0."""

import random

import pytest

from fourfold.datasets.identifiers import might_repeat, read_identifiers
from fourfold.tables.read import read_table


def codes_of(texts):
    dataset = read_table([{"id": text, "x": 1} for text in texts])
    return read_identifiers(dataset.columns[0].cells).tolist()


def test_spellings_of_one_id_share_a_code():
    long = "x" * 40
    same = [
        ["P 7", " p  7", "p 7 "],
        ["7", "7.0"],
        ["007"],
        ["É1", "é1"],
        [f"{long}1"],
        [f"{long}2"],
    ]
    same += [["ab", "AB"], ["p7"], ["7.5"]]

    codes = iter(codes_of([text for group in same for text in group]))

    found = [{next(codes) for _ in group} for group in same]
    assert all(len(each) == 1 for each in found)
    assert len(set().union(*found) - {-1}) == len(same)


def test_gaps_have_no_code():
    assert codes_of(["", "NA", "not done", "-", " ", "a1"])[:-1] == [-1] * 5


def test_many_ids_are_grouped_as_a_dictionary_groups_them():
    chance = random.Random(1)
    texts = [
        f"{chance.choice(['a', 'site-north-'])}{chance.randrange(30_000)}" for _ in range(70_000)
    ]

    codes = codes_of(texts)

    assert len(set(zip(texts, codes, strict=True))) == len(set(texts)) == len(set(codes))


@pytest.mark.parametrize("start", ["p", "site-north-", "x" * 40])
def test_one_repeat_is_found_among_many_ids(start):
    texts = [*(f"{start}{number}" for number in range(40_000)), "", "", "NA", "NA"]

    def cells(texts):
        return read_table([{"id": text, "x": 1} for text in texts]).columns[0].cells

    assert not might_repeat(cells(texts))
    assert might_repeat(cells([*texts, f"{start.upper()}7.0"]))
