"""The links from one of a study's tests. They hold totals and the test's name, and no row."""

from fourfold.accuracy import handover
from fourfold.accuracy.link_cautions import link_cautions
from fourfold.accuracy.ways import INTERVAL_FIELDS
from fourfold.document.blocks import Block, Link
from fourfold.inputs.fields import LONGEST_NAME
from fourfold.inputs.model import to_fields
from fourfold.tables.patient_ids import REPEATS_IGNORED, has_repeats
from .cautions import is_partly_verified
from .inputs import StudyInputs
from .result import StudiedTest, StudyResult

_FROM_THE_DATA = (
    "The cut-off was chosen from the same data that measured its accuracy, so these figures may "
    "be optimistic."
)
_PARTLY_VERIFIED = "The test's result had a bearing on who got the reference standard."
_CLUSTERED = (
    "These figures are per result, not per patient. Their limits allow for patients with several."
)
_UNCLEAR = "These figures leave out the test's indeterminate results, which can flatter it."


def links(inputs: StudyInputs, result: StudyResult) -> list[Block]:
    return [
        *(_to_calculate(inputs, result, test) for test in result.tests),
        *(
            _to_verification(inputs, result, test)
            for test in result.tests
            if is_partly_verified(test, len(result.tests))
        ),
    ]


def _cautions(result: StudyResult, test: StudiedTest, *more: str) -> list[str]:
    repeats = REPEATS_IGNORED if has_repeats(result.notes) else ""
    return link_cautions(_FROM_THE_DATA if test.is_from_data else "", repeats, *more)


def _to_calculate(inputs: StudyInputs, result: StudyResult, test: StudiedTest) -> Block:
    fields = inputs.fields_of(*INTERVAL_FIELDS, "design", "condition_name")
    fields |= to_fields(test_name=test.label[:LONGEST_NAME])
    more = [_PARTLY_VERIFIED if is_partly_verified(test, len(result.tests)) else ""]
    if result.patients is None:
        unclear = test.flow.indeterminate
        fields |= handover.as_counts(test.table) | to_fields(
            indeterminate_cases=unclear.cases or None,
            indeterminate_controls=unclear.controls or None,
        )
    else:
        # Counts would get the limits of independent results.
        figures = handover.with_limits(test.measures.sensitivity, test.measures.specificity)
        if not figures:
            return handover.too_extreme(test.label)
        fields |= figures | handover.level_of(figures, inputs.confidence)
        more += [_CLUSTERED, _UNCLEAR if test.unclear else ""]
    text = f"Look closer at {test.label}"
    return Link(text, "calculate", fields, cautions=_cautions(result, test, *more))


def _to_verification(inputs: StudyInputs, result: StudyResult, test: StudiedTest) -> Link:
    fields = handover.as_counts(test.table) | inputs.fields_of("confidence", "condition_name")
    fields |= to_fields(
        test_name=test.label[:LONGEST_NAME],
        unverified_positive=test.flow.positive.no_reference,
        unverified_negative=test.flow.negative.no_reference,
    )
    more = ["" if result.patients is None else REPEATS_IGNORED, _UNCLEAR if test.unclear else ""]
    text = f"Correct {test.label} for who was verified"
    return Link(text, "verification", fields, cautions=_cautions(result, test, *more))
