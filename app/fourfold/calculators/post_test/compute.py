"""From the inputs of `post-test` to its numbers."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from operator import mul

from fourfold.accuracy.curves import ONE_TO_99_PERCENT
from fourfold.accuracy.one_patient import (
    after_test,
    after_text,
    against_threshold,
    certainty_note,
    usable_test,
)
from fourfold.calculators.post_test.inputs import PostTestInputs
from fourfold.calculators.post_test.result import (
    AtPretest,
    PostTestResult,
    PrevalencePoint,
    RatioStep,
)
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.phrases import chance, listed, sentences, typed_chance
from fourfold.inputs.errors import InputError
from fourfold.inputs.fields import exactly, fraction
from fourfold.stats.bayes import posttest, predictive_values
from fourfold.stats.estimate import Estimate

_LARGEST_RATIO = Fraction(10**300)
_INDEPENDENT = Note(
    "independence_assumed",
    "Multiplying likelihood ratios assumes that the findings are independent, both with and "
    "without the condition. Related findings count twice, and overstate the change.",
)


def compute(inputs: PostTestInputs) -> PostTestResult:
    if "lr" in inputs.model_fields_set and not inputs.lr and not inputs.given_test_fields():
        raise inputs.missing("lr")
    return _from_ratios(inputs) if inputs.lr else _from_test(inputs)


def _range(inputs: PostTestInputs) -> list[float]:
    low, high = inputs.pretest_low_pct, inputs.pretest_high_pct
    if low is None and high is None:
        return []
    if low is None or high is None:
        absent = "pretest_low_pct" if low is None else "pretest_high_pct"
        raise inputs.missing(absent)
    if not low <= inputs.pretest_pct <= high:
        raise InputError(
            "pretest_low_pct" if low > inputs.pretest_pct else "pretest_high_pct",
            f"The range of {rounding.exact(low)}% to {rounding.exact(high)}% must hold the "
            f"pre-test probability of {rounding.exact(inputs.pretest_pct)}%.",
        )
    return [fraction(low), fraction(high)]


def _before(pretest: float) -> str:
    return f"Before the test, the chance of the condition is {typed_chance(pretest)}."


def threshold_text(
    inputs: PostTestInputs,
    positive: Estimate | None,
    negative: Estimate | None,
    final: Estimate | None,
) -> str:
    if inputs.threshold_pct is None:
        return ""
    threshold = fraction(inputs.threshold_pct)
    name = f"your threshold of {rounding.given_percent(threshold)}"
    outcomes = {"A positive result": positive, "A negative result": negative, "That": final}
    return sentences(
        *(
            against_threshold(result, each, threshold, name)
            for result, each in outcomes.items()
            if each
        )
    )


def _from_test(inputs: PostTestInputs) -> PostTestResult:
    test, notes = usable_test(inputs)
    pretest, measures = fraction(inputs.pretest_pct), test.measures
    after = after_test(test, pretest)
    verdict = threshold_text(inputs, after.after_positive, after.after_negative, None)
    return PostTestResult(
        inputs=inputs,
        summary=sentences(_before(pretest), after_text(after), verdict),
        notes=[*notes, *certainty_note(pretest)],
        after_positive=after.after_positive,
        after_negative=after.after_negative,
        posttest=None,
        steps=[],
        pretest_range=[
            AtPretest(end, there.after_positive, there.after_negative, None)
            for end in _range(inputs)
            for there in [after_test(test, end)]
        ],
        table=test.table,
        measures=measures,
        curve=[
            PrevalencePoint(prevalence, values.ppv, values.npv)
            for prevalence in ONE_TO_99_PERCENT
            for values in [
                predictive_values(
                    prevalence=prevalence,
                    lr_positive=measures.lr_positive,
                    lr_negative=measures.lr_negative,
                )
            ]
        ],
    )


def running_products(ratios: Sequence[float]) -> list[Estimate]:
    """Multiply exactly, so that many extreme ratios neither overflow nor reach a false zero."""
    return [
        Estimate(float(min(max(product, 1 / _LARGEST_RATIO), _LARGEST_RATIO)) if product else 0.0)
        for product in accumulate(map(exactly, ratios), mul)
    ]


def _from_ratios(inputs: PostTestInputs) -> PostTestResult:
    if given := inputs.given_test_fields():
        raise InputError("lr", f"Give likelihood ratios or a test ({listed(given)}), not both.")
    pretest, products = fraction(inputs.pretest_pct), running_products(inputs.lr)
    steps = [
        RatioStep(ratio, posttest(pretest=pretest, lr=product))
        for ratio, product in zip(inputs.lr, products, strict=True)
    ]
    final, several = steps[-1].posttest, len(steps) > 1
    ratios = listed([rounding.exact(ratio) for ratio in inputs.lr])
    after = f"After {'likelihood ratios' if several else 'a likelihood ratio'} of {ratios}"
    notes = [Note("no_intervals", "Ratios typed alone give no intervals.", "info")]
    return PostTestResult(
        inputs=inputs,
        summary=sentences(
            _before(pretest),
            f"{after} it is {chance(final)}.",
            threshold_text(inputs, None, None, final),
        ),
        notes=notes + [_INDEPENDENT] * several + certainty_note(pretest),
        after_positive=None,
        after_negative=None,
        posttest=final,
        steps=steps,
        pretest_range=[
            AtPretest(end, None, None, posttest(pretest=end, lr=products[-1]))
            for end in _range(inputs)
        ],
        table=None,
        measures=None,
        curve=[],
    )
