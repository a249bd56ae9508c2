"""The list of references agrees with the methods' text, and an export cites what it used."""

import io
import re
from pathlib import Path

import docx
import openpyxl
import pytest

from fourfold.catalogue import CALCULATORS
from fourfold.cli import main
from fourfold.content import manual, sources
from fourfold.content.prose import checked_inputs
from fourfold.content.sources import OPTIONAL_SECTIONS, methods_used
from fourfold.content.sources.by_estimate import WORKS
from fourfold.content.sources.references import references
from fourfold.inputs.decode import from_fields
from fourfold.stats.method_names import METHOD_NAMES
from pages import Page

pytestmark = pytest.mark.slow

*BODY, LIST = manual.sections("methods")
CODE = "".join(path.read_text("utf-8") for path in Path(sources.__file__).parent.glob("*.py"))

TABLE = {"tp": 30, "fp": 5, "fn": 10, "tn": 95}
ZERO = TABLE | {"fp": 0}
RATES = {"sensitivity_pct": 90, "specificity_pct": 80}
LIMITS = RATES | {"sensitivity_lower_pct": 85, "sensitivity_upper_pct": 94}
LIMITS |= {"specificity_lower_pct": 74, "specificity_upper_pct": 85}
PAIRED = {
    f"{group}_{cell}": count
    for group, counts in {"cases": (30, 8, 3, 5), "controls": (4, 6, 9, 70)}.items()
    for cell, count in zip(("both", "first_only", "second_only", "neither"), counts, strict=True)
}
UNPAIRED = {f"{test}_{cell}": n for test in ("first", "second") for cell, n in TABLE.items()}
MARKER = {"data": "disease,a\n" + "".join(f"{i % 2},{i % 11 + 3 * (i % 2)}\n" for i in range(88))}
APART = {"data": "disease,a\n" + "".join(f"{i % 2},{i % 11 + 30 * (i % 2)}\n" for i in range(88))}
FEW = {"data": "disease,a\n" + "".join(f"{i % 2},{i % 11 + 3 * (i % 2)}\n" for i in range(22))}
RISKS = {"data": "disease,a\n" + "".join(f"{i % 2},0.{i % 7 + 1 + i % 2}\n" for i in range(84))}
FLAWED = {"reference_sensitivity_pct": 90, "reference_specificity_pct": 95}
TWO_STUDIES = {"data": "study,tp,fp,fn,tn\nA,20,3,4,50\nB,15,9,10,40\n"}
CLUSTERED = {
    "data": "id,disease,a\n"
    + "".join(f"{i // 4},{i % 2},{i % 11 + 3 * (i % 2)}\n" for i in range(88)),
    "positive_when": ["a >= 5", "a >= 8"],
    "cluster": "id",
}
SKEWED = {"data": "a,b\n" + "0,0\n" * 90 + "0,1\n1,0\n" * 4 + "1,1", "reader": ["a", "b"]}

