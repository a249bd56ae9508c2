"""In `post-test`, `decision`, `cost` and `combine`, each verdict follows from its numbers."""

import re
from collections import Counter
from fractions import Fraction
from random import Random

import pytest
from pytest import approx

from fourfold.catalogue import CALCULATORS
from fourfold.document.blocks import Paragraph, unfolded
from fourfold.inputs.decode import from_fields
from fourfold.inputs.errors import InputError
from fourfold.inputs.model import to_fields, without

RATES = [5, 30, 50, 70, 85, 95, 99, 100]
CHANCES = [0.5, 2, 3, 10, 20, 50, 80, 95]
COSTS = without(CALCULATORS["cost"].example, ["tp", "fp", "fn", "tn"])


def run(name, **fields):
    calculator = CALCULATORS[name]
    return calculator.run(from_fields(calculator.inputs, to_fields(**fields)))


def text_of(report):
    return " ".join(each.text for each in unfolded(report.blocks()) if isinstance(each, Paragraph))


def codes(result):
    return {note.code for note in result.notes}


def any_test(random):
    """Fields in any way of giving a test, and its true rates."""
    way, rates = random.randrange(4), [random.choice(RATES), random.choice(RATES)]
    fields = dict(zip(("sensitivity_pct", "specificity_pct"), rates, strict=True))
    if way == 0:
        cases, controls = random.choice([100, 300]), random.choice([100, 1000])
        tp, tn = rates[0] * cases // 100, rates[1] * controls // 100
        fields = {"tp": tp, "fp": controls - tn, "fn": cases - tp, "tn": tn}
    elif way == 1:
        for name, rate in zip(("sensitivity", "specificity"), rates, strict=True):
            fields[f"{name}_lower_pct"] = round(rate * random.uniform(0.6, 0.99), 1)
            fields[f"{name}_upper_pct"] = (rate + 100) / 2
    elif way == 2 and rates[1] < 100 and sum(rates) != 100 and rates[0] < 100:
        ratios = {"positive": rates[0] / (100 - rates[1]), "negative": (100 - rates[0]) / rates[1]}
        ends = {"": 1, "_lower": 0.7, "_upper": 1.5}
        fields = {f"lr_{n}{end}": lr * by for n, lr in ratios.items() for end, by in ends.items()}
        # Irrational ratios cannot sit exactly at a threshold.
        return fields, None
    return fields, [Fraction(rate, 100) for rate in rates]


def results(name, count, more):
    random = Random(name)
    for _ in range(count):
        test, rates = any_test(random)
        fields = {"pretest_pct": random.choice(CHANCES)} | more(random)
        yield fields, rates, run(name, **test, **fields)


def test_a_result_is_put_on_the_side_of_the_threshold_that_its_numbers_are():
    seen = Counter()
    for fields, _, report in results(
        "post-test", 400, lambda r: {"threshold_pct": r.choice(CHANCES)}
    ):
        result, threshold = report.result, fields["threshold_pct"] / 100
        for side in ("positive", "negative"):
            after = getattr(result, f"after_{side}")
            said = re.search(
                rf"(Whether a|A) {side} result leaves the chance (.*?)\.( |$)", result.summary
            )
            if after.estimate in (0, 1) and after.lower is None:
                verdict = "unknown"
                assert "size_unknown" in codes(result)
            elif after.estimate == approx(threshold):
                verdict = "at your"
            else:
                verdict = "above your" if after.estimate > threshold else "below your"
            assert verdict in said[2]
            spans = after.lower is not None and after.lower < threshold < after.upper
            assert ("interval reaches" in said[2]) == spans
            seen[verdict, spans] += 1
    assert len(seen) >= 6


def odds(percent):
    return Fraction(str(percent)) / (100 - Fraction(str(percent)))


def test_typed_thresholds_wider_than_the_odds_ratio_get_no_advice():
    def thresholds(random):
        lower, upper = sorted(random.sample(CHANCES, 2))
        return {"test_threshold_pct": lower, "test_treatment_threshold_pct": upper}

    seen = set()
    for fields, rates, report in results("decision", 300, thresholds):
        if rates is None:
            continue
        (se, sp), result = rates, report.result
        lower, upper = fields["test_threshold_pct"], fields["test_treatment_threshold_pct"]
        too_wide = se + sp <= 1 or odds(upper) / odds(lower) * (1 - se) * (1 - sp) > se * sp

        assert ("thresholds_too_wide" in codes(result)) == too_wide
        assert (
            result.action
            == ["wait", "test", "treat"][sum(fields["pretest_pct"] > end for end in (lower, upper))]
        )
        if too_wide:
            assert result.recommended is None
            assert not re.search("favour|worth doing", text_of(report))
        seen.add((too_wide, result.recommended))
    assert seen >= {(True, None), (False, "wait"), (False, "test"), (False, "treat")}


