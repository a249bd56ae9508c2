"""The links that apply a pooled likelihood ratio to a patient."""

import math

from fourfold.accuracy import handover
from fourfold.accuracy.link_cautions import link_cautions, warnings_from
from fourfold.accuracy.names import NAME_FIELDS
from fourfold.accuracy.ways import IntervalOptions
from fourfold.document import rounding
from fourfold.document.blocks import Block, Link
from fourfold.document.phrases import interval_label, sentences
from fourfold.inputs.fields import LARGEST_AMOUNT
from fourfold.inputs.model import to_fields
from fourfold.stats.estimate import Estimate
from . import wording
from .inputs import MetaInputs
from .result import MetaResult

# These are about the summary curve, or are said by the link's own first caution.
_NOT_ABOUT_THE_RATIO = ("correlation_at_limit", "simpler_model", "one_study")
# With few studies, a limit can run to hundreds of digits.
_LONGEST_VALUE = 60


def links(inputs: MetaInputs, result: MetaResult) -> list[Block]:
    ratios = {"positive": result.pooled.lr_positive, "negative": result.pooled.lr_negative}
    return [
        _link(inputs, result, name, ratio)
        for name, ratio in ratios.items()
        if ratio.estimate is not None
    ]


def _link(inputs: MetaInputs, result: MetaResult, name: str, ratio: Estimate) -> Block:
    if not ratio.estimate or abs(math.log(ratio.estimate)) >= math.log(LARGEST_AMOUNT):
        why = "without its interval, it would claim a certainty"
        return handover.no_link(f"The {name} likelihood ratio", why)
    count = len(result.studies)
    source = f"Pooled from {count:,} studies" if count > 1 else "In a single study"
    value = rounding.with_limits(ratio, "ratio", interval_label(inputs.level))
    if len(value) > _LONGEST_VALUE:
        value = f"{rounding.ratio(ratio.estimate)}, and very uncertain"
    spread = sentences(
        "A pooled ratio hides the spread between studies, and may not hold in your setting.",
        wording.in_a_new_study(inputs, result),
    )
    return Link(
        f"What does a {name} result mean for my patient?",
        "post-test",
        to_fields(lr=[float(handover.carried(ratio.estimate))])
        | inputs.fields_of(*IntervalOptions.model_fields, *NAME_FIELDS),
        draft=True,
        caveat="Without the ratio's interval or the studies' spread.",
        cautions=link_cautions(
            f"{source}, the {name} likelihood ratio is {value}. Its interval is left out here, so "
            "the result looks more certain than it is.",
            spread if count > 1 else "",
            # A ratio alone does not show that the test is worse than chance.
            *(note.message for note in result.notes if note.code == "worse_than_chance"),
            *warnings_from("the meta-analysis", result.notes, *_NOT_ABOUT_THE_RATIO),
        ),
    )
