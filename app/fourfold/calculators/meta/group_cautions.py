"""What a reader must know about how the groups were pooled and compared."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from fourfold.document.blocks import Note
from fourfold.document.phrases import listed, p_value, some_quoted
from fourfold.stats.group_pooling import FEW_FOR_TESTS, UNSTEADY, JointPooling
from fourfold.stats.pooling import FEWEST_FOR_BIVARIATE
from . import group_wording
from .inputs import MetaInputs
from .result import PROPORTIONS, ReviewNumbers
from .studies import in_several_groups, study_count

_MOST_NAMED = 5
# The notes of `of_the_model` say these better.
_SAID_OF_THE_MODEL = {"one_study", "wald_too_narrow"}
# The second is about the summary curve, which is not drawn for groups.
_NOT_IN_A_JOINT_MODEL = {"simpler_model", "positive_correlation"}
_OF_THE_COVARIANCE = {*("zero_variance", "correlation_at_limit", "approximate_fit")}
# Of all the studies as one, only what would make that figure mislead.
_OF_THE_WHOLE = {"study_apart", "empty_limits", "one_study_dominates", "no_finite_logit"}


def of_each(
    review: ReviewNumbers, own_notes: Sequence[Sequence[Note]], of_the_whole: Sequence[Note]
) -> list[Note]:
    """A note names its groups, unless it holds of them all."""
    groups: dict[Note, list[str]] = {}
    for group, notes in zip(review.groups, own_notes, strict=True):
        unsaid = _SAID_OF_THE_MODEL | (_NOT_IN_A_JOINT_MODEL if group.in_model else set())
        for note in notes:
            if note.code not in unsaid:
                groups.setdefault(note, []).append(group.name)
    pooled = sum(group.model != "single" for group in review.groups)

    def named(note: Note, names: Sequence[str]) -> Note:
        is_general = len(names) == len(review.groups) or note.code == "comparable_studies"
        is_shared = note.code in _OF_THE_COVARIANCE and len(names) == pooled > 1
        where = "" if is_general or is_shared else f"In {some_quoted(names, _MOST_NAMED)}: "
        return replace(note, message=where + note.message, about=tuple(names))

    said = {note.code for note in groups}
    return [
        *(named(note, names) for note, names in groups.items()),
        *(
            replace(note, message=f"With the groups pooled as one: {note.message}", about=("",))
            for note in of_the_whole
            if note.code in _OF_THE_WHOLE - said
        ),
    ]


def of_the_model(
    inputs: MetaInputs, review: ReviewNumbers, joint: JointPooling | None
) -> Iterator[Note]:
    yield from _too_small(review, joint)
    if not joint:
        return
    if spoiling := group_wording.spoiling(review):
        yield Note("group_spoils_model", f"{spoiling} Try again without those studies.")
    few = [
        each.name
        for each in review.groups
        if each.in_model and study_count(each) < FEWEST_FOR_BIVARIATE
    ]
    if few:
        yield Note(
            "small_group",
            f"Too few studies to fit alone: {some_quoted(few, _MOST_NAMED)}. They are in the "
            "model, which assumes that studies vary as much there as in the other groups.",
            about=tuple(few),
        )
    if joint.spread_from < FEW_FOR_TESTS:
        wald = " Wald's limits tend to be too narrow too: prefer t." * (
            inputs.pooled_method == "wald"
        )
        yield Note(
            "few_for_tests",
            "With this few studies, the tests find a difference by chance more often than their p "
            f"values say. Be guided by the limits of the differences.{wald}",
        )
    yield from _shared(review, joint)


def not_as_one(why: str) -> list[Note]:
    message = f"The groups should not be pooled as one, since {why}. Read each on its own."
    return [Note("groups_apart", message, "info")] if why else []


def _too_small(review: ReviewNumbers, joint: JointPooling | None) -> Iterator[Note]:
    lone = [each.name for each in review.groups if each.model == "single"]
    if lone:
        yield Note(
            "group_too_small",
            f"With one study, {some_quoted(lone, _MOST_NAMED)} {'are each' if lone[1:] else 'is'} "
            "too small to fit. The study's own result is shown, and is left out of the model and "
            "the tests between groups.",
        )
    if joint:
        return
    if len(review.groups) - len(lone) > 1:
        others = some_quoted([each.name for each in review.groups if each.name not in lone])
        message = (
            f"One model cannot be fitted to {others}: they have too few studies, or too few with "
            "both right and wrong results. Each was pooled on its own, and they were not compared."
        )
    else:
        message = "The groups were not compared. That needs two groups of at least two studies."
    yield Note("groups_not_compared", message)


def _shared(review: ReviewNumbers, joint: JointPooling) -> Iterator[Note]:
    modelled = [study for each in review.groups if each.in_model for study in each.studies]
    if shared := in_several_groups(modelled):
        yield Note(
            "shared_studies",
            "Rows with one name were taken as one study, whose groups are compared within it: "
            f"{some_quoted(shared, _MOST_NAMED)}.",
            "info",
        )
    unsteady = [
        f"{name} ({p_value(p)})"
        for name, p in zip(PROPORTIONS, joint.steadiness, strict=True)
        if p is not None and p < UNSTEADY
    ]
    if unsteady:
        yield Note(
            "gaps_vary",
            f"The gap between the groups varies from study to study in {listed(unsteady)}. The "
            "model assumes that it does not, so the tests' p values are too small, and the limits "
            "of the differences too narrow.",
        )
    yield Note(
        "groups_observational",
        "Groups of different studies may differ in other ways too, such as their patients or "
        "reference standard. The model assumes the same variation between studies in each group.",
        "info",
    )
