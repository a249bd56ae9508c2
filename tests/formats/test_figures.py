"""Exported figures make sense alone, and none of their text overlaps or is cut."""

import io
import random
import subprocess
import sys
from functools import cache
from xml.etree import ElementTree

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text
from PIL import Image

from figure_cases import CASES, LONG, collisions, studies
from fourfold.catalogue import CALCULATORS
from fourfold.document.blocks import Interval
from fourfold.document.charts import Panel
from fourfold.document.forest import PROPORTION_AXIS, panel_marks
from fourfold.formats.exports import drawings
from fourfold.formats.figures import drawn, fonts
from fourfold.formats.figures.forest_layout import lay_out_forest
from fourfold.formats.figures.frame import Frame
from fourfold.inputs.decode import from_fields
from fourfold.stats.estimate import Estimate

pytestmark = pytest.mark.slow

FIRST = {"tp": 30, "fp": 5, "fn": 10, "tn": 95}
CJK = {"data": "study,tp,fp,fn,tn\n王 2020,30,5,10,95\nさとう,20,4,8,70\n김,25,9,3,80"}


@cache
def figures_of(case):
    name, fields = CASES[case]
    return drawings(CALCULATORS[name].run(from_fields(CALCULATORS[name].inputs, fields)))


def text_boxes(figure):
    """As matplotlib draws them, with the real font. It keeps ticks that it does not draw."""
    boxes, draw = [], Text.draw

    def recording(text, renderer):
        if text.get_visible() and text.get_text().strip() and not text.get_path_effects():
            box = Text.get_window_extent(text, renderer)
            boxes.append((text.get_text(), box.x0, -box.y1, box.x1, -box.y0))
        draw(text, renderer)

    figure.set_dpi(144)
    canvas = FigureCanvasAgg(figure)
    if figure.get_layout_engine():
        figure.draw_without_rendering()
        figure.set_layout_engine("none")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Text, "draw", recording)
        canvas.draw()
    return boxes, (0, -figure.bbox.height, figure.bbox.width, 0)


def svg_text(client, path, fields):
    response = client.post(path, data=fields)
    assert response.status_code == 200, response.text
    texts = ElementTree.fromstring(response.content).iter("{http://www.w3.org/2000/svg}text")
    return " ".join("".join(each.itertext()) for each in texts)


@pytest.mark.parametrize("width_mm", [85, 170])
@pytest.mark.parametrize("case", CASES)
def test_no_text_overlaps_or_is_cut(case, width_mm):
    for key, drawing in figures_of(case).items():
        with drawn(drawing, width_mm) as figure:
            boxes, frame = text_boxes(figure)

        assert len(boxes) > 3, key
        assert collisions(boxes, frame) == [], key
        assert not any("…" in text for text, *_ in boxes), key


def test_the_check_sees_an_overlap_and_a_cut():
    with drawn(figures_of("calculate")["ratios"], 85) as figure:
        figure.text(0.02, 0.95, "over the title")
        figure.text(0.98, 0.02, "past the edge")
        found = " ".join(collisions(*text_boxes(figure)))

    assert "'past the edge' is cut" in found
    assert "'over the title'" in found


def test_a_forest_plot_prints_its_title_level_estimates_and_sample(client):
    text = svg_text(client, "/calculate.svg", FIRST | {"confidence": 90, "test_name": "CRP"})

    # Wilson's 90% limits for 30/40, from R's prop.test(30, 40, conf.level = 0.9, correct = FALSE).
    for part in ["Accuracy of CRP", "(90% CI)", "75.0% (62.4–84.4)", "140 people, 40 with"]:
        assert part in text
    assert "PPV at 28.6% prevalence" in text


@pytest.mark.parametrize("width_mm", [85, 170])
def test_the_coupled_forest_has_each_study_whole_and_the_pooled_row(client, post, width_mm):
    data = f'study,tp,fp,fn,tn\n"{LONG}",30,5,10,95\nB,8,1,2,9\nC,45,12,5,88'
    pooled = post("meta", data=data)["pooled"]["specificity"]["estimate"]

    text = svg_text(client, f"/meta.svg?chart=forest&width_mm={width_mm}", {"data": data})

    assert LONG.replace(" ", "") in text.replace(" ", "")
    # Wilson's limits for 30/40 and 95/100.
    assert "30 5 10 95 75.0% (59.8–85.8) 95.0% (88.8–97.8)" in text
    assert f"{pooled:.1%}" in text.partition("Pooled")[2]


@pytest.mark.parametrize("case", ["meta-12", "meta-60-long", "meta-large"])
def test_two_columns_wide_a_study_keeps_to_one_row(case):
    layout = lay_out_forest(figures_of(case)["forest"], Frame(170, "", "").width)

    assert not layout.is_stacked
    assert min(right - left for left, right in layout.panels.values()) > 8


def test_the_pooled_diamond_runs_from_limit_to_limit():
    pooled = Interval(Estimate(0.8, 0.7, 0.85), "percent")

    (diamond,) = panel_marks(Panel("a", PROPORTION_AXIS), [pooled], {0: "pooled"})

    assert diamond.x == [0.7, 0.8, 0.85]


def test_too_many_studies_to_name_are_said_and_still_drawn(client):
    fields = {"data": studies(201, is_long=False)}
    report = CALCULATORS["meta"].run(
        from_fields(CALCULATORS["meta"].inputs, {"data": [fields["data"]]}), quick=True
    )
    found = drawings(report)

    assert "too many studies to name" in found["forest"].table.footnote
    assert len(found["sensitivity"].marks[0].x) == 201


