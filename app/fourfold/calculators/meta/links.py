"""The link that applies the pooled test, with its limits, to a patient."""

from fourfold.accuracy import handover
from fourfold.accuracy.link_cautions import link_cautions, warnings_from
from fourfold.accuracy.names import NAME_FIELDS, qualified
from fourfold.accuracy.ways import INTERVAL_FIELDS
from fourfold.document.blocks import Block, Link, Note
from fourfold.document.phrases import sentences
from fourfold.inputs.errors import quoted
from fourfold.inputs.model import Fields
from . import wording
from .inputs import MetaInputs
from .result import MetaResult, PooledStudies
from .studies import study_count

# These are about the summary curve or the comparison, or are said by the link's first caution.
_NOT_ABOUT_THE_TEST = (
    *("correlation_at_limit", "simpler_model", "one_study", "group_too_small"),
    *("groups_not_compared", "few_for_tests", "gaps_vary", "group_missing"),
)


def links(inputs: MetaInputs, result: MetaResult) -> list[Block]:
    return [block for name, part in result.parts() for block in _link(inputs, result, name, part)]


def _link(inputs: MetaInputs, result: MetaResult, name: str, part: PooledStudies) -> list[Block]:
    pooled, count = part.pooled, study_count(part)
    subject = f"The result for {quoted(name)}" if name else "The pooled test"
    if pooled.sensitivity.estimate is None or pooled.specificity.estimate is None:
        return []
    if part.discord.names:
        return [handover.no_link(subject, "these studies should not be pooled")]
    if not (test := _test(part)):
        return [handover.too_extreme(subject)]
    spread = sentences(
        f"These figures are pooled from {wording.counted(count)}. Their intervals are for the "
        "average study, hide the spread between studies, and may not hold in your setting.",
        wording.in_a_new_study(inputs, part),
    )
    names = inputs.fields_of(*NAME_FIELDS)
    if name:
        names["test_name"] = [
            qualified(inputs.test_name, f"({name})") if inputs.test_name else name
        ]
    which = name or "All groups as one" * result.is_grouped
    # A patient has one pre-test probability.
    pretest = inputs.fields_of("pretest_pct") if len(inputs.pretest_pct) == 1 else {}
    return [
        Link(
            f"{which}: what does a result mean for my patient?"
            if which
            else "What does a result mean for my patient?",
            "post-test",
            test
            | handover.level_of(test, inputs.confidence)
            | inputs.fields_of(*INTERVAL_FIELDS)
            | names
            | pretest,
            draft=not pretest,
            cautions=link_cautions(
                spread if count > 1 else "",
                *warnings_from("the meta-analysis", _notes_on(name, result), *_NOT_ABOUT_THE_TEST),
                *(
                    f"From the meta-analysis: {note.message}"
                    for note in result.notes
                    if note.code == "studies_left_out" and result.left_out
                ),
            ),
        )
    ]


def _notes_on(name: str, result: MetaResult) -> list[Note]:
    """Less those that are about other groups alone."""
    return [note for note in result.notes if not note.about or name in note.about]


def _test(result: PooledStudies) -> Fields:
    """The ratios' own limits allow for the correlation of sensitivity and specificity.

    A ratio of 0 or infinity has no model behind it, and so no correlation.
    """
    pooled, (first, *others) = result.pooled, result.studies
    if not others:
        return handover.as_counts(first.table)
    ratios = handover.as_ratios(pooled.lr_positive, pooled.lr_negative)
    return ratios or handover.with_limits(pooled.sensitivity, pooled.specificity)
