"""The slow part: pool again without each study in turn."""

import numpy as np

from fourfold.inputs import progress
from fourfold.stats.pooling import groups, pool_each
from .inputs import MetaInputs
from .result import MetaResult, WithoutStudy, model_of

_MOST_REFITS = 50
_FEWEST_REFITS = 3
# Quadrature points over all the refits. A count, not a time, so that a result is reproducible.
_MOST_POINTS = 1_200_000


def add_leave_one_out(inputs: MetaInputs, result: MetaResult) -> MetaResult:
    if result.leave_one_out is not None:
        return result
    tables = [each.table for each in result.studies]
    points = len(tables) * (result.fit.nodes or 1) ** (2 if result.model == "bivariate" else 1)
    refits = min(_MOST_REFITS, max(_FEWEST_REFITS, _MOST_POINTS // points))
    chosen = sorted(_by_influence(result)[:refits])
    progress.report("Pooling without each study in turn")
    poolings = pool_each(
        [tables[:index] + tables[index + 1 :] for index in chosen],
        confidence=inputs.level,
        pooled_method=inputs.pooled_method,
        method=inputs.method,
    )
    rows = []
    for index, rest in zip(chosen, poolings, strict=True):
        name, model = result.studies[index].study, model_of(rest, len(tables) - 1)
        rows.append(WithoutStudy(name, model, rest.sensitivity.pooled, rest.specificity.pooled))
    return result.model_copy(update={"leave_one_out": rows})


def _by_influence(result: MetaResult) -> list[int]:
    """Rank studies by their rough pull on either pooled logit, in its standard errors."""
    pull = np.zeros(len(result.studies))
    fits = result.fit.sensitivity.logit, result.fit.specificity.logit
    for group, fit in zip(groups([each.table for each in result.studies]), fits, strict=True):
        if fit:
            weight = group.rough_weight / (1 + group.rough_weight * fit.variance)
            shift = weight * (group.rough_logit - fit.mean) / (weight.sum() - weight)
            pull = np.maximum(pull, np.abs(shift) / fit.standard_error)
    return [int(index) for index in np.argsort(-pull, kind="stable")]
