"""Say which words fell to one side though no rule names them, and warn where that looks wrong."""

from collections.abc import Sequence
from difflib import get_close_matches
from functools import partial

from fourfold.document.blocks import Note
from fourfold.document.phrases import sentences, some_quoted
from fourfold.inputs.errors import quoted
from fourfold.tables.grades import grade_key
from fourfold.tables.label_roles import means_no_clear_result, obvious_role
from fourfold.tables.result_labels import may_be_a_gap
from .rules import PlannedTest, as_labelled

# As alike as “postive” and “positive”, and more than “normal” and “abnormal”.
_ALIKE = 0.87


def label_notes(
    plan: PlannedTest, positives: Sequence[str], negatives: Sequence[str], unclear: Sequence[str]
) -> list[Note]:
    """The labels that were counted as positive, as negative and as indeterminate."""
    column, every = plan.column, [*positives, *negatives, *unclear]
    named = {as_labelled(column, rule.value) for rule in (*plan.positive, *plan.negative)}
    notes = []
    sides = {"positive": positives, "negative": negatives, "indeterminate": unclear}
    for side, labels in sides.items():
        own = [label for label in labels if label not in named]
        gaps = [label for label in own if may_be_a_gap(label, every)]
        is_by_label = side != "positive" and plan.positive[0].operator == "="
        strays = [each for each in own if is_by_label and _looks_positive(each, positives)]
        vague = [each for each in own if means_no_clear_result(each) and each not in gaps]
        said = partial(_counted_as, column.name, side)
        if gaps:
            message = said(gaps, "If the test was not done, treat that as missing.")
            notes.append(
                Note("unclear_result_counted", message, offers=column.offers_to_drop(gaps))
            )
        if vague and side != "indeterminate":
            advice = "To make that indeterminate, say what is negative under “Negative when”."
            notes.append(Note("unclear_result_counted", said(vague, advice)))
        if strays:
            advice = "That looks like a positive result: add it to the rule if it is one."
            notes.append(Note("negative_by_default", said(strays, advice)))
        rest = [each for each in own if each not in (*gaps, *vague, *strays)]
        if is_by_label and side == "negative" and len(rest) > 1:
            notes.append(Note("negative_by_default", said(rest), "info"))
    return notes


def _counted_as(column: str, side: str, labels: Sequence[str], advice: str = "") -> str:
    return sentences(f"In {quoted(column)}, {some_quoted(labels)} counted as {side}.", advice)


def _looks_positive(label: str, positives: Sequence[str]) -> bool:
    """Grades such as “stage 2” and “stage 3” are alike too, but differ in their digits."""
    if obvious_role(label):
        return obvious_role(label) == "positive" and "negative" not in map(obvious_role, positives)
    words = [grade_key(each) for each in positives if each.isalpha()]
    return label.isalpha() and bool(get_close_matches(grade_key(label), words, cutoff=_ALIKE))
