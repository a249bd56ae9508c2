"""A link to another calculator loses nothing, and never lands on an error.

`FOURFOLD_FUZZ=20` makes the generated runs twenty times as long; `FOURFOLD_FUZZ_SEED` changes them.
"""

import re
from dataclasses import replace
from random import Random

import pytest

from fourfold.accuracy.link_cautions import link_cautions
from fourfold.accuracy.ways import TEST_FIELDS
from fourfold.catalogue import CALCULATORS
from fourfold.document.blocks import Fold, Link, Paragraph, Slider, unfolded
from fourfold.inputs.decode import from_fields
from fourfold.inputs.errors import InputError
from fourfold.inputs.model import only, to_fields, without
from fourfold.stats import study_size
from handover_cases import case
from hardening import EFFORT, SEED

CASES = 12 * EFFORT
NAMES = {"test_name": "hs-cTnT", "condition_name": "infarction"}
TABLE = {"tp": 30, "fp": 5, "fn": 10, "tn": 95}
API_NAME = re.compile(r"\b(tp|fp|fn|tn|lr|[a-z]+_[a-z_]+)\b")


def run(name, fields):
    calculator = CALCULATORS[name]
    return calculator.run(from_fields(calculator.inputs, fields), quick=True)


def example(name, **changes):
    return run(name, CALCULATORS[name].example | to_fields(**changes))


def links(blocks):
    for block in blocks:
        if isinstance(block, Link):
            yield block
        elif isinstance(block, Fold):
            yield from links(block.build())
        elif isinstance(block, Slider):
            yield from (stop.link for stop in block.stops)


def link_to(target, report):
    return next((each for each in links(report.blocks()) if each.calculator == target), None)


def asides(report):
    blocks = unfolded(report.blocks())
    return " ".join(b.text for b in blocks if isinstance(b, Paragraph) and b.role == "aside")


def follow(link):
    """A draft may lack fields, which the target's example then gives."""
    try:
        return run(link.calculator, link.fields)
    except InputError as error:
        if not link.draft or {problem.type for problem in error.problems} != {"missing"}:
            raise
    rest = CALCULATORS[link.calculator].example
    if link.calculator != "sample-size" and link.fields.keys() & {*TEST_FIELDS, "lr"}:
        rest = without(rest, TEST_FIELDS)
    return run(link.calculator, rest | link.fields)


@pytest.mark.slow
@pytest.mark.parametrize("name", CALCULATORS)
def test_no_link_lands_on_an_error(name):
    random, followed, faults = Random(f"{SEED} {name}"), 0, []
    while followed < CASES:
        fields = case(name, random)
        try:
            report = run(name, fields)
        except InputError:
            continue
        # It has no links, so only its own blocks are tried.
        followed += name == "agreement"
        for link in links(report.blocks()):
            followed += 1
            sheet = only(fields, ["data", "truth"] if link.with_sheet else [])
            assert len(link.cautions) <= 5
            assert all(len(text) < 500 and text[-1] in ".?" for text in link.cautions)
            try:
                follow(replace(link, fields=sheet | link.fields)).blocks()
            except InputError as error:
                faults.append((str(error), link.calculator, link.fields, fields))
    assert faults == []


@pytest.mark.slow
@pytest.mark.parametrize("name", sorted(CALCULATORS.keys() - {"roc", "network"}))
def test_names_and_options_show_and_go_with_every_link(name):
    wanted = NAMES | {"confidence": 90, "method": "jeffreys", "ratio_method": "score"}
    given = {key: wanted[key] for key in wanted if key in CALCULATORS[name].inputs.model_fields}
    one_test = {"positive_when": "Scan = suspicious"} if name == "study" else {}
    report = example(name, **given, **one_test)
    names = [given[key] for key in NAMES if key in given]
    paper = getattr(report.result, "paragraph", None)

    assert "condition_name" in given
    assert all(each in (paper or report.result.summary) for each in names)
    for link in links(report.blocks()):
        taken = CALCULATORS[link.calculator].inputs.model_fields
        for key in given.keys() & taken.keys():
            assert str(given[key]) in link.fields[key][0], (link.calculator, key)


