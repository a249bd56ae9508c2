"""The link that applies the pooled test, with its limits, to a patient."""

from fourfold.accuracy import handover
from fourfold.accuracy.link_cautions import link_cautions, warnings_from
from fourfold.accuracy.names import NAME_FIELDS
from fourfold.accuracy.ways import INTERVAL_FIELDS
from fourfold.document.blocks import Block, Link
from fourfold.document.phrases import sentences
from fourfold.inputs.model import Fields
from . import wording
from .inputs import MetaInputs
from .result import MetaResult

# These are about the summary curve, or are said by the link's own first caution.
_NOT_ABOUT_THE_TEST = ("correlation_at_limit", "simpler_model", "one_study")


def links(inputs: MetaInputs, result: MetaResult) -> list[Block]:
    pooled, count = result.pooled, len(result.studies)
    if pooled.sensitivity.estimate is None or pooled.specificity.estimate is None:
        return []
    if result.discord.names:
        return [handover.no_link("The pooled test", "these studies should not be pooled")]
    if not (test := _test(result)):
        return [handover.too_extreme("The pooled test")]
    spread = sentences(
        f"These figures are pooled from {count:,} studies. Their intervals are for the average "
        "study, hide the spread between studies, and may not hold in your setting.",
        wording.in_a_new_study(inputs, result),
    )
    return [
        Link(
            "What does a result mean for my patient?",
            "post-test",
            test
            | handover.level_of(test, inputs.confidence)
            | inputs.fields_of(*INTERVAL_FIELDS, *NAME_FIELDS),
            draft=True,
            cautions=link_cautions(
                spread if count > 1 else "",
                *warnings_from("the meta-analysis", result.notes, *_NOT_ABOUT_THE_TEST),
            ),
        )
    ]


def _test(result: MetaResult) -> Fields:
    """The ratios' own limits allow for the correlation of sensitivity and specificity.

    A ratio of 0 or infinity has no model behind it, and so no correlation.
    """
    pooled, (first, *others) = result.pooled, result.studies
    if not others:
        return handover.as_counts(first.table)
    ratios = handover.as_ratios(pooled.lr_positive, pooled.lr_negative)
    return ratios or handover.with_limits(pooled.sensitivity, pooled.specificity)
