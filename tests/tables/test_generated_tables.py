"""Whatever its layout, a table is read rightly, or said to be assumed, or refused.

The right values are those that each table was printed from.
"""

import random
from collections import Counter

import pytest

from fourfold.inputs.errors import InputError
from fourfold.inputs.upload import Upload
from printing.two_by_two import printed_2x2
from printing.verdict import GENERATORS, generated, read, verdict

DEBRIS = [*"\t\n ,;|\"'()[]%-–·/*<≥=0O9\x00\ud800²٣", "NR", "Inf", "Total", "1e999", "9" * 30, ""]


@pytest.mark.parametrize("generator", GENERATORS)
def test_none_is_wrong_as_a_fact_and_most_leave_no_doubt(generator):
    verdicts = {printed.text: (verdict(printed), printed) for printed in generated(generator, 500)}

    assert [text for text, (found, _) in verdicts.items() if found == "wrong"] == []
    labelled = Counter(found for found, printed in verdicts.values() if printed.is_labelled)
    # A 2×2 table's wordings include conditions and tests that no vocabulary knows.
    assert labelled["right"] >= (0.88 if generator is printed_2x2 else 0.95) * labelled.total()


def test_a_damaged_cell_is_never_mended_from_its_totals():
    assert {verdict(each) for each in generated(printed_2x2, 200, damaged=True)} == {"refused"}


@pytest.mark.parametrize("generator", GENERATORS)
def test_a_file_gives_what_a_paste_gives(generator):
    for printed in generated(generator, 30):
        if verdict(printed) != "refused":
            upload = Upload("table.txt", printed.text.encode("utf-16"))

            from_file = read(printed.calculator, file=upload)[0]

            assert from_file == read(printed.calculator, data=printed.text)[0]


def garbled(rng, text):
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(text) + 1)
        text = text[:at] + rng.choice(DEBRIS) + text[at + rng.choice([0, 0, 1, 1, 8, 60]) :]
    return text


@pytest.mark.parametrize("generator", GENERATORS)
def test_garbled_text_is_read_or_refused_with_a_sentence(generator):
    rng, refusals = random.Random(1), []
    for printed in generated(generator, 150):
        try:
            read(printed.calculator, data=garbled(rng, printed.text))
        except InputError as error:
            refusals.append(str(error))

    assert refusals
    assert all(message.endswith((".", "?")) for message in refusals)