# A calculator, its inputs (its example's, if none), works that it must cite, and some it must not.
CASES = [
    (
        "calculate",
        TABLE,
        "Wilson Simel Woolf Youden Newcombe:1998b Cohen:1960",
        "Koopman Cornfield",
    ),
    ("calculate", TABLE | {"method": "clopper-pearson"}, "Clopper", "Wilson Newcombe:1998a"),
    ("calculate", TABLE | {"method": "wilson-cc"}, "Wilson Newcombe:1998a", "Clopper"),
    ("calculate", ZERO, "Koopman Cornfield", "Simel Woolf"),
    ("calculate", TABLE | {"pretest_pct": 10}, "Mercaldo", "Fagan"),
    ("calculate", RATES, "Youden", "Wilson Simel Woolf Newcombe:1998b"),
    ("post-test", TABLE | {"pretest_pct": 10}, "Simel Mercaldo Fagan", "Woolf Cohen:1960 Jaccard"),
    ("post-test", ZERO | {"pretest_pct": 10}, "Koopman", "Simel Mercaldo Cornfield"),
    ("post-test", {"lr": 3, "pretest_pct": 10}, "Bayes", "Simel Mercaldo Wilson"),
    ("post-test", LIMITS | {"pretest_pct": 10}, "Donner", "Simel Mercaldo Wilson Zou"),
    ("calculate", LIMITS, "Donner Zou", "Simel Woolf Wilson"),
    ("decision", None, "Pauker", "Woolf Fagan"),
    ("cost", None, "", "Woolf Pauker"),
    ("combine", None, "Fréchet", ""),
    ("network", None, "Lauritzen", "Wilson"),
    ("roc", None, "DeLong Youden Harrell Welch", "Hanley McClish Cohen:1960"),
    ("roc", MARKER | {"resamples": 0}, "DeLong Youden", "Harrell Welch Thompson"),
    ("roc", APART | {"resamples": 0}, "Hanley Newcombe:2006", "DeLong"),
    ("roc", MARKER | {"min_sensitivity_pct": 80, "resamples": 50}, "Thompson", "Youden"),
    ("roc", FEW | {"resamples": 0}, "DeLong Newcombe:2006", ""),
    ("study", None, "Bossuyt Wilson Tango McNemar Holm Fisher", "Obuchowski Korn Pearson"),
    ("study", CLUSTERED, "Obuchowski Korn Rao:1992 Donner", "McNemar Holm Simel"),
    ("agreement", None, "Cohen:1968 Fleiss:1971 Gwet Landis", "Feinstein"),
    ("agreement", SKEWED, "Cohen:1960 Fleiss:1969 Feinstein", "Cohen:1968 Fleiss:1971"),
    ("levels", None, "Simel DeLong Youden", "Woolf Koopman"),
    ("cutoffs", None, "Youden", "Wilson DeLong"),
    ("model", None, "Vickers Brier LeDell", "Firth Heinze Simel Woolf"),
    ("model", APART | {"task": "fit", "predictor": "a"}, "Firth Heinze", ""),
    ("model", RISKS | {"task": "judge", "prediction": "a"}, "DeLong Vickers", "Firth LeDell"),
    ("sample-size", None, "Buderer Wilson", "DeLong"),
    ("sample-size", {"auc": 0.8, "auc_margin": 0.1, "prevalence_pct": 30}, "DeLong", "Buderer"),
    ("compare", PAIRED, "Tango McNemar Kosinski", "Newcombe:1998b Fisher Pearson"),
    ("compare", PAIRED | {"design": "case-control"}, "Tango McNemar", "Kosinski"),
    ("compare", UNPAIRED, "Newcombe:1998b Fisher Pearson", "Tango McNemar Kosinski"),
    ("verification", None, "Begg Wilson", "Koopman"),
    ("verification", TABLE | {"fn": 0, "unverified_negative": 90}, "Begg", "Koopman Cornfield"),
    ("imperfect-reference", None, "Staquet Rogan", "Begg Fieller"),
    ("imperfect-reference", FLAWED | {"tp": 8, "fp": 0, "fn": 0, "tn": 92}, "Fieller", ""),
    ("imperfect-reference", FLAWED | {"tp": 400, "fp": 0, "fn": 0, "tn": 900}, "", "Fieller"),
    ("meta", None, "Chu Higgins Rutter Zhou Deeks Harbord", "Woolf Hamza Whiting"),
    ("prevalence", None, "Rogan Lang Wilson", "Staquet"),
    ("meta", TWO_STUDIES, "Wilson Hamza", "Chu Higgins Rutter"),
    ("meta", {"data": TWO_STUDIES["data"] + "C,30,5,6,70"}, "Hamza", "Chu"),
    ("meta", {"data": "tp,fp,fn,tn\n20,0,0,50\n18,0,0,40"}, "Wilson", "Chu Hamza"),
]
each_case = pytest.mark.parametrize(("name", "fields", "cited", "absent"), CASES)


def report_of(name, fields):
    calculator = CALCULATORS[name]
    if fields is None:
        return calculator.run(from_fields(calculator.inputs, calculator.example))
    return calculator.run(checked_inputs(name, **fields))


def works(names):
    """A first author stands for their only work; "Newcombe:2006" picks one of several."""
    found = [[w for w in references() if w.startswith(n.replace(":", " "))] for n in names.split()]
    assert all(len(each) == 1 for each in found), names
    return {each[0] for each in found}


def works_in(entries):
    return {work for work, entry in references().items() if entry.text in entries}


def citations(text):
    """Each year, with the words before it in its sentence or cell."""
    return [
        (re.split(r"\. |\||\n", text[: year.start()])[-1][-90:], year[0])
        for year in re.finditer(r"(?<![\d.,])(?:17|18|19|20)\d\d[a-z]?(?=[);]|, [12])", text)
    ]


def cites(citation, entry):
    before, year = citation
    return year == entry.year and entry.surnames[0] in before


def test_the_methods_end_with_whole_references_in_order(client):
    entries, page = list(references().values()), Page(client.get("/methods").text)

    assert LIST.title == "References"
    assert len(entries) == LIST.markdown.count("\n- ") > 40
    assert list(references()) == sorted(references(), key=str.casefold)
    for entry in entries:
        assert re.search(r"\)\. .+\. .+ \d+:\d+(–\d+)?\.( doi:10\.\d+/\S+)?$", entry.text)
        assert entry.text in page.text()


