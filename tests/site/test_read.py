"""A `site.toml` is read whole, or refused with its line and its cause."""

import re
import tomllib
from pathlib import Path

import pytest

from fourfold.catalogue import CALCULATORS
from fourfold.site.entry import write_entry
from fourfold.site.read import SiteError, read_site
from sites import MARKUP, STORED, one_box

GOOD = """\
format_version = 1

[site]
name = "Hôpital"
accent = "#005eb8"

[tests.one]
calculator = "post-test"
title = "One"
ask = ["pretest_pct"]

[tests.one.fields]
tp = 190
fp = 420
fn = 10
tn = 380
pretest_pct = 15

[tests.one.presets]
Low = { pretest_pct = 5 }
High = { pretest_pct = 40 }
"""


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "site.toml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_site(path)

    return read


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("format_version = 1", "", 1, "start the file with format_version = 1"),
        ("format_version = 1", "format_version = 2", 1, "needs a newer Fourfold"),
        ("format_version = 1", "format_version = true", 1, "start the file"),
        ("[site]", "[sight]", 3, "Did you mean site"),
        ('"Hôpital"', "“Hôpital”", 4, "straight quotes"),
        ('"Hôpital"', '"Hôpital', 4, "not valid TOML"),
        ('"Hôpital"', "7", 4, "site.name: enter text"),
        ('accent = "#005eb8"', 'colour = "#005eb8"', 5, "no such key"),
        ("#005eb8", "red; } body { display: none", 5, "not a colour"),
        ('accent = "#005eb8"', 'logo = "gone.png"', 5, "cannot read .*gone.png"),
        ('accent = "#005eb8"', 'logo = "site.toml"', 5, "not a PNG"),
        ('calculator = "post-test"', "", 7, "tests.one.calculator: this key is needed"),
        ("calculator =", "calculater =", 8, "Did you mean calculator"),
        ("post-test", "posttest", 8, "no calculator “posttest”. Use calculate, post-test"),
        ('"One"', f'"{"x" * 201}"', 9, "over the limit of 200"),
        ('["pretest_pct"]', '[\n"pretest",\n]', 10, "“pretest” has no box"),
        ('["pretest_pct"]', '["pretest_pct", "lr"]', 10, "“lr” cannot go with the other figures"),
        ("tp = 190", 'tp = "19O"', 13, "True positives: “19O” is not a number"),
        ("tp = 190", "tp = 1.900", 13, "could mean 1900 or 1.9"),
        ("tp = 190", "tp = 1,900", 13, "without commas"),
        ("pretest_pct = 15", "pretest_pct = 15%", 17, "without its % sign"),
        ('accent = "#005eb8"', r'logo = "C:\Users\logo.png"', 5, "write / for each"),
        ("{ pretest_pct = 40 }", "{\npretest_pct = 40 }", 21, "on one line"),
        ('"One"', "One", 9, "Put text in quotes"),
        ("tp = 190", "tp = nan", 13, "not a number"),
        ("tp = 190", "tp = 2026-01-01", 13, "give a number"),
        ("tp = 190", "tp = [1, 2]", 13, "given twice"),
        ("fp = 420", "tp = 420", 14, "not valid TOML"),
        ("fn = 10", "fn = -10", 15, "negative"),
        ("fn = 10", "fnn = 10", 15, "Did you mean fn"),
        ("fn = 10", 'title = "Two"', 15, "beside fields"),
        ("tn = 380\n", "", 12, "True negatives: enter a value"),
        ("tn = 380\npretest_pct = 15\n", "", 12, "True negatives: enter a value"),
        ("pretest_pct = 15", "pretest_pct = 150", 17, "from 0 to 100"),
        ("pretest_pct = 40", "pretest_pct = 400", 21, "presets.High.pretest_pct: .*0 to 100"),
        ("pretest_pct = 40", "tp = 40", 21, "“tp” is not in ask"),
        ("{ pretest_pct = 40 }", "40", 21, "must be a table"),
        ("[tests.one]", '[tests.One]\ncalculator = "calculate"\n[tests.one]', 9, "same address"),
        ("[tests.one]", '[tests."a/b"]\ncalculator = "calculate"\n[tests.one]', 7, "its address"),
    ],
)
def test_a_fault_is_told_with_its_line_and_cause(read, old, new, line, cause):
    assert GOOD.count(old) == 1

    with pytest.raises(SiteError, match=f"site.toml, line {line}: .*{cause}"):
        read(GOOD.replace(old, new))


