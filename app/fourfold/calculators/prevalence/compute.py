"""From the inputs of `prevalence` to its numbers."""

from fourfold.accuracy.one_patient import usable_test
from fourfold.accuracy.way_fields import GivenTest
from fourfold.accuracy.ways import WAY_FIELDS
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.inputs.errors import InputError
from fourfold.stats.proportions import proportion, wald_is_unreliable
from . import wording
from .correction import corrected
from .inputs import PrevalenceInputs
from .result import PrevalenceNumbers, PrevalenceResult

# These are about a patient's result, or are said again for the true prevalence.
_NOT_ABOUT_A_SURVEY = {"case_control", "size_unknown", "no_intervals", "small_counts"}


def compute(inputs: PrevalenceInputs) -> PrevalenceResult:
    if inputs.positives > inputs.tested:
        text = f"{inputs.positives:,} is more than the {inputs.tested:,} people tested."
        raise inputs.refusal("positives", text)
    test, about_the_test = usable_test(inputs)
    _check_beats_chance(test)
    survey = corrected(inputs, test)
    numbers = PrevalenceNumbers(
        apparent=proportion(
            events=inputs.positives,
            total=inputs.tested,
            confidence=inputs.level,
            method=inputs.method,
        ),
        true=survey.true,
        uncut=survey.uncut,
        sensitivity=test.measures.sensitivity,
        specificity=test.measures.specificity,
    )
    notes = [note for note in about_the_test if note.code not in _NOT_ABOUT_A_SURVEY]
    if inputs.method == "wald" and wald_is_unreliable(events=inputs.positives, total=inputs.tested):
        message = "The survey's counts are too small for a Wald interval. Wilson's is safer."
        notes.append(Note("wald_unreliable", message))
    return PrevalenceResult(
        inputs=inputs,
        summary=wording.summary(inputs, survey),
        notes=[*wording.notes(inputs, test, survey), *notes],
        paragraph=wording.paragraph(inputs, test, survey, numbers),
        **dict(numbers),
    )


def _check_beats_chance(test: GivenTest) -> None:
    se, sp = test.known_rates()
    if se + sp <= 1:
        raise InputError(
            WAY_FIELDS[test.way][0],
            f"With a sensitivity of {rounding.percent(float(se))} and a specificity of "
            f"{rounding.percent(float(sp))}, the test is no better than chance, and cannot show "
            "the prevalence. Check its figures.",
        )
