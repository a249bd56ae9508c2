"""The sentences of `imperfect-reference`."""

from fourfold.accuracy.corrections import StudyAccuracy, accuracy_phrase, bare_accuracy
from fourfold.accuracy.names import mention
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.empty_limits import with_telling_limits
from fourfold.document.phrases import SOFTWARE, interval_label, listed, people, sentences
from .correction import Correction, impossible_values, maybe_no_one, rejected_by_fieller
from .inputs import ImperfectReferenceInputs

ASSUMPTIONS = [
    Note(
        "independent_errors",
        "This assumes that the test and the reference make their errors independently: a person "
        "whom one gets wrong is no more likely to fool the other. That is doubtful when both "
        "measure the same thing, or both miss mild disease. The counts cannot confirm it.",
        "info",
    ),
    Note(
        "reference_taken_as_known",
        "The reference's sensitivity and specificity are taken as exact for these people. The "
        "intervals leave out any doubt about them.",
        "info",
    ),
]


def summary(inputs: ImperfectReferenceInputs, naive: StudyAccuracy, correction: Correction) -> str:
    after = (
        f"the correction{mention('for', inputs.test_name)} gives an impossible "
        f"{listed(list(correction.withheld))}, so treat all its values with caution"
        if correction.withheld
        else f"{inputs.the_test}'s {accuracy_phrase(correction.shown, inputs.level)}"
    )
    reference = f"a reference{mention('for', inputs.condition_name)}"
    return sentences(
        f"Allowing for {reference} with {_reference(inputs)}, {after}.",
        "" if correction.withheld else correction.cuts(),
        f"Taking the reference as the truth gives {bare_accuracy(naive)}.",
    )


def paragraph(
    inputs: ImperfectReferenceInputs, naive: StudyAccuracy, correction: Correction
) -> str:
    shown, level = correction.shown, inputs.level
    prevalence = with_telling_limits(shown.prevalence, "percent", interval_label(level))
    withheld = impossible_values(correction.withheld)
    tested = inputs.with_and_for and f" tested{inputs.with_and_for}"
    return sentences(
        f"In {people(inputs.table().total)}{tested}, taking the reference standard as the truth, "
        f"{accuracy_phrase(naive, level, past=True)}, with Wilson score intervals.",
        f"The reference was assumed to have {_reference(inputs)}, both known without error, and "
        "to be independent of the test given the true condition.",
        "Corrected by the method of Staquet and others (1981), "
        f"{accuracy_phrase(shown, level, past=True)}.",
        f"The Rogan-Gladen prevalence was {prevalence}." if shown.prevalence.method else "",
        correction.cuts(),
        f"The correction gave {withheld}, outside the possible range even allowing for "
        "chance, which casts doubt on its assumptions and on all its estimates."
        if withheld
        else "",
        *_interval_methods(correction),
        SOFTWARE,
    )


def _interval_methods(correction: Correction) -> list[str]:
    shown = correction.shown
    if shown.prevalence.estimate is None:
        return []
    no_group, rejected = maybe_no_one(shown), rejected_by_fieller(shown, correction.outside)
    given = [name for name in no_group if shown.by_name()[name].estimate is not None]
    by_delta = [name for name in given if not no_group[name]]
    return [
        f"For {listed(rejected)}, Fieller's test rejected the nearest possible value."
        if rejected
        else "",
        f"The corrected limits of {listed(by_delta)} were found by the delta method, after adding "
        "z²/2 to each cell (Fourfold's own adjustment)."
        if by_delta
        else "",
        *(
            f"By Fourfold's own rule, the limits of {name} were set to 0% and 100%, since the "
            f"prevalence's interval reached {'0%' if name == 'sensitivity' else '100%'}."
            for name in given
            if no_group[name]
        ),
        "The limits of prevalence were transformed from Wilson's.",
        "Limits beyond 0% or 100% were cut there.",
        f"The cut limits of {listed(correction.widened)} were then widened to Wilson's for a "
        "perfect result in as many people (Fourfold's own rule)."
        if correction.widened
        else "",
    ]


def _reference(inputs: ImperfectReferenceInputs) -> str:
    return (
        f"a sensitivity of {rounding.exact(inputs.reference_sensitivity_pct)}% and a specificity "
        f"of {rounding.exact(inputs.reference_specificity_pct)}%"
    )
