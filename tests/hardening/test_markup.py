"""Whatever a user's text holds, it stays text in every format, and out of the log."""

import io
import json
import logging
import re
import zipfile
from xml.etree import ElementTree

import openpyxl
import pytest

from fourfold.catalogue import CALCULATORS
from fourfold.cli import main
from fourfold.content import guide
from hardening import EFFORT
from hardening.asking import Faults, as_csv, ask, rows_of
from hardening.examples import EXAMPLES
from pages import Page

# Each has the word "zq", by which it is found again.
MARKUP = "=zq\"' onzq=1 <zq></script><!--]]>%{x}$\\zq{$ {{7*7}}{0}%s"
UNSHOWABLE = {
    "not-xml": "zq\ufffe\uffff",
    "control": "zq\x1b[2J\x08\x0b\x7f\x9b\r\nX-Zq: 1",
    "half-a-character": "zq\udc80",
    "reversing": "zq\u202e\u2067",
}
FORMULAS = {"plus": "+zq(1)", "minus": "-zq(1)", "at": "@zq(1)", "array": "{=zq(1)}"}
NAMES = ("test_name", "condition_name", "first_test_name", "second_test_name", "title", "source")
# A reversing mark would turn round the numbers that follow a name.
FORBIDDEN = re.compile(
    "[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufffe\uffff]"
)


def patients(text):
    grades = [f"{text}{grade}" for grade in "lmh"]
    rows = [
        [f"{text}{'ny'[n % 2]}", n % 7 + n % 2 * 3, grades[n % 3], f"{text}{n % 4 // 2}", n / 50]
        for n in range(1, 41)
    ]
    header = [f"{text}{name}" for name in ("t", "x", "grade", "site", "risk")]
    left_out = [f"{text}?", *rows[0][1:]]
    data = as_csv([header, left_out, *rows])
    truth = {"data": data, "truth": header[0], "positive": f"{text}y", "exclude": f"{text}?"}
    return truth, header, grades


def worded(text):
    """A calculator and its fields, for each way of giving it words of one's own."""
    for key in ("calculate", "calculate-many", "compare", "combine", "levels", "cutoffs", "meta"):
        name, example = EXAMPLES[key]
        known = CALCULATORS[name].inputs.model_fields
        fields = {field: f"{text}{field[0]}" for field in NAMES if field in known}
        fields |= {field: texts[0] for field, texts in example.items()}
        if "data" in fields:
            header, *rows = rows_of(fields["data"])[:4]
            rows = [[row[0] if name == "cutoffs" else text + row[0], *row[1:]] for row in rows]
            fields["data"] = as_csv([[*header, text], *([*row, text] for row in rows)])
        if key == "calculate-many":
            del fields["test_name"]
        yield name, fields
    a, b = f"{text}a", f"{text}b"
    header = ["study", "tp", "fp", "fn", "tn", a, f"{text} bias"]
    rows = [[f"{text}{n}", 30 + n, 5, 9, 60, [a, b][n % 2], "low"] for n in range(7)]
    choices = {"group": a, "only": f"study != {text}0", "pretest_pct": "10"}
    yield "meta", {"data": as_csv([header, *rows])} | choices
    names = {"test_name": a, "condition_name": b, "tp": "30", "fp": "5", "fn": "1", "tn": "95"}
    yield "calculate", names | {"min_sensitivity_pct": "90"}
    yield "prevalence", names | {"positives": "1", "tested": "50"}
    rows = [["node", "given", "probability_pct"], [a, "", 20], [b, a, 90], [b, f"not {a}", 5]]
    yield "network", {"data": as_csv(rows), "present": b}
    truth, header, _ = patients(text)
    markers = {"marker": [header[1], header[4]], "lower": header[4], "group": header[3]}
    yield "roc", truth | markers | {"resamples": "20"}
    yield "model", truth | {"predictor": header[1:4], "folds": "2"}
    yield "model", truth | {"prediction": header[4]}


def strings_in(value):
    if isinstance(value, str):
        yield value
    elif isinstance(value, list | dict):
        for each in [*value, *value.values()] if isinstance(value, dict) else value:
            yield from strings_in(each)


