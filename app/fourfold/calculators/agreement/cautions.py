"""What a reader must know before trusting a kappa."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.phrases import some, some_quoted
from fourfold.inputs.errors import quoted
from fourfold.inputs.offer import Offer
from fourfold.tables.grades import MOST_GRADES
from fourfold.tables.label_roles import means_no_reading
from .inputs import AgreementInputs
from .readings import Readings
from .result import AgreementNumbers

_MOST_NAMED = 8
# Kappa is under "substantial", one category has most readings, and AC1 is this much higher.
_LOW_KAPPA, _MOST_READINGS, _GAP = 0.6, 0.7, 0.15


def about_readings(
    inputs: AgreementInputs, readings: Readings, result: AgreementNumbers
) -> list[Note]:
    notes = []
    if gaps := [
        f"{each.missing:,} of {quoted(each.name)}" for each in result.readers if each.missing
    ]:
        message = (
            f"Readings are missing: {some(gaps, _MOST_NAMED)}. Every subject with at least two "
            "readings is used."
        )
        notes.append(Note("missing_readings", message, "info"))
    if gaps := [name for name in readings.categories if means_no_reading(name)]:
        message = f"{some_quoted(gaps)} counted as a category. If that is no reading, say so."
        offer = Offer.of(f"Treat {some_quoted(gaps)} as missing", missing=[*inputs.missing, *gaps])
        notes.append(Note("gap_as_category", message, offers=(offer,)))
    return [*notes, *_unshared(readings), *_steps(inputs, readings.categories)]


def _unshared(readings: Readings) -> list[Note]:
    """One reader's "pos" and another's "positive" would count as a disagreement."""
    size = len(readings.categories)
    uses = np.array(
        [np.bincount(c[readings.used] + 1, minlength=size + 1)[1:] for c in readings.codes.values()]
    )
    names = list(readings.codes)
    alone = [
        f"{quoted(category)} (only {quoted(names[int(counts.argmax())])})"
        for category, counts in zip(readings.categories, uses.T, strict=True)
        if np.count_nonzero(counts) == 1
    ]
    message = (
        f"Not every category is shared: {some(alone, _MOST_NAMED)}. Two spellings of one category "
        "count as a disagreement, so correct any in the table."
    )
    return [Note("unshared_category", message)] if alone else []


def _steps(inputs: AgreementInputs, categories: Sequence[str]) -> list[Note]:
    if inputs.weights == "none":
        if len(categories) <= 2 or not (inputs.order or all(map(str.isdecimal, categories))):
            return []
        message = "Without weights, grades one step apart disagree as much as the two extremes."
        offer = Offer.of("Use linear weights", weights=["linear"])
        return [Note("weights_unused", message, "info", offers=(offer,))]
    if inputs.order or not all(each.isdecimal() and len(each) < 5 for each in categories):
        return []
    grades = [int(each) for each in categories]
    if len({after - before for before, after in pairwise(grades)}) < 2:
        return []
    message = f"The weights take {' < '.join(categories)} as equal steps, though they are not."
    whole = range(grades[0], grades[-1] + 1)
    offer = Offer.of("Count the grades that no one used", order=[" < ".join(map(str, whole))])
    return [Note("uneven_steps", message, offers=(offer,) if len(whole) <= MOST_GRADES else ())]


def about_measures(result: AgreementNumbers, *, is_rough: bool) -> list[Note]:
    notes = []
    kappa, gwet = result.kappa.estimate, (result.ac2 or result.ac1).estimate
    commonest = max(result.categories, key=lambda each: each.readings)
    share = commonest.readings / sum(each.readings for each in result.categories)
    if kappa is not None and gwet is not None:
        is_paradox = kappa <= _LOW_KAPPA and share >= _MOST_READINGS and gwet - kappa >= _GAP
        message = (
            f"Kappa is low partly because prevalence is skewed: {rounding.percent(share)} of the "
            f"readings are {quoted(commonest.name)}, so much agreement is expected by chance. "
            f"Gwet's {'AC2' if result.ac2 else 'AC1'} is {rounding.index(gwet)}. Report both, and "
            "check the rarer categories in the cross-table."
        )
        notes += [Note("skewed_categories", message)] if is_paradox else []
        if result.kappa.reason:
            notes.append(Note("no_kappa_interval", result.kappa.reason))
    if is_rough:
        message = "With so few subjects or disagreements, the intervals can be too narrow."
        notes.append(Note("few_subjects", message))
    return notes