def test_advice_to_test_means_that_the_results_straddle_the_treatment_threshold():
    def stakes(random):
        lower, treatment, upper = sorted(random.sample(CHANCES, 3))
        outer = {"test_threshold_pct": lower, "test_treatment_threshold_pct": upper}
        return {"treatment_threshold_pct": treatment} | random.choice([{}, {}, outer])

    seen = set()
    for fields, _, report in results("decision", 500, stakes):
        result, threshold = report.result, fields["treatment_threshold_pct"] / 100
        outcomes = (result.after_positive, result.after_negative)
        assert ("favour" in result.summary) == (result.recommended is not None)
        if result.recommended == "test":
            assert outcomes[0].estimate > threshold - 1e-12 > outcomes[1].estimate - 2e-12
        if result.at_limits and result.test_threshold is not None:
            # For a harmless test, only the result that could change the treatment matters.
            deciding = outcomes[fields["pretest_pct"] / 100 > threshold]
            if approx(threshold) not in (
                fields["pretest_pct"] / 100,
                deciding.lower,
                deciding.upper,
            ):
                spans = deciding.lower < threshold < deciding.upper
                # Nor is it settled while the other result may mean nothing.
                spans |= result.action == "test" and any(
                    each.lower < fields["pretest_pct"] / 100 < each.upper for each in outcomes
                )
                assert ("not settled" in result.summary) == spans, fields
                seen.add(spans)
    assert seen == {True, False}


@pytest.mark.parametrize(("rates", "pretest"), [(50, 20), (70, 3)])
def test_a_weak_test_is_not_advised_between_far_thresholds(post, rates, pretest):
    test = {"sensitivity_pct": rates, "specificity_pct": rates, "pretest_pct": pretest}
    result = post("decision", **test, test_threshold_pct=2, test_treatment_threshold_pct=80)

    assert (result["action"], result["recommended"]) == ("test", None)
    assert "too wide" in result["summary"]


def test_a_bare_100_percent_advises_nothing_that_rests_on_it(post):
    test = {"sensitivity_pct": 100, "specificity_pct": 5, "pretest_pct": 95}

    assert post("decision", **test, treatment_threshold_pct=2)["recommended"] is None
    # Here a positive result decides, but the test's harm is repaid only by finding every case.
    harmful = {"specificity_pct": 90, "pretest_pct": 20, "benefit": 10, "harm": 3, "test_harm": 1.7}
    assert post("decision", **test | harmful)["recommended"] is None
    assert not re.search(
        r"\blow\b|chance below", post("post-test", **test, threshold_pct=2)["summary"]
    )


def test_testing_is_still_best_at_the_break_even_price_as_printed():
    def prices(random):
        fields = {name: texts[0] for name, texts in COSTS.items() if name != "pretest_pct"}
        return fields | {"willingness_to_pay": random.choice([3001, 19_997, 333_333.3])}

    random, rounded, doubts = Random(1), 0, set()
    for _ in range(120):
        fields = any_test(random)[0] | prices(random) | {"pretest_pct": random.choice(CHANCES)}
        report = run("cost", **fields)
        result = report.result
        if limits := result.at_limits:
            is_open = {limits.least_favourable.best, limits.most_favourable.best} != {result.best}
            assert ("not settled" in result.summary) == is_open
            doubts.add(is_open)
        if price := re.search(r"a test costs up to ([\d,]+(\.\d+)?)", text_of(report)):
            printed = price[1].replace(",", "")
            there = run("cost", **fields | {"test_cost": float(printed)}).result
            assert "test" in [there.best, *there.tied_with_best]
            rounded += float(printed) < result.break_even_test_cost
    assert rounded > 10
    assert doubts == {True, False}


def test_the_limits_of_a_pair_of_ratios_hold_every_test_between_them():
    pair = {"lr_positive": 3, "lr_positive_lower": 0.8, "lr_positive_upper": 9}
    pair |= {"lr_negative": 0.4, "lr_negative_lower": 0.1, "lr_negative_upper": 1.2}
    stakes = {"pretest_pct": 30, "benefit": 10, "harm": 4, "test_harm": 0.3}
    limits, random = run("decision", **pair, **stakes).result.at_limits, Random(1)

    for _ in range(100):
        inner = {"lr_positive": random.uniform(1.01, 9), "lr_negative": random.uniform(0.1, 0.99)}
        result = run("decision", **inner, **stakes).result
        assert result.action in limits.actions
        if result.test_threshold is not None:
            ends = limits.test_threshold
            assert ends.lowest <= result.test_threshold <= ends.highest


def test_combined_tests_claim_no_certainty_and_keep_their_limits():
    random, seen = Random(1), set()
    for _ in range(200):
        rows = [
            [
                f"{rate} ({rate - 4}–{min(rate + 3, 100)})" if limited else str(rate)
                for rate in random.choices(RATES, k=2)
            ]
            for limited in random.choices([True, False], k=random.randint(1, 3))
        ]
        data = "sensitivity\tspecificity\n" + "\n".join(map("\t".join, rows))
        try:
            result = run("combine", data=data, pretest_pct=random.choice(CHANCES)).result
        except InputError:
            continue
        limited = {"(" in row[0] for row in rows}

        assert not re.search(r"(is|and) (0|100)%( \(\S+\))? if", result.summary)
        assert ("limits_missing" in codes(result)) == (limited == {True, False})
        assert ("no_intervals" in codes(result)) == (limited == {False})
        if limited == {True}:
            for measure in (result.serial.ppv, result.parallel.npv, result.any_false_positive):
                assert measure.lower <= measure.estimate <= measure.upper > measure.lower
        seen.add(frozenset(limited))
    assert len(seen) == 3
