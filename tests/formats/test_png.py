"""Our PNG, as Pillow reads it, beside matplotlib's own."""

import io

import pytest
from matplotlib.figure import Figure
from PIL import Image

from fourfold.formats.figures.png import write_png


def figure():
    figure = Figure((2.01, 1.5), layout="constrained")
    axes = figure.add_subplot(xlabel="Level")
    axes.fill_between([0, 1, 2], [0, 1, 0], [1, 3, 2], color="#e8781e", alpha=0.4)
    return figure


def test_it_has_the_pixels_of_savefig_with_the_title_and_the_resolution():
    figure().savefig(theirs := io.BytesIO(), format="png", dpi=300)

    ours = Image.open(io.BytesIO(write_png(figure(), 300, "Größe ≥ 日本")))

    assert ours.size == Image.open(theirs).size
    assert ours.convert("RGBA").tobytes() == Image.open(theirs).tobytes()
    assert ours.info["Title"] == "Größe ≥ 日本"
    assert ours.info["dpi"] == pytest.approx((300, 300), abs=0.01)
