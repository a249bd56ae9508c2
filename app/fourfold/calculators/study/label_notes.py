"""Say which words fell to one side though no rule names them, and warn where that looks wrong."""

from collections.abc import Sequence
from difflib import get_close_matches

from fourfold.document.blocks import Note
from fourfold.document.phrases import some_quoted
from fourfold.inputs.errors import quoted
from fourfold.tables.grades import grade_key
from fourfold.tables.label_roles import means_no_clear_result, obvious_role
from .rules import PlannedTest, as_labelled

# As alike as “postive” and “positive”, and more than “normal” and “abnormal”.
_ALIKE = 0.87


def label_notes(
    plan: PlannedTest, positives: Sequence[str], negatives: Sequence[str]
) -> list[Note]:
    """`positives` and `negatives` are the labels that were counted as each."""
    column, notes = plan.column, []
    named = {as_labelled(column, rule.value) for rule in (*plan.positive, *plan.negative)}
    for side, labels in (("positive", positives), ("negative", negatives)):
        if unclear := [
            each for each in labels if means_no_clear_result(each) and each not in named
        ]:
            message = (
                f"In {quoted(column.name)}, {some_quoted(unclear)} counted as {side}. If that is "
                f"no clear result, say what is negative under “Negative when”, and leave it out."
            )
            notes.append(
                Note("unclear_result_counted", message, offers=column.offers_to_drop(unclear))
            )
    if plan.negative or plan.positive[0].operator != "=":
        return notes
    if strays := [each for each in negatives if _looks_positive(each, positives)]:
        message = (
            f"In {quoted(column.name)}, {some_quoted(strays)} counted as negative, but looks like "
            "a positive result. Add it to the rule if it is one."
        )
        notes.append(Note("negative_by_default", message))
    elif len(negatives) > 1 and not notes:
        message = f"In {quoted(column.name)}, these counted as negative: {some_quoted(negatives)}."
        notes.append(Note("negative_by_default", message, "info"))
    return notes


def _looks_positive(label: str, positives: Sequence[str]) -> bool:
    """Grades such as “stage 2” and “stage 3” are alike too, but differ in their digits."""
    if obvious_role(label):
        return obvious_role(label) == "positive" and "negative" not in map(obvious_role, positives)
    words = [grade_key(each) for each in positives if each.isalpha()]
    return label.isalpha() and bool(get_close_matches(grade_key(label), words, cutoff=_ALIKE))