def check_html(html, *, repeated=True):
    """`Page` itself fails on an element that is closed too early."""
    assert "zq" in html if repeated else html
    assert "<zq" not in html
    assert "zq49" not in html
    for tag, attributes in Page(html).elements:
        assert not any("zq" in name for name in (tag, *attributes)), (tag, attributes)
    for text in re.findall(r'<script type="application/json">(\{.*?)</script>', html):
        for label in strings_in(json.loads(text)):
            assert not re.search("<zq|</script|%{x", label), label


def check_xml(content):
    for element in ElementTree.fromstring(content).iter():
        kind = element.tag.rpartition("}")[2]
        # In a workbook, f holds a formula; in Word, fldSimple and instrText hold a field's code.
        numbers_a_caption = re.fullmatch(r" SEQ (Table|Figure) \\\* ARABIC ", element.text or "")
        assert kind not in {"zq", "script", "f", "fldSimple"}
        assert kind != "instrText" or numbers_a_caption
        assert "onzq" not in element.attrib


def check_export(suffix, response):
    assert response.status_code == 200, response.body
    assert "zq" not in str(response.headers).lower()
    if suffix in {"xlsx", "docx"}:
        with zipfile.ZipFile(io.BytesIO(response.body)) as archive:
            for name in archive.namelist():
                if name.endswith((".xml", ".rels")) and "styles" not in name:
                    check_xml(archive.read(name))
    elif suffix == "html":
        check_html(response.body.decode())
    elif suffix == "svg":
        check_xml(response.body)
    elif suffix == "csv":
        text = response.body.decode("utf-8-sig")
        assert not FORBIDDEN.search(text)
        cells = [cell for row in rows_of(text) for cell in row if "zq" in cell]
        assert not [cell for cell in cells if cell.lstrip()[0] in "=+-@"]
    elif suffix in {"json", "fourfold"}:
        assert json.loads(response.body.decode())


def check_terminal(name, fields, capsys):
    flags = [
        f"--{field.replace('_', '-')}={text}"
        for field, texts in fields.items()
        for text in ([texts] if isinstance(texts, str) else texts)
    ]
    assert main([name, *flags, "--open", "all"]) in (0, 2)
    assert not FORBIDDEN.search("".join(capsys.readouterr()))


@pytest.fixture(autouse=True)
def _nothing_is_logged(caplog):
    caplog.set_level(logging.INFO)
    # The test's own client logs each address that it asks for.
    caplog.set_level(logging.WARNING, "httpx")
    caplog.handler.setLevel(logging.INFO)
    yield
    assert not [each for each in caplog.get_records("call") if "zq" in each.getMessage()]


@pytest.mark.parametrize(
    ("name", "fields"),
    [*worded(MARKUP)],
    ids=[f"{name}-{at}" for at, (name, _) in enumerate(worded(""))],
)
def test_markup_stays_text_in_every_format(name, fields, capsys):
    form = fields | {"open": "all", "finish": "1"}
    part = ask(name, part=True, data=form)

    assert part.status_code == 200
    assert MARKUP in Page(part.body.decode()).text()
    assert 'zq"' not in str(part.headers)
    check_html(part.body.decode())
    check_html(ask(name, data=fields).body.decode())
    for suffix in ("json", "csv", "fourfold", "xlsx", "svg"):
        check_export(suffix, ask(name, suffix, data=fields))
    if EFFORT > 1 or name in {"levels", "network"}:
        check_html(ask(name, data=form).body.decode())
        for suffix in ("docx", "html", "pdf", "png"):
            check_export(suffix, ask(name, suffix, data=fields))
    check_terminal(name, fields, capsys)


@pytest.mark.parametrize("text", FORMULAS.values(), ids=FORMULAS)
def test_no_name_becomes_a_formula(text):
    for name, fields in worded(text):
        if EFFORT > 1 or name in {"calculate", "levels", "network"}:
            sheet, book = (ask(name, suffix, data=fields) for suffix in ("csv", "xlsx"))
            check_export("csv", sheet)
            check_export("xlsx", book)
            # The CSV of a single table holds no names.
            assert text in sheet.body.decode() or "data" not in fields
            sheets = openpyxl.load_workbook(io.BytesIO(book.body))
            assert any(text in str(row) for each in sheets for row in each.values)