def test_a_round_trip_gives_the_first_result_again():
    study = {"design": "case-control", "indeterminate_cases": 4, "indeterminate_controls": 6}
    options = {"confidence": 90, "method": "mid-p", "ratio_method": "score", "pretest_pct": 12.5}
    first = report = run("calculate", to_fields(**TABLE, **NAMES, **study, **options))

    for target in ["post-test", "decision", "cost", "post-test", "calculate"]:
        link = link_to(target, report)
        report = follow(link)
        assert not link.cautions
        assert {"case_control", "indeterminate_excluded"} <= {n.code for n in report.result.notes}

    assert report.result.model_dump() == first.result.model_dump()


def test_a_case_control_study_has_no_predictive_values_in_post_test(post):
    result = post("post-test", **TABLE, pretest_pct=20, design="case-control")

    assert result["measures"]["ppv"]["estimate"] is None
    # By hand: odds of 1/4, times an LR+ of 0.75/0.05 = 15, are 15/4.
    assert result["after_positive"]["estimate"] == pytest.approx(15 / 19)


def test_the_study_is_no_error_beside_ratios(post):
    result = post("post-test", lr=4, pretest_pct=20, design="case-control", indeterminate_cases=3)

    # By hand: odds of 1/4, times 4.
    assert result["posttest"]["estimate"] == pytest.approx(0.5)
    assert "indeterminate_excluded" in [note["code"] for note in result["notes"]]


def test_indeterminate_results_need_counts(refusal):
    paper = {"sensitivity_pct": 90, "specificity_pct": 80, "pretest_pct": 20}

    assert list(refusal("post-test", **paper, indeterminate_cases=3)) == ["indeterminate_cases"]


def test_a_pasted_table_is_handed_on():
    link = link_to("post-test", run("calculate", to_fields(data="30\t5\n10\t95", pretest_pct=20)))

    assert vars(follow(link).result.table) == TABLE


def test_decision_hands_on_its_treatment_threshold():
    # By hand: harm / (harm + benefit) = 1 / (1 + 2).
    link = link_to("post-test", example("decision", needless_treatments=2))

    assert link.fields["threshold_pct"] == ["33.3333"]


@pytest.mark.parametrize("name", ["PSA, free", 'The "quick" one', "a;b;c;d", "Total IgE", "12"])
def test_the_test_keeps_its_name_as_a_row(name):
    report = follow(link_to("combine", example("post-test", test_name=name)))

    assert [step.test for step in report.result.steps] == [name]


@pytest.mark.parametrize(
    ("source", "fields", "field", "name"),
    [
        ("combine", {}, "test_name", "Blood and Scan in series"),
        (
            "cutoffs",
            {"data": "cutoff,sens,spec\n≥4,80,70", "test_name": "PSA"},
            "test_name",
            "PSA at the cut-off ≥4",
        ),
        ("network", {"data": "node,given,chance\nFlu,,20"}, "condition_name", "Flu"),
    ],
)
def test_a_link_names_what_it_hands_on(source, fields, field, name):
    report = run(source, to_fields(**fields)) if fields else example(source)

    assert next(links(report.blocks())).fields[field] == [name]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("meta", "spread between studies"),
        ("verification", "depended on the test result alone"),
        ("imperfect-reference", "independently of the test"),
        ("combine", "err independently"),
        ("network", "made up"),
        ("levels", "best of several"),
        ("cutoffs", "best of several"),
        ("model", "cross-validated"),
        ("sample-size", "planned, not observed"),
        ("compare", "one of two tests"),
    ],
)
def test_derived_numbers_travel_with_their_caution(source, words):
    assert words in " ".join(next(links(example(source).blocks())).cautions)


def test_a_warning_that_the_target_cannot_find_again_travels():
    few = example("verification", tp=30, fp=20, fn=1, tn=40)
    unclear = example("post-test", indeterminate_cases=5)

    assert "1 false negative" in " ".join(link_to("post-test", few).cautions)
    assert "indeterminate" in " ".join(link_to("combine", unclear).cautions)


def test_corrected_limits_reach_the_patient():
    source = run("verification", to_fields(tp=40, fp=20, fn=0, tn=18, unverified_negative=180))
    result, corrected = follow(link_to("post-test", source)).result, source.result.corrected

    assert result.measures.sensitivity.lower == pytest.approx(corrected.sensitivity.lower, rel=1e-5)
    assert "After a negative result it is up to" in result.summary


