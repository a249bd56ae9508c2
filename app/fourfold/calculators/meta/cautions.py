"""What a reader must know about how these studies were pooled."""

from collections.abc import Iterator, Mapping

from fourfold.accuracy.measure_names import MEASURE_NAMES
from fourfold.accuracy.readings import as_printed, reaches
from fourfold.accuracy.two_by_two import small_counts_warning
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.empty_limits import TOO_WIDE, says_nothing
from fourfold.document.phrases import capitalised, listed
from fourfold.stats.heterogeneity import StudySpread
from fourfold.stats.pooling import FEWEST_FOR_BIVARIATE, Pooling
from fourfold.stats.proportions import wald_is_unreliable
from . import discord
from .inputs import MetaInputs
from .proportion_cautions import about_proportions
from .result import PROPORTIONS, RATIO_NAMES, PooledStudies
from .wording import too_wide

_FEW_FOR_WALD = 30


def cautions(
    inputs: MetaInputs, result: PooledStudies, pooling: Pooling, spreads: Mapping[str, StudySpread]
) -> list[Note]:
    """The gravest come first, since a hand-over keeps only a few."""
    studies = result.studies
    if len(studies) == 1:
        message = "One study cannot be pooled. These are its own results and intervals."
        table = studies[0].table
        return [
            Note("one_study", message),
            *_empty_limits(result),
            *_about_result(inputs, result),
            *small_counts_warning(table, inputs.measures_of(table), inputs.method),
        ]
    return [
        *discord.should_not_pool(result),
        *discord.study_apart(result),
        *_empty_limits(result),
        *about_proportions(inputs, studies, pooling, spreads),
        *_about_model(result, pooling),
        *_about_result(inputs, result),
        *_about_pooling(inputs, len(studies), pooling),
        *discord.withheld(spreads),
    ]


def _empty_limits(result: PooledStudies) -> Iterator[Note]:
    names = too_wide(result.pooled) + [
        "the diagnostic odds ratio" if key == "dor" else MEASURE_NAMES[key].short
        for key in RATIO_NAMES
        if says_nothing(getattr(result.pooled, key), "ratio")
    ]
    parts = [
        f"the {kind} of {listed(each)}"
        for kind, each in [("limits", names), ("prediction limits", too_wide(result.prediction))]
        if each
    ]
    if parts:
        subject = capitalised(", and ".join(parts)) + ("," if len(parts) > 1 else "")
        yield Note("empty_limits", f"{subject} are {TOO_WIDE}.")


def _about_model(result: PooledStudies, pooling: Pooling) -> Iterator[Note]:
    studies = result.studies
    if not all(fit.quadrature_settled for fit in pooling.fits):
        message = "The studies differ so widely that the fit is only approximate."
        yield Note("approximate_fit", message)
    if not pooling.joint:
        complete = sum(1 for each in studies if each.table.cases and each.table.controls)
        why = "The bivariate model cannot be fitted to these studies."
        if complete < FEWEST_FOR_BIVARIATE:
            both = "" if complete == len(studies) else " of people with and without the condition"
            why = f"The bivariate model needs at least {FEWEST_FOR_BIVARIATE} studies{both}."
        yield Note(
            "simpler_model",
            f"{why} A simpler one was used: sensitivity and specificity are taken separately, "
            "with no correlation, so there is no summary ROC curve.",
        )
    elif (correlation := pooling.joint.correlation) in (1, -1):
        yield Note(
            "correlation_at_limit",
            "The correlation between sensitivity and specificity is estimated at "
            f"{'+1' if correlation == 1 else '−1'}, the end of its range. That is common with few "
            "or small studies, and means that they cannot pin it down. Do not rely on the "
            "summary curve or on the shape of the regions.",
        )
    elif correlation is not None and as_printed(correlation, "index") > 0:
        yield Note(
            "positive_correlation",
            "The correlation between sensitivity and specificity is estimated at "
            f"{rounding.index(correlation)}, and may be above 0 by chance. A shifting cut-off "
            "would put it below 0, so the summary curve may describe these studies poorly.",
            "info",
        )


def _about_result(inputs: MetaInputs, result: PooledStudies) -> Iterator[Note]:
    pooled = result.pooled
    se, sp = pooled.sensitivity.estimate, pooled.specificity.estimate
    if se is not None and sp is not None:
        seen = as_printed(se, "percent") + as_printed(sp, "percent")
        if max(se + sp, seen) < 1 - 1e-6:
            may_be_no_worse = any(reaches(getattr(pooled, key), 1, "ratio") for key in RATIO_NAMES)
            doubt = ", though their limits allow that the test is no worse" * may_be_no_worse
            yield Note(
                "worse_than_chance",
                f"The estimates are worse than chance{doubt}. Check that the columns are not "
                "swapped.",
            )
    if inputs.method == "wald" and any(
        total and wald_is_unreliable(events=events, total=total)
        for each in result.studies
        for events, total in map(each.table.proportions().__getitem__, PROPORTIONS)
    ):
        message = "Some counts are too small for a study's Wald interval. Wilson's is safer."
        yield Note("wald_unreliable", message)


def _about_pooling(inputs: MetaInputs, studies: int, pooling: Pooling) -> Iterator[Note]:
    if inputs.pooled_method == "wald" and pooling.fits and studies < _FEW_FOR_WALD:
        message = f"With {studies} studies, Wald's limits tend to be too narrow. Prefer t."
        yield Note("wald_too_narrow", message)
    yield Note(
        "comparable_studies",
        "Pooling assumes separate patients in each study, and a similar cut-off and reference "
        "standard. It cannot remove bias in the studies, or in which were published.",
        "info",
    )
