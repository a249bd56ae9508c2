"""The sentences of `post-test`."""

from fourfold.accuracy.one_patient import after_text, against_threshold, describe_test
from fourfold.document import rounding
from fourfold.document.phrases import chance, listed, sentences, typed_chance
from fourfold.inputs.fields import fraction
from fourfold.stats.accuracy import Measures
from fourfold.stats.published import span_of
from fourfold.stats.table import Table
from .inputs import PostTestInputs
from .result import PostTestNumbers


def lead(inputs: PostTestInputs, after: PostTestNumbers) -> str:
    pretest = typed_chance(fraction(inputs.pretest_pct))
    before = f"Before {inputs.the_test}, the chance of {inputs.the_condition} is {pretest}."
    if after.posttest is None:
        return sentences(before, after_text(after.after_positive, after.after_negative))
    return f"{before} After {ratios(inputs)} it is {chance(after.posttest)}."


def ratios(inputs: PostTestInputs) -> str:
    noun = "likelihood ratios" if len(inputs.lr) > 1 else "a likelihood ratio"
    return f"{noun} of {listed([rounding.typed(ratio) for ratio in inputs.lr])}"


def verdict(inputs: PostTestInputs, after: PostTestNumbers) -> str:
    if inputs.threshold_pct is None:
        return ""
    threshold = fraction(inputs.threshold_pct)
    name = f"your threshold of {rounding.given_percent(threshold)}"
    outcomes = {
        "A positive result": after.after_positive,
        "A negative result": after.after_negative,
        "That": after.posttest,
    }
    return sentences(
        *(against_threshold(text, each, threshold, name) for text, each in outcomes.items() if each)
    )


def about_the_test(inputs: PostTestInputs, measures: Measures, table: Table | None) -> str:
    brackets = (
        f"Brackets hold {rounding.given_percent(inputs.level)} confidence intervals: the study's "
        "uncertainty, not yours about the patient."
    )
    has_limits = any(map(span_of, (measures.lr_positive, measures.lr_negative)))
    return sentences(
        describe_test(inputs.the_test, measures, table), brackets if has_limits else ""
    )
