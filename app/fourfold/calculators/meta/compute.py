"""From the inputs of `meta` to its numbers."""

from fourfold.stats.heterogeneity import study_spread
from fourfold.stats.pooled_ratios import pooled_ratios
from fourfold.stats.pooling import groups
from . import wording
from .cautions import cautions
from .inputs import MetaInputs
from .result import (
    Heterogeneity,
    MetaNumbers,
    MetaResult,
    PooledMeasures,
    PoolingFit,
    ProportionDiscord,
    ProportionFit,
    StudyDiscord,
    StudyPrediction,
    Variation,
    model_of,
)
from .studies import read_studies


def compute(inputs: MetaInputs) -> MetaResult:
    studies, notes = read_studies(inputs)
    # The last subtotal is not the sum of all the rows, and was left out all the same.
    is_left_out = any(note.code == "total_row" for note in notes)
    read = [
        note for note in inputs.table_notes() if not (is_left_out and note.code == "total_kept")
    ]
    tables = [each.table for each in studies]
    pooling = inputs.pool(tables)
    se, sp, joint = pooling.sensitivity, pooling.specificity, pooling.joint
    cases, controls = groups(tables)
    spreads = {"sensitivity": study_spread(cases, se), "specificity": study_spread(controls, sp)}
    if len(studies) == 1:
        ratios = [studies[0].lr_positive, studies[0].lr_negative, studies[0].dor]
    else:
        ratios = pooled_ratios(pooling, confidence=inputs.level)
    numbers = MetaNumbers(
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
        studies=studies,
        leave_one_out=None if len(studies) > 2 else [],
    )
    return MetaResult(
        inputs=inputs.understood(),
        summary=wording.summary(inputs, numbers),
        notes=[*read, *notes, *cautions(inputs, numbers, pooling, spreads)],
        paragraph=wording.paragraph(inputs, numbers),
        **dict(numbers),
    )
