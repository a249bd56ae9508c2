"""The slow part of `roc`: how far a cut-off chosen from the data can be trusted."""

from collections.abc import Iterator
from dataclasses import replace

from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.inputs import progress
from fourfold.inputs.errors import quoted
from fourfold.stats.cutoff_bootstrap import (
    CutoffBootstrap,
    bootstrap_cutoff,
    less_optimism,
    set_limits,
)
from . import for_a_paper
from .inputs import MOST_RESAMPLES, RocInputs
from .result import Bootstrap, CutoffLimits, MarkerResult, RocResult, Working

_USUAL_RESAMPLES = 1000
_MOST_ROWS_BY_DEFAULT = 20_000
# Resamples × rows, summed over the markers.
_MOST_DRAWS = 200_000_000


def plan_resamples(inputs: RocInputs, working: list[Working]) -> tuple[int, list[Note]]:
    rows = sum(int(each.marker.complete.sum()) for each in working if each.has_searched_best)
    most = min(MOST_RESAMPLES, _MOST_DRAWS // max(rows, 1))
    if inputs.resamples is not None:
        if inputs.resamples > most:
            raise inputs.refusal(
                "resamples",
                f"the limit here is {most:,}. It is {MOST_RESAMPLES:,} at most, and "
                f"resamples × rows × markers may not pass {_MOST_DRAWS:,}.",
            )
        return inputs.resamples, []
    if inputs.dataset.row_count <= _MOST_ROWS_BY_DEFAULT and most >= _USUAL_RESAMPLES:
        return _USUAL_RESAMPLES, []
    message = f"With this much data the bootstrap is off. You can ask for up to {most:,} resamples."
    return 0, [Note("bootstrap_off", message, "info")] if rows else []


def is_pending(result: RocResult) -> bool:
    return result.resamples_due > 0 and any(each.has_searched_best for each in result.working)


def add_bootstrap(inputs: RocInputs, result: RocResult) -> RocResult:
    if not is_pending(result):
        return result
    markers = [
        _resampled(inputs, working, found, result.resamples_due)
        if working.has_searched_best
        else found
        for working, found in zip(result.working, result.markers, strict=True)
    ]
    notes = [*result.notes, *_unusable_resamples(inputs, result, markers)]
    paragraph = for_a_paper.paragraph(
        inputs, result.rows, result.working, markers, result.comparisons
    )
    return result.model_copy(
        update={"markers": markers, "notes": notes, "paragraph": paragraph, "resamples_due": 0}
    )


def is_unstable(share_without_cutoff: float, confidence: float) -> bool:
    return share_without_cutoff > (1 - confidence) / 2


def _unusable_resamples(
    inputs: RocInputs, result: RocResult, markers: list[MarkerResult]
) -> Iterator[Note]:
    resampled = "The cut-off's interval and optimism describe"
    if inputs.criterion().is_minimum:
        resampled = "The correction for optimism describes"
    for working, found in zip(result.working, markers, strict=True):
        share = 1 - (found.bootstrap.resamples if found.bootstrap else 0) / result.resamples_due
        if working.has_searched_best and is_unstable(share, inputs.level):
            yield Note(
                "unstable_cutoff",
                f"For {quoted(found.name)}, {rounding.percent(share)} of the resamples had no "
                f"useful cut-off at all. {resampled} only the others, so the doubt is understated.",
            )


def _percentiles(inputs: RocInputs, working: Working, found: CutoffBootstrap) -> CutoffLimits:
    marker = working.marker
    lenient, strict = (
        None if index is None else marker.rule(index, inputs.inclusive).cutoff
        for index in set_limits(marker.curve, inputs.criterion(), found)
    )
    lower, upper = (strict, lenient) if marker.lower else (lenient, strict)
    return CutoffLimits(lower, upper, "percentile")


def _resampled(
    inputs: RocInputs, working: Working, so_far: MarkerResult, resamples: int
) -> MarkerResult:
    marker = working.marker
    found = bootstrap_cutoff(
        marker.curve,
        inputs.criterion(),
        resamples=resamples,
        confidence=inputs.level,
        progress=lambda done: progress.report(f"{marker.name}: resample {done:,} of {resamples:,}"),
    )
    if found is None or working.optimum is None:
        return so_far
    observed = inputs.measures_of(marker.curve.table(working.optimum.index))
    limits = so_far.cutoff_limits or _percentiles(inputs, working, found)
    bootstrap = Bootstrap(
        resamples=found.resamples,
        lower=limits.lower,
        upper=limits.upper,
        method=limits.method,
        sensitivity_optimism=found.sensitivity_optimism,
        specificity_optimism=found.specificity_optimism,
        corrected_sensitivity=less_optimism(observed.sensitivity, found.sensitivity_optimism),
        corrected_specificity=less_optimism(observed.specificity, found.specificity_optimism),
    )
    return replace(so_far, cutoff_limits=limits, bootstrap=bootstrap)