@pytest.mark.parametrize("text", UNSHOWABLE.values(), ids=UNSHOWABLE)
def test_what_cannot_be_shown_is_refused_or_left_out(text, capsys):
    faults, answered = Faults(), 0
    for name, fields in worded(text):
        if EFFORT == 1 and name not in {"calculate", "levels", "network", "roc"}:
            continue
        # One refusal would hide the rest, so the text also goes in a column that is not used.
        cases = [fields]
        if data := EXAMPLES[name][1].get("data"):
            spare = as_csv([[*row, text] for row in rows_of(data[0])[:20]])
            example = {key: texts[0] for key, texts in EXAMPLES[name][1].items()}
            cases.append(example | {"data": spare})
        for case in cases:
            # Only JSON can spell half a character.
            body = {"content": json.dumps(case)}
            suffixes = ["json", "csv", "fourfold"]
            is_drawn = name == "levels" and case is fields
            suffixes += ["xlsx", "docx", "svg", "pdf"] * (EFFORT > 1 or is_drawn)
            for suffix in suffixes:
                with faults.trying((name, suffix)):
                    response = ask(name, suffix, **body)
                    if response.status_code != 422:
                        answered += 1
                        check_export(suffix, response)
            with faults.trying((name, "terminal")):
                check_terminal(name, case, capsys)
    faults.check()
    assert answered, "The text in a column that is not used must leave a result to check."


@pytest.mark.parametrize("name", CALCULATORS)
def test_a_refusal_repeats_markup_as_text(name):
    calculator = CALCULATORS[name]
    everywhere = dict.fromkeys([*calculator.inputs.model_fields, "open", "pasted", "chart"], MARKUP)
    edits = ["", MARKUP, *calculator.edits]
    cases = [everywhere | {"edit": edit} for edit in edits] + [{MARKUP: MARKUP}]
    # A column or node that is not there is named in the refusal.
    fields = calculator.inputs.model_fields.keys() - {"data"}
    spoilt = [EXAMPLES[name][1] | {each: MARKUP} for each in fields if name in {"roc", "model"}]

    for case in cases:
        check_html(ask(name, part=True, data=case).body.decode())
    for case in spoilt:
        # Some fields are unused, or are refused without their value.
        check_html(ask(name, part=True, data=case).body.decode(), repeated=False)
    check_html(ask(name, data=everywhere).body.decode())
    folded = ask(name, data=EXAMPLES[name][1] | {"open": MARKUP})
    assert folded.status_code == 200
    # Only the link to a fold that is not yet built repeats it.
    check_html(folded.body.decode(), repeated=b"Show this part" in folded.body)


@pytest.mark.parametrize("text", ["=zq\"' onzq=1 <zq>%{x}", "zq_xFFFE__x001B__xD800_", "zq\u202e"])
def test_the_names_of_files_and_sheets_stay_text(text):
    book = openpyxl.Workbook()
    book.active.title = text
    book.create_sheet(f"{text}2")
    for row in rows_of(EXAMPLES["levels"][1]["data"][0]):
        book.active.append(row)
    content = io.BytesIO()
    book.save(content)
    body = {"files": {"file": (f"{MARKUP}\ufffe.xlsx", content.getvalue())}, "data": {"data": "x"}}

    page = ask("levels", **body)

    assert page.status_code == 200
    check_html(page.body.decode())
    for suffix in ("csv", "xlsx"):
        check_export(suffix, ask("levels", suffix, **body))


def test_addresses_and_headers_stay_text(client):
    headers = {"host": MARKUP, "accept": "text/html", "referer": MARKUP}
    slug, chapter = next(iter(guide.chapters().items()))
    typed = dict.fromkeys(["tp", "fp", "fn", "tn"], MARKUP) | {"example": min(chapter.examples)}

    for path, params, status in [
        ("/calculate", dict.fromkeys(["tp", "fp", "fn", "tn"], "5"), 200),
        ("/calculate/embed", {}, 200),
        (f"/guide/{slug}", typed, 422),
        ("/<zq>", {}, 404),
    ]:
        response = client.get(path, params=params, headers=headers)

        assert response.status_code == status
        assert "<zq" not in str(response.headers)
        check_html(response.text, repeated=status != 404)


@pytest.mark.parametrize("text", [MARKUP, *UNSHOWABLE.values()], ids=["markup", *UNSHOWABLE])
def test_the_terminal_repeats_no_control_character(text, capsys):
    for arguments in (["roc", text], ["calculate", text, text], ["roc", "--load", text]):
        assert main(arguments) == 2
        assert not FORBIDDEN.search("".join(capsys.readouterr()))
