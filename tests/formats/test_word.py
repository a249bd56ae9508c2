"""The Word file goes into a manuscript as it is."""

import io
import re
import zipfile
from functools import cache

import docx
import pytest

from figure_cases import studies
from fourfold.catalogue import CALCULATORS
from fourfold.document.blocks import TableBlock
from fourfold.formats.figures import fonts
from fourfold.formats.word.manuscript import Manuscript
from fourfold.formats.word.tables import add_table
from pages import Page

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def word(client):
    def word(name, fields):
        response = client.post(f"/{name}.docx", data=fields)
        assert response.status_code == 200, response.text
        return docx.Document(io.BytesIO(response.content)), zipfile.ZipFile(
            io.BytesIO(response.content)
        )

    return word


@pytest.fixture(scope="module")
def example(word):
    return cache(lambda name: word(name, CALCULATORS[name].example))


def captions(document, kind):
    texts = (each.text for each in document.paragraphs if each.style.name == "Caption")
    return [text for text in texts if text.startswith(kind)]


@pytest.mark.parametrize("name", CALCULATORS)
def test_each_table_and_figure_has_a_number_and_a_caption(example, name):
    document, package = example(name)

    for kind, things in {"Table": document.tables, "Figure": document.inline_shapes}.items():
        numbers = [
            re.fullmatch(rf"{kind} (\d+)\. \S.+", text)[1] for text in captions(document, kind)
        ]
        assert numbers == [str(number) for number in range(1, len(things) + 1)] != []
        assert package.read("word/document.xml").count(f"SEQ {kind} ".encode()) == len(things)


@pytest.mark.parametrize("name", CALCULATORS)
def test_it_has_every_table_and_figure_of_the_page(client, example, name):
    document, _ = example(name)
    html = client.post(f"/{name}", data=CALCULATORS[name].example | {"open": "all"}).text
    result = html.partition('id="result"')[2]
    on_the_page = re.findall(r"<(caption|figcaption)[^>]*>(.*?)</\1>", result)

    assert len(on_the_page) > 1
    for tag, title in on_the_page:
        kind = "Table" if tag == "caption" else "Figure"
        assert Page(title).text() in " ".join(captions(document, kind))
    assert len(document.inline_shapes) == result.count('<img class="picture"')


@pytest.mark.parametrize("name", CALCULATORS)
def test_no_cell_holds_a_programs_code(example, name):
    cells = {
        cell.text for table in example(name)[0].tables for row in table.rows for cell in row.cells
    }

    assert not cells & {
        "true",
        "false",
        "True",
        "False",
        "None",
        "auto",
        "wilson",
        "logit",
        "t",
        "fit",
    }


def test_it_opens_outside_compatibility_mode(example):
    settings = example("calculate")[1].read("word/settings.xml").decode()

    # 15 is the mode of Word 2013 and of every version since.
    assert re.findall(r'w:name="compatibilityMode"[^>]*w:val="(\d+)"', settings) == ["15"]


def test_a_long_review_goes_over_pages_and_has_no_link_that_word_would_cut(word):
    document, package = word("meta", {"data": studies(40, is_long=True)})
    text = " ".join(each.text for each in document.paragraphs)

    assert "Figure 1, continued." in captions(document, "Figure")
    assert max(shape.height.mm for shape in document.inline_shapes) <= 297 - 2 * 20
    assert "too long for a link in Word" in text
    assert b"testserver" not in package.read("word/_rels/document.xml.rels")
    assert "testserver" not in text


def test_a_figure_that_would_have_empty_boxes_gives_way_to_a_note(word, monkeypatch):
    monkeypatch.setattr(fonts, "installed", list)
    document, _ = word("calculate", {"tp": 3, "fp": 5, "fn": 9, "tn": 95, "condition_name": "癌"})

    assert any(
        "no font for “癌”" in each.text and "SVG" in each.text for each in document.paragraphs
    )


def test_a_cell_keeps_its_text_whatever_it_holds():
    texts = ["<0.01 & </w:t>", " padded ", "two\nlines", "a\ttab", "", " ", '"é" ]]>']
    manuscript = Manuscript("Title")

    add_table(manuscript, TableBlock("Cells", ["Text"], [[text] for text in texts]))

    (table,) = manuscript.document.tables
    assert [row.cells[0].text for row in table.rows] == ["Text", *texts]


@pytest.mark.parametrize("name", CALCULATORS)
def test_every_style_in_use_is_defined(example, name):
    _, package = example(name)

    used = re.findall(rb'Style w:val="([^"]+)"', package.read("word/document.xml"))
    defined = re.findall(rb'w:styleId="([^"]+)"', package.read("word/styles.xml"))
    assert {b"Title", b"TableText"} <= set(used) <= set(defined)
