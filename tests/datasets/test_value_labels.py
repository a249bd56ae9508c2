"""What becomes of value labels. One file holds every case, since each reading starts a process."""

import pytest

from fourfold.tables.read import read_table
from statfiles import Var, sav

pytestmark = pytest.mark.slow

ROWS = 30
# For each column: its codes, their labels, the cells for those codes, and whether they are grades.
CASES = {
    "anchored": ([0, 3, 10], {0: "no pain", 10: "worst pain"}, ["0", "3", "10"], False),
    "own_codes": ([1, 2, 3], {1: "never", 2: "2", 3: "always"}, ["1", "2", "3"], False),
    "not_done": ([1.5, 2, 999], {999: "Not done"}, ["1.5", "2", ""], False),
    "refused": ([1.5, 2, -1], {-1: "Refused"}, ["1.5", "2", "-1"], False),
    "dash_in_scale": ([0, 1, 2], {0: "-"}, ["0", "1", "2"], False),
    "missing": ([0, 1, 9], {0: "no", 1: "yes", 9: "Missing"}, ["no", "yes", ""], True),
    "unknown": ([0, 1, 2], {0: "no", 1: "yes", 2: "Unknown"}, ["no", "yes", "Unknown"], False),
    "apart": ([1, 2, 9], {1: "a", 2: "b", 9: "Declined"}, ["a", "b", "Declined"], False),
    "genotype": ([0, 1], {0: "Null", 1: "Present"}, ["Null (0)", "Present"], True),
    "dash": ([0, 1, 2], {0: "-", 1: "trace", 2: "high"}, ["- (0)", "trace", "high"], True),
    "pluses": ([0, 1, 2], {0: "-", 1: "+", 2: "++"}, ["-", "+", "++"], True),
    "twins": ([1, 2, 3], {1: "Low", 2: "low", 3: "High"}, ["Low (1)", "low (2)", "High"], True),
    "encoded": ([1, 2, 3], {1: "1", 2: "10.5", 3: "4.1"}, ["1", "10.5", "4.1"], False),
    "by_alphabet": ([1, 2, 3], {1: "10", 2: "9", 3: "ND"}, ["10", "9", "ND"], False),
    "bands": ([1, 2, 3], {1: "<10", 2: "10-20", 3: ">20"}, ["<10", "10-20", ">20"], True),
    "units": ([1, 2], {1: "1 cm", 2: "5 cm"}, ["1 cm", "5 cm"], True),
    "letters": (["H", "L", "x"], {"H": "High", "L": "Low"}, ["High", "Low", "x"], False),
    "digits": (["2", "10"], {"2": "Low", "10": "High"}, ["Low", "High"], True),
    "score": (
        [*range(25)],
        {n: f"{n} points" for n in range(25)},
        [str(n) for n in range(25)],
        False,
    ),
}


def filled(items):
    return (items * ROWS)[:ROWS]


@pytest.fixture(scope="module")
def dataset():
    return read_table(
        sav(
            [Var(name, filled(codes), labels=labels) for name, (codes, labels, *_) in CASES.items()]
        )
    )


@pytest.mark.parametrize("name", CASES)
def test_labels_stand_in_for_codes_only_where_a_user_expects_it(dataset, name):
    *_, expected, are_grades = CASES[name]
    column = dataset.column(name, field="x")

    assert column.understood(ROWS) == filled(expected)
    assert read_table(dataset.as_text()).column(name, field="x").understood(ROWS) == filled(
        expected
    )
    assert column.stated_order == ([*filter(None, expected)] if are_grades else None)
    if are_grades:
        assert (column.kind, column.hides_numbers) == ("words", False)


@pytest.mark.parametrize(
    ("code", "level", "words"),
    [
        ("value_labels_unused", "info", "0 = “no pain” and 10 = “worst pain” in “anchored”"),
        ("labelled_missing", "warning", "999 = “Not done” in “not_done” (10 cells)"),
        ("labelled_code_kept", "warning", "-1 = “Refused” in “refused”"),
        ("value_labels_marked", "info", "“Low (1)” and “low (2)” in “twins”"),
        ("value_labels_numeric", "info", "2 = “10.5” and 3 = “4.1” in “encoded”"),
    ],
)
def test_a_note_says_what_was_done(dataset, code, level, words):
    (note,) = (each for each in dataset.notes if each.code == code)

    assert note.level == level
    assert words in note.message


def test_a_kept_code_is_found_by_its_label_but_a_number_never_by_a_code(dataset):
    anchored, encoded = (
        dataset.column(n, field="x").labels(field="x") for n in ("anchored", "encoded")
    )

    assert anchored.names[anchored.find("Worst pain")] == "10"
    assert encoded.find("2") is None


def test_a_mistyped_code_does_not_hide_which_label_is_the_condition():
    truth = Var("truth", [0, 1] * 10 + [7], labels={0: "Cancer", 1: "Benign"})
    dataset = read_table(sav([truth]))

    assert dataset.columns[0].labels(field="x").names == ["Cancer", "Benign", "7"]
    assert "value_labels_lacking" in [note.code for note in dataset.notes]
