"""How far a cut-off chosen from the data would move, and how much it flatters itself.

Cases and controls are resampled apart. Optimism is Harrell's: what a resample's own best
cut-off achieves in that resample, less what it achieves in the original data.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from math import ceil

import numpy as np

from fourfold.stats.best_cutoff import Criterion, best_indexes, meeting_target, true_positive_worth
from fourfold.stats.estimate import Estimate
from fourfold.stats.roc import Counts, Curve, at_or_above

SEED = 20_240_229
# Numbers held in one array at a time, unless a single resample needs more.
BATCH_SIZE = 100_000
# Beyond this many people to a bin, drawing each bin's count beats drawing each person.
CROWDED = 8


@dataclass(frozen=True)
class CutoffBootstrap:
    """Percentile limits as indexes into the curve, and how much an optimum flatters itself.

    `resamples` counts those that had a useful cut-off; the others are left out. For a minimum
    sensitivity or specificity the limits are too narrow, and `quantile_limits` gives sound ones.
    """

    lower_index: int
    upper_index: int
    sensitivity_optimism: float
    specificity_optimism: float
    resamples: int


def bootstrap_cutoff(
    curve: Curve,
    criterion: Criterion,
    *,
    resamples: int,
    confidence: float,
    progress: Callable[[int], None] | None = None,
) -> CutoffBootstrap | None:
    """Choose the cut-off afresh in each resample; `None` if there is none to choose.

    `progress` is told how many resamples are done so far.
    """
    best = best_indexes(curve, criterion)
    if not best or resamples < 1:
        return None
    cases, controls = curve.total_cases, curve.total_controls
    # An optimum always sits at a case's value, so the controls between two of those can merge.
    starts = np.union1d(np.zeros(1, np.int64), np.flatnonzero(curve.cases))
    case_bins, control_bins = (np.add.reduceat(n, starts) for n in (curve.cases, curve.controls))
    worth = None if criterion.is_minimum else true_positive_worth(curve, criterion)

    random = np.random.default_rng(SEED)
    widest = max(min(cases + controls, CROWDED * len(starts)), len(starts))
    batch = max(BATCH_SIZE // widest, 1)
    chosen: list[Counts] = []
    extra_tp = extra_fp = 0
    for done in range(0, resamples, batch):
        size = min(batch, resamples - done)
        tp = at_or_above(_resample(case_bins, size, random))
        fp = at_or_above(_resample(control_bins, size, random))
        picks = meeting_target(tp, fp, criterion) if worth is None else _best(tp, fp, worth, random)
        rows = np.flatnonzero(picks >= 0)
        indexes = starts[picks[rows]]
        chosen.append(indexes)
        extra_tp += int((tp[rows, picks[rows]] - curve.tp[indexes]).sum())
        extra_fp += int((fp[rows, picks[rows]] - curve.fp[indexes]).sum())
        if progress:
            progress(done + size)

    ordered = np.sort(np.concatenate(chosen))
    used = len(ordered)
    if not used:
        return None
    # Rounding first keeps 1,000 × 0.025 at 25, where floats make it a little more.
    rank = max(ceil(round(used * (1 - confidence) / 2, 6)), 1)
    sensitivity_optimism, specificity_optimism = (
        extra_tp / (used * cases),
        -extra_fp / (used * controls),
    )
    lowest = int(ordered[rank - 1])
    # On a continuous scale the true optimum can lie anywhere in the gap below a chosen value.
    # A value that several people share is taken as a step of the scale, with no gap to search.
    if lowest and curve.cases[lowest - 1] + curve.controls[lowest - 1] == 1:
        lowest -= 1
    return CutoffBootstrap(
        lower_index=lowest,
        upper_index=int(ordered[-rank]),
        sensitivity_optimism=sensitivity_optimism,
        specificity_optimism=specificity_optimism,
        resamples=used,
    )


def set_limits(
    curve: Curve, criterion: Criterion, found: CutoffBootstrap
) -> tuple[int | None, int | None]:
    """Give the two indexes, but `None` for one that unequal costs push to the edge of the data.

    Once no case is missed, or no control alarmed, the sample cannot show how much further to go.
    """
    worth = true_positive_worth(curve, criterion) or 0
    lean = worth * curve.total_cases - curve.total_controls
    lower, upper = found.lower_index, found.upper_index
    return (
        None if lean > 0 and curve.tp[lower] == curve.total_cases else lower,
        None if lean < 0 and curve.fp[upper] == 0 else upper,
    )


def less_optimism(observed: Estimate, optimism: float) -> Estimate:
    """Correct an estimate, and stretch its interval by as much on the side that it moves to."""
    if observed.estimate is None or observed.lower is None or observed.upper is None:
        return observed
    moved = (
        observed.estimate - optimism,
        observed.lower - max(optimism, 0),
        observed.upper - min(optimism, 0),
    )
    estimate, lower, upper = (min(max(each, 0.0), 1.0) for each in moved)
    return Estimate(estimate, lower, upper, "optimism-shifted")


def _resample(counts: Counts, size: int, random: np.random.Generator) -> Counts:
    """Draw `size` rows of counts, each as many people as before, with replacement."""
    people, bins = int(counts.sum()), len(counts)
    if people > CROWDED * bins:
        return random.multinomial(people, counts / people, size)
    drawn = np.repeat(np.arange(bins), counts)[random.integers(people, size=(size, people))]
    drawn += bins * np.arange(size)[:, None]
    return np.bincount(drawn.ravel(), minlength=size * bins).reshape(size, bins)


def _best(tp: Counts, fp: Counts, worth: Fraction, random: np.random.Generator) -> Counts:
    """Pick one of each row's optima at random, or −1 where none beats both ends."""
    fits = worth.numerator * int(tp[0, 0]) + worth.denominator * int(fp[0, 0]) < 2**63
    whole = np.int64 if fits else object
    score = worth.numerator * tp.astype(whole) - worth.denominator * fp.astype(whole)
    top = score.max(axis=1)
    # A value that no resampled case has is no cut-off of that resample.
    tied = (score[:, :-1] == top[:, None]) & (tp[:, :-1] > tp[:, 1:])
    turn = random.integers(np.maximum(tied.sum(axis=1), 1))
    picks = (tied.cumsum(axis=1) > turn[:, None]).argmax(axis=1)
    return np.where(top > np.maximum(score[:, 0], 0), picks, -1)