def test_a_pooled_result_hands_over_its_own_ratios():
    source = example("meta", confidence=90)
    measures = follow(link_to("post-test", source)).result.measures

    for name in ("lr_positive", "lr_negative"):
        ours, pooled = (vars(getattr(each, name)) for each in (measures, source.result.pooled))
        for end in ("estimate", "lower", "upper"):
            assert ours[end] == pytest.approx(pooled[end], rel=1e-5)


def test_limits_pass_through_a_combination():
    first = run("post-test", to_fields(**TABLE, pretest_pct=20, confidence=90))
    combined = follow(link_to("combine", first))
    again = follow(link_to("decision", combined))

    # One test alone is itself, so its limits are Wilson's still: 0.6240 for 30/40 at 90%, by hand.
    assert combined.result.serial.sensitivity.lower == pytest.approx(0.6240, abs=1e-4)
    assert again.result.after_positive.lower == pytest.approx(
        combined.result.serial.ppv.lower, rel=1e-5
    )


def test_counts_that_need_no_correction_are_handed_on_whole():
    link = link_to("post-test", run("verification", to_fields(**TABLE)))

    assert (vars(follow(link).result.table), link.cautions) == (TABLE, ())


def test_a_models_link_holds_no_text_from_the_rows():
    rows = "".join(f"\n{['no', 'yes'][n % 2]},{'<1' if n < 3 else n % 7 + 2}" for n in range(20))
    fields = {"truth": "secret", "positive": "yes", "predictor": "private", "threshold_pct": 50}
    link = link_to("calculate", run("model", to_fields(data=f"secret,private{rows}", **fields)))

    assert "at a limit" in " ".join(link.cautions)
    assert not re.search("secret|private|<1", repr(link))


def test_cautions_are_few_and_short():
    kept = link_cautions("", "A.", "A.", "word " * 200, *"BCDEF")

    assert [text[0] for text in kept] == list("AwBCD")
    assert len(kept[1]) < 500


@pytest.mark.slow
def test_a_study_too_large_for_exact_limits_is_sized_with_wilsons():
    # Buderer's 246 cases at 1 in 10,000 take 2.5 million people. The exact limit is 1 million.
    fields = to_fields(tp=8, fp=200, fn=2, tn=99_790, method="clopper-pearson")
    link = link_to("sample-size", run("calculate", fields))

    assert "Wilson" in link.caveat
    assert 2_000_000 < follow(link).result.recommended < 4_000_000


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "expected", "level"),
    [("wilson", 50, 95), ("wilson-cc", 99.9, 99.99), ("wald", 99.9, 95), ("mid-p", 90, 95)],
)
def test_the_quick_bound_on_a_group_is_enough_for_the_search(method, expected, level):
    most, _ = study_size.limits(is_slow=method == "mid-p")
    group = study_size.ample_group(expected / 100, 0.05, confidence=level / 100, method=method)
    plan = to_fields(sensitivity_pct=expected, prevalence_pct=100 * group / most, margin_pct=5)
    plan |= to_fields(method=method, confidence=level)

    # The full search is the reference: the bound must hold, and not by much.
    assert most / 3 < run("sample-size", plan).result.analysed <= most


@pytest.mark.parametrize(
    ("source", "fields", "target", "why"),
    [
        ("calculate", {"tp": 8, "fp": 200, "fn": 2, "tn": 10**8}, "sample-size", "millions"),
        (
            "post-test",
            {"tp": 1, "fp": 999, "fn": 999, "tn": 1, "pretest_pct": 20},
            "combine",
            "too near 0%",
        ),
    ],
)
def test_a_link_that_would_fail_gives_way_to_the_reason(source, fields, target, why):
    report = run(source, to_fields(**fields))

    assert link_to(target, report) is None
    assert why in asides(report)


@pytest.mark.parametrize(
    ("name", "fields", "label"),
    [
        ("calculate", TABLE | {"sensitivity_pct": 90}, "“Sensitivity”"),
        ("calculate", {"data": "name,tp,fp,fn,tn\nA,1,2,3,4", "test_name": "B"}, "Name of the"),
        ("post-test", TABLE | {"lr": 2, "pretest_pct": 20}, "“True positives”"),
        (
            "model",
            {"data": "ill,risk\nyes,80\nno,20", "truth": "ill", "prediction": "risk"},
            "“The predictions are”",
        ),
    ],
)
def test_a_message_names_a_field_by_its_label(refusal, name, fields, label):
    (message,) = refusal(name, **fields).values()

    assert label in message
    assert not API_NAME.search(message)
