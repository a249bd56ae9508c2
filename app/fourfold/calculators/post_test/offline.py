"""What a file needs, to follow a typed pre-test probability with no server."""

from fourfold.document.blocks import Block, Note, Paragraph, tucked_away
from fourfold.document.live import LiveChance, LiveOutcome
from fourfold.inputs.fields import fraction
from fourfold.provenance import provenance_notes, with_provenance, with_source
from . import present
from .compute import compute
from .inputs import PostTestInputs
from .result import PostTestResult


def offline(inputs: PostTestInputs, result: PostTestResult) -> LiveChance:
    outcomes = present.outcomes_of(inputs, result)
    typed_notes = _notes_once_typed(inputs)
    about: list[Block] = [Paragraph(present.about_the_figures(inputs, result), "aside")]
    if result.pretest_range:
        ends = [end.pretest for end in result.pretest_range]
        about.append(present.by_pretest("At the ends of the range that was given", ends, outcomes))
    about += [
        *tucked_away("test", "The test itself", present.accuracy_of(inputs, result)),
        *tucked_away(
            "curve", "At other pre-test probabilities", present.at_any_pretest(inputs, result)
        ),
    ]
    # For the stamp under its figure. The notes themselves stand with the answer.
    about = [each for each in with_provenance(about, typed_notes) if not isinstance(each, Note)]
    return LiveChance(
        name="pretest_pct",
        label=inputs.label("pretest_pct"),
        subject=f"The chance of {inputs.the_condition}",
        pretest=fraction(inputs.pretest_pct),
        threshold=None if inputs.threshold_pct is None else fraction(inputs.threshold_pct),
        outcomes=[
            LiveOutcome(each.key, each.name, each.ratio, each.probability)
            for each in outcomes
            # As in the page's lead, a result that the study never saw is left out.
            if each.ratio.estimate is not None
        ],
        notes=result.notes,
        notes_once_typed=typed_notes,
        about=with_source(about, inputs.source),
    )


def _notes_once_typed(inputs: PostTestInputs) -> list[Note]:
    """The probability is then the user's own, and no certainty."""
    marks = [mark for mark in inputs.example if mark != "pretest_pct"]
    no_range = {"pretest_low_pct": None, "pretest_high_pct": None}
    typed = inputs.model_copy(update={"example": marks, "pretest_pct": 50.0} | no_range)
    notes = compute(typed).notes
    return [*provenance_notes(typed, notes), *notes]
