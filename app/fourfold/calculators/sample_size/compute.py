"""From the inputs of `sample-size` to its numbers."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache, partial
from math import ceil, floor, log10

import numpy as np

from fourfold.inputs.errors import InputError
from fourfold.inputs.fields import exactly, fraction
from fourfold.stats import proportion_goals, study_size
from fourfold.stats.auc_goals import binormal
from . import wording
from .goals import Aim, read_goal
from .inputs import SampleSizeInputs
from .result import BudererSizes, SampleSizeNumbers, SampleSizeResult, SizeOutlook


def compute(inputs: SampleSizeInputs) -> SampleSizeResult:
    goal, aims = read_goal(inputs)
    prevalence, kept = exactly(inputs.prevalence_pct) / 100, 1 - exactly(inputs.dropout_pct) / 100
    chances = _chances(inputs, aims)
    chance = cache(partial(study_size.assurance, prevalence=float(prevalence), chances=chances))
    largest, limit = _limit(inputs, aims, prevalence)
    analysed = study_size.size_needed(
        chance, target=fraction(inputs.assurance_pct), largest=largest
    )
    if analysed is None:
        raise InputError(aims[0].field, wording.too_large(inputs, aims, limit))

    def chance_if_enrolling(enrolled: int) -> float | None:
        people = floor(enrolled * kept)
        return chance(people) if people <= 2 * largest else None

    recommended = ceil(analysed / kept)
    sizes = _sizes_around(recommended)
    left = [floor(size * kept) for size in sizes]
    numbers = SampleSizeNumbers(
        goal=goal,
        recommended=recommended,
        analysed=analysed,
        expected_cases=float(analysed * prevalence),
        expected_controls=float(analysed * (1 - prevalence)),
        assurance=chance(analysed),
        buderer=_buderer(inputs, prevalence, kept, chance_if_enrolling)
        if goal == "margin"
        else None,
        curve=[
            SizeOutlook(enrolled=size, assurance=chance(people), margins=margins)
            for size, people, margins in zip(
                sizes, left, _margins(inputs, aims, left, float(prevalence)), strict=True
            )
        ],
    )
    return SampleSizeResult(
        inputs=inputs,
        summary=wording.summary(inputs, aims, numbers),
        notes=wording.notes(inputs, aims, numbers),
        paragraph=wording.paragraph(inputs, aims, numbers),
        **dict(numbers),
    )


def _chances(inputs: SampleSizeInputs, aims: list[Aim]) -> study_size.SplitChances:
    first, level = aims[0], inputs.level
    if first.measure == "auc":
        scores = binormal(first.expected, inputs.sd_ratio or 1)
        return study_size.in_large_groups(
            partial(scores.within_margin, margin=first.bound, confidence=level)
            if first.is_margin
            else partial(scores.above_minimum, minimum=first.bound, confidence=level)
        )
    meets = proportion_goals.within_margin if first.is_margin else proportion_goals.above_minimum
    groups = {
        aim.measure: meets(aim.expected, aim.bound, confidence=level, method=inputs.method)
        for aim in aims
    }
    return study_size.in_both_groups(groups.get("sensitivity"), groups.get("specificity"))


def _limit(inputs: SampleSizeInputs, aims: list[Aim], prevalence: Fraction) -> tuple[int, str]:
    """The most people that will be analysed, and that limit in words."""
    is_slow = aims[0].measure != "auc" and inputs.method in proportion_goals.ITERATIVE_METHODS
    in_all, in_group = study_size.limits(is_slow=is_slow)
    largest = floor(in_group / min(prevalence, 1 - prevalence))
    limit = f"{in_group:,} people {'with' if 2 * prevalence <= 1 else 'without'} the condition"
    if largest > in_all:
        largest, limit = in_all, f"{in_all:,} people"
    return largest, f"{limit} for this interval method (Wilson's allows more)" if is_slow else limit


def _buderer(
    inputs: SampleSizeInputs,
    prevalence: Fraction,
    kept: Fraction,
    chance: Callable[[int], float | None],
) -> BudererSizes:
    def size(expected_pct: float | None, share: Fraction) -> int | None:
        if expected_pct is None or inputs.margin_pct is None:
            return None
        return study_size.buderer(
            expected=exactly(expected_pct) / 100,
            margin=exactly(inputs.margin_pct) / 100,
            share=share * kept,
            confidence=inputs.level,
        )

    for_sensitivity = size(inputs.sensitivity_pct, prevalence)
    for_specificity = size(inputs.specificity_pct, 1 - prevalence)
    return BudererSizes(
        for_sensitivity=for_sensitivity,
        for_specificity=for_specificity,
        assurance=chance(max(for_sensitivity or 0, for_specificity or 0)),
    )


def _sizes_around(recommended: int) -> list[int]:
    """Some twenty round sizes, from a fifth of the recommended one to half as many again."""
    unit = 10 ** floor(log10(max(recommended / 12, 1)))
    step = max(each * unit for each in (1, 2, 5) if each == 1 or each * unit <= recommended / 12)
    start = ceil(recommended / 5 / step) * step
    return sorted({*range(start, recommended * 3 // 2 + step, step), recommended})


def _margins(
    inputs: SampleSizeInputs, aims: list[Aim], people: list[int], prevalence: float
) -> list[dict[str, float]]:
    """For each size, by measure. A group of under one person has none."""
    cases, controls = np.array(people) * prevalence, np.array(people) * (1 - prevalence)
    groups = {"sensitivity": cases, "specificity": controls, "auc": np.minimum(cases, controls)}
    margins: list[dict[str, float]] = [{} for _ in people]
    for aim in aims:
        filled = np.flatnonzero(groups[aim.measure] >= 1)
        if aim.measure == "auc":
            scores = binormal(aim.expected, inputs.sd_ratio or 1)
            found = scores.half_width(cases[filled], controls[filled], confidence=inputs.level)
        else:
            group = groups[aim.measure][filled]
            found = proportion_goals.half_widths(
                group * aim.expected, group, confidence=inputs.level, method=inputs.method
            )
        for at, margin in zip(filled, found.tolist(), strict=True):
            margins[at][aim.measure] = margin
    return margins
