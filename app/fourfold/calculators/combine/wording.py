"""The sentences of `combine`."""

from decimal import Decimal

from fourfold.document import rounding
from fourfold.document.empty_limits import telling_chance
from fourfold.document.phrases import chance, sentences, typed_chance
from fourfold.stats.combined import CombiningRule
from fourfold.stats.estimate import Estimate
from .inputs import CombineInputs
from .result import CombinedTest, DependenceRange, opposite

RULE_NAMES: dict[CombiningRule, str] = {"serial": "In series", "parallel": "In parallel"}
RULES_EXPLAINED = (
    "In series, the answer is positive only if every test is: fewer false alarms, but more missed "
    "cases. In parallel, it is positive if any test is: fewer missed cases, but more false alarms."
)
RANGE_EXPLAINED = (
    "The range holds however the tests depend on each other, and is not a confidence interval. "
    "Tests that err together move a gain back towards the best single test's figure."
)


def if_all_negative(inputs: CombineInputs, parallel: CombinedTest, pretest: Decimal) -> Estimate:
    return opposite(parallel.npv, inputs.combinations["parallel"].independent.npv(pretest))


def lead(inputs: CombineInputs, count: int, serial: CombinedTest, parallel: CombinedTest) -> str:
    pretest = inputs.pretest
    if pretest is None:
        if count == 1:
            return f"This test alone has {_rates(serial)}."
        return (
            f"If they are independent, these {count:,} tests have {_rates(serial)} in series, and "
            f"{_rates(parallel)} in parallel."
        )
    if pretest in (0, 1):
        return f"No result changes a pre-test probability of {typed_chance(float(pretest))}."
    every = {1: "the test is", 2: "both tests are"}.get(count, f"all {count:,} tests are")
    outcomes = [
        f"{telling_chance(after)} if {every} {result}"
        for result, after in [
            ("positive", serial.ppv),
            ("negative", if_all_negative(inputs, parallel, pretest)),
        ]
        if after.estimate is not None
    ]
    if not outcomes:
        return "With these figures the tests never all agree."
    return sentences(
        f"From {typed_chance(float(pretest))} before testing, the chance of "
        f"{inputs.the_condition} is {', and '.join(outcomes)}.",
        "That assumes independent tests." if count > 1 else "",
    )


def summary(
    inputs: CombineInputs,
    count: int,
    serial: CombinedTest,
    parallel: CombinedTest,
    false_alarm: Estimate,
) -> str:
    rates = f"In series they have {_rates(serial)}; in parallel, {_rates(parallel)}."
    return sentences(
        lead(inputs, count, serial, parallel),
        rates if count > 1 and inputs.pretest is not None else "",
        false_alarms(inputs, count, false_alarm),
    )


def false_alarms(inputs: CombineInputs, count: int, probability: Estimate) -> str:
    what = "a false alarm" if count == 1 else f"at least one false alarm in {count:,} tests"
    who = f"someone without {inputs.the_condition}"
    return f"For {who}, the chance of {what} is {chance(probability)}."


def span(bounds: DependenceRange | None) -> str:
    if bounds is None:
        return rounding.UNDEFINED
    lowest, highest = rounding.percent(bounds.lowest), rounding.percent(bounds.highest)
    return lowest if lowest == highest else f"{lowest} to {highest}"


def _rates(test: CombinedTest) -> str:
    sensitivity, specificity = (
        rounding.with_limits(each, "percent") for each in (test.sensitivity, test.specificity)
    )
    return f"a sensitivity of {sensitivity} and a specificity of {specificity}"
