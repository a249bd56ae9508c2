"""Pool a review's studies, as one and in any groups."""

from collections.abc import Sequence

from fourfold.document.blocks import Note
from fourfold.inputs import progress
from fourfold.stats.group_pooling import GroupedStudy, JointPooling, pool_groups
from fourfold.stats.pooling import Pooling
from . import group_cautions
from .inputs import MetaInputs
from .mixed_tests import what_varies
from .pooled_numbers import pooled_studies
from .result import GroupDifference, PooledGroup, ReviewNumbers, SingleStudy
from .studies import identity, in_several_groups


def review_of(
    inputs: MetaInputs, studies: Sequence[SingleStudy]
) -> tuple[ReviewNumbers, list[Note]]:
    as_one = inputs.pool([each.table for each in studies])
    whole, notes = pooled_studies(inputs, studies, as_one)
    names = [*dict.fromkeys(each.group for each in studies if each.group is not None)]
    if not names:
        return ReviewNumbers(**dict(whole), groups=[], group_test=None, pools_as_one=True), notes
    progress.report("Pooling the groups")
    groups, own_notes, joint = _groups(inputs, studies, names, as_one)
    why_apart = ""
    if names[1:] and (what := what_varies(inputs.group_heading() or "", names)):
        why_apart = f"they seem to be different {what}"
    elif in_several_groups(studies):
        why_apart = "some studies would count more than once"
    elif names[1:] and whole.discord.names:
        why_apart = "the studies disagree too much"
    review = ReviewNumbers(
        **dict(whole),
        groups=groups,
        group_test=joint.tests if joint else None,
        pools_as_one=not why_apart,
    )
    if not review.is_grouped:
        return review, notes
    return review, [
        *group_cautions.of_each(review, own_notes, [] if why_apart else notes),
        *group_cautions.of_the_model(inputs, review, joint),
        *group_cautions.not_as_one(why_apart),
    ]


def _groups(
    inputs: MetaInputs, studies: Sequence[SingleStudy], names: Sequence[str], as_one: Pooling
) -> tuple[list[PooledGroup], list[list[Note]], JointPooling | None]:
    numbers = {key: number for number, key in enumerate(dict.fromkeys(map(identity, studies)))}
    pooling = pool_groups(
        [
            GroupedStudy(each.table, numbers[identity(each)], names.index(each.group))
            for each in studies
            if each.group is not None
        ],
        confidence=inputs.level,
        pooled_method=inputs.pooled_method,
        method=inputs.method,
        as_one=as_one.joint if all(each.group is not None for each in studies) else None,
    )
    groups, notes, joint = [], [], pooling.joint
    for at, name in enumerate(names):
        own = [each for each in studies if each.group == name]
        pooled, said = pooled_studies(inputs, own, pooling.each[at])
        difference = None
        if joint and at in joint.differences:
            difference = GroupDifference(names[joint.within[0]], *joint.differences[at])
        in_model = joint is not None and at in joint.within
        groups.append(
            PooledGroup(**dict(pooled), name=name, in_model=in_model, difference=difference)
        )
        notes.append(said)
    return groups, notes, joint
