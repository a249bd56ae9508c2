"""From the inputs of `post-test` to its numbers."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from operator import mul

from fourfold.accuracy.one_patient import after_test, certainty_note, usable_test
from fourfold.accuracy.ways import TEST_FIELDS
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.phrases import sentences
from fourfold.inputs.errors import InputError
from fourfold.inputs.fields import exactly, fraction
from fourfold.stats.bayes import posttest
from fourfold.stats.estimate import Estimate
from . import wording
from .inputs import PostTestInputs
from .result import AtPretest, PostTestNumbers, PostTestResult, RatioStep

_LARGEST_RATIO = Fraction(10**300)
_ENDS = ("pretest_low_pct", "pretest_high_pct")
_INDEPENDENT = Note(
    "independence_assumed",
    "Multiplying likelihood ratios assumes that the findings are independent, both with and "
    "without the condition. Related findings count twice, and overstate the change.",
)
_ZERO_RATIO = Note(
    "size_unknown",
    "A ratio of 0 may come from 5 people or 5,000. Enter its upper limit in its place.",
)


def compute(inputs: PostTestInputs) -> PostTestResult:
    if "lr" in inputs.model_fields_set and not inputs.lr and not inputs.given(TEST_FIELDS):
        raise inputs.lacking("lr")
    numbers, notes = _from_ratios(inputs) if inputs.lr else _from_test(inputs)
    return PostTestResult(
        **dict(numbers),
        inputs=inputs,
        summary=sentences(wording.lead(inputs, numbers), wording.verdict(inputs, numbers)),
        notes=[*notes, *_range_note(inputs), *certainty_note(fraction(inputs.pretest_pct))],
    )


def _range_note(inputs: PostTestInputs) -> list[Note]:
    """A small calculator's reader cannot move a fixed range, so it must not stop the answer."""
    low, high = inputs.pretest_low_pct, inputs.pretest_high_pct
    is_fixed = "pretest_pct" in inputs.ask and not {*_ENDS} & {*inputs.ask}
    if not is_fixed or low is None or high is None or low <= inputs.pretest_pct <= high:
        return []
    message = (
        f"The fixed range of {rounding.exact(low)}% to {rounding.exact(high)}% does not hold this "
        "pre-test probability, so it is left out."
    )
    return [Note("figures_unused", message, "info")]


def _range(inputs: PostTestInputs) -> list[float]:
    if not inputs.given(_ENDS) or _range_note(inputs):
        return []
    low, high = inputs.needed(*_ENDS)
    if not low <= inputs.pretest_pct <= high:
        raise InputError(
            "pretest_low_pct" if low > inputs.pretest_pct else "pretest_high_pct",
            f"The range of {rounding.exact(low)}% to {rounding.exact(high)}% must hold the "
            f"pre-test probability of {rounding.exact(inputs.pretest_pct)}%.",
        )
    return [fraction(low), fraction(high)]


def _from_test(inputs: PostTestInputs) -> tuple[PostTestNumbers, list[Note]]:
    test, notes = usable_test(inputs)
    after = after_test(test.measures, fraction(inputs.pretest_pct))
    numbers = PostTestNumbers(
        after_positive=after.after_positive,
        after_negative=after.after_negative,
        posttest=None,
        steps=[],
        pretest_range=[
            AtPretest(end, there.after_positive, there.after_negative, None)
            for end in _range(inputs)
            for there in [after_test(test.measures, end)]
        ],
        table=test.table,
        measures=test.measures,
    )
    return numbers, notes


def running_products(ratios: Sequence[float]) -> list[Estimate]:
    """Multiply exactly, so that many extreme ratios neither overflow nor reach a false zero."""
    return [
        Estimate(float(min(max(product, 1 / _LARGEST_RATIO), _LARGEST_RATIO)) if product else 0.0)
        for product in accumulate(map(exactly, ratios), mul)
    ]


def _from_ratios(inputs: PostTestInputs) -> tuple[PostTestNumbers, list[Note]]:
    if given := inputs.given(TEST_FIELDS):
        message = f"Give likelihood ratios or a test ({inputs.labels(given)}), not both."
        raise InputError("lr", message)
    pretest, products = fraction(inputs.pretest_pct), running_products(inputs.lr)
    steps = [
        RatioStep(ratio, posttest(pretest=pretest, lr=product))
        for ratio, product in zip(inputs.lr, products, strict=True)
    ]
    numbers = PostTestNumbers(
        after_positive=None,
        after_negative=None,
        posttest=steps[-1].posttest,
        steps=steps,
        pretest_range=[
            AtPretest(end, None, None, posttest(pretest=end, lr=products[-1]))
            for end in _range(inputs)
        ],
        table=None,
        measures=None,
    )
    notes = [Note("no_intervals", "Ratios typed alone give no intervals.", "info")]
    notes += [_ZERO_RATIO] if 0 in inputs.lr else []
    notes += inputs.indeterminate_notes()
    return numbers, [*notes, _INDEPENDENT] if len(steps) > 1 else notes
