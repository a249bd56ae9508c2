"""What a reader must know about how these studies were pooled."""

from collections.abc import Iterator, Sequence

from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.phrases import some
from fourfold.inputs.errors import quoted
from fourfold.stats.bivariate_likelihood import Binomials
from fourfold.stats.pooling import FEWEST_FOR_BIVARIATE, PooledProportion, Pooling, groups
from fourfold.stats.proportions import proportion
from .inputs import MetaInputs
from .result import SingleStudy

_MOST_NAMED = 4
_FEW_RESULTS = 5
_FEW_FOR_WALD = 30


def cautions(inputs: MetaInputs, studies: Sequence[SingleStudy], pooling: Pooling) -> list[Note]:
    if len(studies) == 1:
        message = "One study cannot be pooled. These are its own results and intervals."
        return [Note("one_study", message)]
    cases, controls = groups([each.table for each in studies])
    return [
        *_about_proportion(inputs, "sensitivity", "with", pooling.sensitivity, cases, studies),
        *_about_proportion(
            inputs, "specificity", "without", pooling.specificity, controls, studies
        ),
        *_about_model(studies, pooling),
        *_about_result(inputs, len(studies), pooling),
    ]


def _about_proportion(
    inputs: MetaInputs,
    name: str,
    who: str,
    found: PooledProportion,
    group: Binomials,
    studies: Sequence[SingleStudy],
) -> Iterator[Note]:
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
    if found.fit and inputs.pooled_method == "t" and found.studies < FEWEST_FOR_BIVARIATE:
        alike = proportion(events=right, total=total, confidence=inputs.level, method=inputs.method)
        yield Note(
            "too_few_studies",
            f"The limits of {name} are very wide because {found.studies} studies cannot show how "
            "much studies differ. If you can assume that they do not, add the counts: "
            f"{right:,}/{total:,} is {rounding.with_limits(alike, 'percent')}.",
        )
    elif found.fit and found.fit.variance == 0:
        yield Note(
            "zero_variance",
            f"The variance of {name} between studies is estimated at 0: they differ no more than "
            "chance would make them. That does not show that they truly agree, and the limits "
            "allow for no variation, so they may be too narrow.",
        )


def _about_model(studies: Sequence[SingleStudy], pooling: Pooling) -> Iterator[Note]:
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
            "or small studies, and means that they cannot pin it down. The pooled values stand, "
            "but do not rely on the summary curve or on the shape of the regions.",
        )
    elif correlation is not None and correlation > 0:
        yield Note(
            "positive_correlation",
            "Studies with a higher sensitivity tend to have a higher specificity too (correlation "
            f"{rounding.fixed(correlation, 2)}). A shifting cut-off would do the opposite, so the "
            "summary curve describes these studies poorly.",
            "info",
        )


def _about_result(inputs: MetaInputs, studies: int, pooling: Pooling) -> Iterator[Note]:
    se, sp = pooling.sensitivity.pooled.estimate, pooling.specificity.pooled.estimate
    if se is not None and sp is not None and se + sp < 1 - 1e-6:
        message = "The pooled test is worse than chance. Check that the columns are not swapped."
        yield Note("worse_than_chance", message)
    if inputs.pooled_method == "wald" and pooling.fits and studies < _FEW_FOR_WALD:
        message = f"With {studies} studies, Wald's limits tend to be too narrow. Prefer t."
        yield Note("wald_too_narrow", message)
    yield Note(
        "comparable_studies",
        "Pooling assumes separate patients in each study, and a similar cut-off and reference "
        "standard. It cannot remove bias in the studies, or in which were published.",
        "info",
    )