def test_every_citation_has_an_entry_and_every_entry_is_cited():
    found = citations("\n".join(section.markdown for section in BODY))

    assert [c for c in found if not any(cites(c, each) for each in references().values())] == []
    assert [w for w, each in references().items() if not any(cites(c, each) for c in found)] == []


def test_every_method_code_has_its_works_or_is_said_to_have_none():
    assert WORKS.keys() == METHOD_NAMES.keys()


def test_every_work_and_section_in_the_rules_exists():
    named = set(re.findall(r'"(\w+ \d{4}[a-z]?)"', CODE))

    assert named == references().keys()
    assert {section.anchor for section in BODY} >= OPTIONAL_SECTIONS


def test_authors_are_cited_as_a_journal_would():
    cited = [references()[work].citation for work in ("Woolf 1955", "Chu 2006", "LeDell 2015")]

    assert cited == ["Woolf 1955", "Chu and Cole 2006", "LeDell et al. 2015"]


def test_every_calculator_has_a_case():
    assert {name for name, *_ in CASES} == CALCULATORS.keys()


@each_case
def test_a_result_cites_what_it_used_and_nothing_else(name, fields, cited, absent):
    found = works_in(methods_used(report_of(name, fields)).references)

    assert works(cited) - found == set()
    assert works(absent) & found == set()


@each_case
def test_the_quoted_methods_name_no_author_whose_method_was_not_used(name, fields, cited, absent):
    methods = methods_used(report_of(name, fields))
    used = {who for work in works_in(methods.references) for who in references()[work].surnames}
    first_authors = {entry.surnames[0] for entry in references().values()}
    text = " ".join(methods.paragraphs)

    assert methods.paragraphs
    assert set(re.findall(r"\w+", text)) & first_authors - used == set()
    assert "default" not in text


def test_a_part_that_the_result_lacks_is_not_described():
    def quotes(name, fields, anchor):
        return manual.openings([anchor])[0] in methods_used(report_of(name, fields)).paragraphs

    assert quotes("roc", None, "comparing-areas")
    assert not quotes("roc", MARKER | {"resamples": 0}, "comparing-areas")
    assert quotes("calculate", TABLE, "proportions")
    assert not quotes("calculate", RATES, "proportions")
    assert quotes("meta", TWO_STUDIES, "simpler-models")
    assert not quotes("meta", TWO_STUDIES, "meta-analysis")
    assert not quotes("meta", None, "simpler-models")
    assert not quotes("model", RISKS | {"task": "judge", "prediction": "a"}, "fitting-a-model")


def test_an_opened_fold_adds_its_works():
    report = report_of("roc", MARKER | {"resamples": 0})

    assert "McClish 1989" in works_in(methods_used(report, ["partial"]).references)


def word_lines(content):
    return [each.text for each in docx.Document(io.BytesIO(content)).paragraphs]


def excel_lines(content):
    return [row[0] for row in openpyxl.load_workbook(io.BytesIO(content))["About"].values if row[0]]


@pytest.mark.parametrize(("suffix", "read"), [("docx", word_lines), ("xlsx", excel_lines)])
def test_word_and_excel_end_with_the_references(client, suffix, read):
    fields = TABLE | {"method": "clopper-pearson"}
    lines = read(client.post(f"/calculate.{suffix}", json=fields).content)
    ending = lines[lines.index("References") + 1 :]

    assert len(works_in(ending)) == len(ending)
    assert works("Clopper Simel Woolf") <= works_in(ending)
    assert works("Wilson Koopman Jeffreys") & works_in(ending) == set()


def test_text_ends_with_the_references(capsys):
    main(["calculate", "--tp", "30", "--fp", "0", "--fn", "10", "--tn", "95"])
    ending = capsys.readouterr().out.partition("\nReferences\n----------\n\n")[2]
    entries = ending.replace("\n  ", " ").splitlines()

    assert len(works_in(entries)) == len(entries)
    assert works("Wilson Koopman") <= works_in(entries)


def test_a_result_that_rests_on_no_work_has_no_heading_for_them(client):
    fields = {
        name: texts
        for name, texts in CALCULATORS["cost"].example.items()
        if name.startswith(("cost_", "qaly_", "test_cost", "willingness", "pretest"))
    }
    lines = word_lines(client.post("/cost.docx", data=fields | RATES).content)

    assert "Methods" in lines
    assert "References" not in lines