def test_a_roc_curve_gives_its_area_and_names_its_cutoff(client):
    # Of the 4 × 4 pairs, the case is higher in 14: an area of 0.875.
    data = "disease,a\n1,3\n1,6\n1,7\n1,8\n0,1\n0,2\n0,4\n0,5"
    text = svg_text(client, "/roc.svg", {"data": data, "positive_when": "a >= 2.5", "resamples": 0})

    assert "a: AUC 0.875 (95% CI 0." in text
    assert "≥ 2.5" in text
    assert "8 people, 4 with the condition. A point marks your cut-off." in text


def test_the_decision_picture_names_its_zones_and_thresholds(client):
    fields = {"sensitivity_pct": 90, "specificity_pct": 90, "treatment_threshold_pct": 50}
    text = svg_text(client, "/decision.svg", fields | {"pretest_pct": 25})

    # Odds of 1, divided by the ratios 9 and 1/9.
    for part in [
        "Test threshold 10.0%",
        "Test-treatment threshold 90.0%",
        "Treatment threshold 50.0%",
    ]:
        assert part in text
    assert {"WAIT", "TEST", "TREAT"} <= set(text.split())


def test_the_decision_picture_has_room_for_every_label():
    rng, calculator = random.Random(14), CALCULATORS["decision"]
    for _ in range(150):
        fields = {name: rng.choice([1, 5, 40]) for name in ("fp", "fn")}
        fields |= {name: rng.choice([45, 90, 5000]) for name in ("tp", "tn")}
        chances = [0.01, 0.5, 3, 20, 50, 80, 97, 99.9]
        fields |= {name: rng.choice(chances) for name in ("pretest_pct", "treatment_threshold_pct")}
        picture = drawings(calculator.run(calculator.inputs(**fields)))["thresholds"]

        assert "1 = " not in picture.footnote, fields


def test_cutoffs_too_long_to_label_are_numbered_and_listed_whole():
    assert f"= “{LONG} 4” or beyond" in figures_of("levels-long")["roc"].footnote


def test_an_example_keeps_a_figures_own_warning(client):
    data = "tp,fp,fn,tn\n50,5,0,95\n60,8,0,100\n40,6,0,80\n55,9,0,120\n30,7,30,90"
    text = svg_text(client, "/meta.svg", {"data": data, "example": "data"})

    assert "should not be pooled" in text
    assert "Uses example values" in text


@pytest.mark.parametrize(
    ("query", "width_mm"),
    [("", 85), ("chart=forest", 170), ("chart=forest&width_mm=85", 85), ("width_mm=170", 170)],
)
def test_a_figure_is_one_or_two_columns_wide(client, query, width_mm):
    response = client.post(f"/meta.png?{query}", json={"data": studies(2, is_long=False)})

    assert Image.open(io.BytesIO(response.content)).width / 300 * 25.4 == pytest.approx(
        width_mm, abs=0.1
    )


def test_another_width_is_refused(client):
    response = client.get("/calculate.png", params=FIRST | {"width_mm": 100})

    assert response.status_code == 422
    assert "85 or 170 mm" in response.text


def test_the_command_line_takes_a_width(tmp_path):
    flags = [f"--{name}={count}" for name, count in FIRST.items()]
    output = ["--width-mm", "170", "--output", str(tmp_path / "a.png")]
    subprocess.run([sys.executable, "-m", "fourfold", "calculate", *flags, *output], check=True)

    assert (
        Image.open(io.BytesIO((tmp_path / "a.png").read_bytes())).width == 2007
    )  # 170 mm at 300 dpi


@pytest.mark.parametrize("suffix", ["png", "pdf"])
def test_without_a_font_for_a_name_the_user_is_told_to_take_svg(client, monkeypatch, suffix):
    monkeypatch.setattr(fonts, "installed", list)

    response = client.post(f"/meta.{suffix}?chart=forest", json=CJK)

    assert response.status_code == 422
    assert "no font for “王さとう김”" in response.text
    assert "Take the SVG" in response.text
    assert "さとう" in svg_text(client, "/meta.svg?chart=forest", CJK)
    # This one has no names.
    assert client.post(f"/meta.{suffix}?chart=sroc", json=CJK).status_code == 200


def solid_font(path, letters):
    """A font in which each of these letters is a filled square."""
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    for corner in [(0, 900), (900, 900), (900, 0)]:
        pen.lineTo(corner)
    pen.closePath()
    glyphs = {".notdef": TTGlyphPen(None).glyph(), "square": pen.glyph()}
    builder = FontBuilder(1000, isTTF=True)
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap({ord(letter): "square" for letter in letters})
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics(dict.fromkeys(glyphs, (1000, 0)))
    builder.setupHorizontalHeader(ascent=900, descent=-100)
    builder.setupNameTable({"familyName": "Squares", "styleName": "Regular", "psName": "Squares"})
    builder.setupOS2()
    builder.setupPost()
    builder.save(path)
    return str(path)


def test_an_installed_font_writes_the_names(client, monkeypatch, tmp_path):
    font = solid_font(tmp_path / "squares.ttf", "王さとう김")
    monkeypatch.setattr(fonts, "installed", lambda: [font])

    pdf = client.post("/meta.pdf?chart=forest", json=CJK).content
    png = Image.open(io.BytesIO(client.post("/meta.png?chart=forest", json=CJK).content))

    assert b"Squares" in pdf
    assert b"LastResort" not in pdf
    # Only such a square is black throughout 20 by 20 pixels, in the column of names.
    names = png.convert("L").crop((0, 0, 200, png.height))
    assert names.reduce(10).getextrema()[0] == 0
