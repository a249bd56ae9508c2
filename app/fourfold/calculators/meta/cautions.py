"""What a reader must know about how these studies were pooled."""

from collections.abc import Iterator, Mapping, Sequence

from fourfold.accuracy.measure_names import MEASURE_NAMES
from fourfold.accuracy.readings import as_printed, reaches
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.empty_limits import TOO_WIDE, says_nothing, with_telling_limits
from fourfold.document.phrases import capitalised, listed, some
from fourfold.inputs.errors import quoted
from fourfold.stats.bivariate_likelihood import Binomials
from fourfold.stats.heterogeneity import StudySpread, dominant_study
from fourfold.stats.pooling import FEWEST_FOR_BIVARIATE, PooledProportion, Pooling, groups
from fourfold.stats.proportions import proportion, wald_is_unreliable
from . import discord
from .inputs import MetaInputs
from .result import PROPORTIONS, RATIO_NAMES, MetaNumbers, SingleStudy
from .wording import too_wide

_MOST_NAMED = 4
_FEW_RESULTS = 5
_FEW_FOR_WALD = 30
_ALIKE = 0.05
_WHO = {"sensitivity": "with", "specificity": "without"}


def cautions(
    inputs: MetaInputs, result: MetaNumbers, pooling: Pooling, spreads: Mapping[str, StudySpread]
) -> list[Note]:
    """The gravest come first, since a hand-over keeps only a few."""
    studies = result.studies
    if len(studies) == 1:
        message = "One study cannot be pooled. These are its own results and intervals."
        return [Note("one_study", message), *_empty_limits(result), *_about_result(inputs, result)]
    notes = [*discord.should_not_pool(result), *_empty_limits(result)]
    for name, group in zip(PROPORTIONS, groups([each.table for each in studies]), strict=True):
        found = getattr(pooling, name)
        notes += _about_counts(name, found, group, studies)
        notes += _about_limits(inputs, name, found, group, studies, spreads[name])
    return [
        *notes,
        *_about_model(result, pooling),
        *_about_result(inputs, result),
        *_about_pooling(inputs, len(studies), pooling),
        *discord.withheld(spreads),
    ]


def _empty_limits(result: MetaNumbers) -> Iterator[Note]:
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


def _about_counts(
    name: str, found: PooledProportion, group: Binomials, studies: Sequence[SingleStudy]
) -> Iterator[Note]:
    who = _WHO[name]
    right, total = int(group.events.sum()), int(group.total.sum())
    empty = [quoted(each.study) for each, n in zip(studies, group.total, strict=True) if not n]
    if found.basis in {"no_data", "all_or_none", "failed"}:
        yield Note("not_pooled", f"There is no pooled {name}. {found.pooled.reason}")
    elif empty:
        names = some(empty, _MOST_NAMED)
        message = f"There is no one {who} the condition in {names}, so the {name} rests on the "
        rest = "one other study." if found.studies == 1 else f"other {found.studies:,} studies."
        yield Note("empty_group", message + rest, "info")
    if found.basis == "summed":
        counts = f"The counts were added instead: {right:,}/{total:,}."
        if right in (0, total):
            yield Note(
                "no_finite_logit",
                f"The {name} is {'100%' if right else '0%'} in every study, so it has no finite "
                f"logit and no model can be fitted to it. {counts} That interval assumes that "
                "the studies do not differ, so it may be too narrow.",
            )
        else:
            message = f"No study has more than one person {who} the condition. {counts}"
            yield Note("counts_added", message)
    if found.fit and (rarer := min(right, total - right)) < _FEW_RESULTS:
        yield Note(
            "sparse_counts",
            f"In all the studies, the test was {'wrong' if rarer < right else 'right'} in only "
            f"{rarer} of the {total:,} people {who} the condition. The limits of {name}, and of "
            "the ratios, are rough.",
        )


def _about_limits(
    inputs: MetaInputs,
    name: str,
    found: PooledProportion,
    group: Binomials,
    studies: Sequence[SingleStudy],
    spread: StudySpread,
) -> Iterator[Note]:
    if not found.fit:
        return
    are_alike = spread.p_alike >= _ALIKE and not spread.discordant
    if inputs.pooled_method == "t" and found.studies < FEWEST_FOR_BIVARIATE:
        right, total = int(group.events.sum()), int(group.total.sum())
        added = proportion(events=right, total=total, confidence=inputs.level, method=inputs.method)
        advice = (
            f"If you can assume that they do not, add the counts: {right:,}/{total:,} is "
            f"{with_telling_limits(added, 'percent')}."
            if are_alike
            else "These seem to differ, so read each on its own, and do not add their counts."
        )
        yield Note(
            "too_few_studies",
            f"The limits of {name} are widened because {found.studies} studies cannot show how "
            f"much studies differ. {advice}",
        )
    elif found.fit.variance == 0:
        why = (
            ": they differ no more than chance would make them. That does not show that they "
            "truly agree, and the"
            if are_alike
            else ", though their counts seem to differ. The"
        )
        yield Note(
            "zero_variance",
            f"The variance of {name} between studies is estimated at 0{why} confidence limits "
            "allow for no variation, so they may be too narrow.",
        )
    if (largest := dominant_study(group, found.fit)) is not None:
        yield Note(
            "one_study_dominates",
            f"{quoted(studies[largest].study)} has more weight in the pooled {name} than all the "
            "others together. If studies truly differ, the limits and regions are too narrow.",
        )


def _about_model(result: MetaNumbers, pooling: Pooling) -> Iterator[Note]:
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


def _about_result(inputs: MetaInputs, result: MetaNumbers) -> Iterator[Note]:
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
