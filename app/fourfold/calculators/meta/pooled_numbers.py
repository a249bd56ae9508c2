"""The numbers of one set of studies, once they are pooled: all of them, or a group."""

from collections.abc import Sequence

from fourfold.document.blocks import Note
from fourfold.document.phrases import PEOPLE
from fourfold.inputs.fields import fraction
from fourfold.stats.estimate import Estimate
from fourfold.stats.funnel import funnel_test
from fourfold.stats.heterogeneity import study_spread
from fourfold.stats.pooled_ratios import pooled_ratios
from fourfold.stats.pooling import Pooling, groups
from fourfold.stats.summary_roc import hsroc
from .cautions import cautions
from .inputs import MetaInputs
from .result import (
    Heterogeneity,
    Hsroc,
    PerThousand,
    PooledMeasures,
    PooledStudies,
    PoolingFit,
    ProportionDiscord,
    ProportionFit,
    SingleStudy,
    StudyDiscord,
    StudyPrediction,
    Variation,
    model_of,
)


def pooled_studies(
    inputs: MetaInputs, studies: Sequence[SingleStudy], pooling: Pooling
) -> tuple[PooledStudies, list[Note]]:
    tables = [each.table for each in studies]
    se, sp, joint = pooling.sensitivity, pooling.specificity, pooling.joint
    cases, controls = groups(tables)
    spreads = {"sensitivity": study_spread(cases, se), "specificity": study_spread(controls, sp)}
    if len(studies) == 1:
        ratios = [studies[0].lr_positive, studies[0].lr_negative, studies[0].dor]
    else:
        ratios = pooled_ratios(pooling, confidence=inputs.level)
    numbers = PooledStudies(
        model=model_of(pooling, len(studies)),
        pooled=PooledMeasures(se.pooled, sp.pooled, *ratios),
        prediction=StudyPrediction(se.prediction, sp.prediction),
        heterogeneity=Heterogeneity(
            sensitivity=Variation(
                se.fit.variance if se.fit else None, spreads["sensitivity"].i_squared
            ),
            specificity=Variation(
                sp.fit.variance if sp.fit else None, spreads["specificity"].i_squared
            ),
            correlation=joint.correlation if joint else None,
        ),
        discord=StudyDiscord(
            *(ProportionDiscord(each.discordant, each.apart) for each in spreads.values())
        ),
        fit=PoolingFit(
            sensitivity=ProportionFit(se.basis, se.studies, se.fit),
            specificity=ProportionFit(sp.basis, sp.studies, sp.fit),
            covariance_of_means=float(joint.error[0, 1]) if joint else None,
            covariance_between_studies=float(joint.between[0, 1]) if joint else None,
            nodes=max((fit.nodes for fit in pooling.fits), default=None),
        ),
        studies=list(studies),
        funnel=funnel_test(tables),
        hsroc=_hsroc(pooling),
        per_thousand=[_per_thousand(fraction(each), pooling) for each in inputs.pretest_pct],
    )
    return numbers, cautions(inputs, numbers, pooling, spreads)


def _hsroc(pooling: Pooling) -> Hsroc | None:
    se, sp, joint = pooling.sensitivity.fit, pooling.specificity.fit, pooling.joint
    found = hsroc(se, sp, float(joint.between[0, 1])) if se and sp and joint else None
    return Hsroc(**found._asdict()) if found else None


def _per_thousand(prevalence: float, pooling: Pooling) -> PerThousand:
    tp, fn = _right_and_wrong(pooling.sensitivity.pooled, PEOPLE * prevalence)
    tn, fp = _right_and_wrong(pooling.specificity.pooled, PEOPLE * (1 - prevalence))
    return PerThousand(prevalence, tp, fp, fn, tn)


def _right_and_wrong(share: Estimate, people: float) -> tuple[Estimate, Estimate]:
    if share.estimate is None or share.lower is None or share.upper is None:
        return share, share
    right, least, most = (people * each for each in (share.estimate, share.lower, share.upper))
    return (
        Estimate(right, least, most, share.method),
        Estimate(people - right, people - most, people - least, share.method),
    )