@pytest.mark.parametrize(
    ("calculator", "ask", "fields"),
    [
        ("post-test", "pretest_pct", "lr = 3, pretest_low_pct = 30, pretest_high_pct = 40"),
        ("post-test", "sensitivity_pct specificity_pct", "pretest_pct = 5"),
        ("post-test", "pretest_pct lr", ""),
        ("calculate", "tp fp fn tn", "confidence = 90"),
        ("sample-size", "auc auc_margin min_auc", "prevalence_pct = 20"),
        ("roc", "data", "truth = 'Outcome', positive = 'yes'"),
    ],
)
def test_boxes_may_start_empty(read, calculator, ask, fields):
    entry = f"calculator = '{calculator}'\nask = {ask.split()}\nfields = {{ {fields} }}"

    assert list(read(f"format_version = 1\n[tests.t]\n{entry}").tests) == ["t"]


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(SiteError, match=r"cannot read .*none\.toml"):
        read_site(tmp_path / "none.toml")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_a_file_reads_alike_however_it_was_saved(read, encoding, line_end):
    site = read(GOOD.replace("\n", line_end).encode(encoding))

    assert site.name == "Hôpital"
    assert site.tests["one"].fields["tp"] == ["190"]


def test_another_encoding_is_not_guessed(read):
    with pytest.raises(SiteError, match="line 4: this is not UTF-8"):
        read(GOOD.encode("cp1252"))


def test_the_stored_file_of_version_1_is_read_whole():
    site = read_site(STORED)

    assert (site.name, site.accent) == ("Example Hospital", "#005eb8")
    assert site.notice == "Reviewed each year by the laboratory."
    assert site.logo.media_type == "image/svg+xml"
    assert list(site.tests) == ["d-dimer", "rapid_antigen", "ferritin", "findings"]
    assert site.tests["d-dimer"].presets == {
        "Low risk": {"pretest_pct": ["5"]},
        "High risk": {"pretest_pct": ["40"]},
    }
    # The zero says how finely the figure was rounded.
    assert site.tests["rapid_antigen"].fields["sensitivity_pct"] == ["80.0"]
    assert site.tests["findings"].fields["lr"] == ["4", "0.5"]


def test_the_manuals_example_is_a_good_file(read, tmp_path):
    manual = (Path(__file__).parents[2] / "docs" / "site.md").read_text(encoding="utf-8")
    (tmp_path / "logo.svg").write_bytes(STORED.with_name("logo.svg").read_bytes())

    assert list(read(re.search(r"```toml\n(.*?)```", manual, re.DOTALL)[1]).tests) == ["d-dimer"]


@pytest.mark.slow
@pytest.mark.parametrize("starts_empty", [False, True])
@pytest.mark.parametrize("calculator", CALCULATORS.values(), ids=CALCULATORS)
def test_an_entry_reads_back_as_it_was_written(read, calculator, starts_empty):
    box = one_box(calculator)
    fields = calculator.example | {"title": [MARKUP], "source": ["A\x20\"b\" '''"], "ask": [box]}
    fields = {name: texts for name, texts in fields.items() if not (starts_empty and name == box)}

    entry = write_entry(calculator.name, calculator.inputs, fields)

    (test,) = read(f"format_version = 1\n{entry}").tests.values()
    assert (test.calculator, test.fields) == (calculator, fields)


def test_a_heading_cannot_add_keys_to_an_entry():
    title = 'x"\n[site]\nname = "y\x7f'
    entry = write_entry("calculate", CALCULATORS["calculate"].inputs, {"title": [title]})

    assert tomllib.loads(entry) == {
        "tests": {"x-site-name-y": {"calculator": "calculate", "title": title, "ask": []}}
    }
