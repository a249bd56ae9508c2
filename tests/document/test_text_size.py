"""Widths against the metrics of DejaVu Sans, which come with matplotlib."""

import string

import pytest
from fontTools.ttLib import TTFont
from matplotlib.font_manager import findfont

from fourfold.document.text_size import width, wrapped


def test_no_text_is_wider_in_dejavu_sans_than_it_is_taken_to_be():
    with TTFont(findfont("DejaVu Sans")) as font:
        names, metrics, em = font.getBestCmap(), font["hmtx"], font["head"].unitsPerEm
        texts = [
            *string.printable[:95],
            *"éÅñ−–≥≤±“”’",
            "Щербаков и Жукова",
            "Παπαδόπουλος",
            "Łukasz",
        ]
        real = {text: sum(metrics[names[ord(each)]][0] for each in text) / em for text in texts}

    assert [text for text in texts if width(text) < real[text] - 0.005] == []


@pytest.mark.parametrize(
    ("text", "ems", "lines"),
    [
        ("Sensitivity (95% CI)", 9, ["Sensitivity", "(95% CI)"]),
        ("東京大学医学部", 4.3, ["東京大学", "医学部"]),
        ("two\nlines", 99, ["two", "lines"]),
        ("", 5, [""]),
    ],
)
def test_wrapping_loses_nothing(text, ems, lines):
    assert wrapped(text, ems).split("\n") == lines
