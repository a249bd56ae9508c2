"""What a reader must know before trusting a kappa."""

from itertools import pairwise

import numpy as np

from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.phrases import listed, some, some_quoted
from fourfold.inputs.errors import quoted
from fourfold.inputs.offer import Offer
from fourfold.tables.grades import MOST_GRADES
from fourfold.tables.result_labels import may_be_a_gap
from .inputs import AgreementInputs
from .readings import Readings
from .result import AgreementNumbers

_MOST_NAMED = 8
# Kappa is under "substantial", one category has most readings, and AC1 is this much higher.
_LOW_KAPPA, _MOST_READINGS, _GAP = 0.6, 0.7, 0.15


def about_readings(
    inputs: AgreementInputs, readings: Readings, result: AgreementNumbers
) -> list[Note]:
    notes = [*readings.notes]
    if gaps := [
        f"{each.missing:,} of {quoted(each.name)}" for each in result.readers if each.missing
    ]:
        message = (
            f"Readings are missing: {some(gaps, _MOST_NAMED)}. Every subject with at least two "
            "readings is used."
        )
        notes.append(Note("missing_readings", message, "info"))
    # A place in the user's order shows that it is a grade.
    unplaced = [] if inputs.order else readings.categories
    if gaps := [name for name in unplaced if may_be_a_gap(name, readings.categories)]:
        message = f"{some_quoted(gaps)} counted as a category. If that is no reading, say so."
        offer = Offer.of(f"Treat {some_quoted(gaps)} as missing", missing=[*inputs.missing, *gaps])
        notes.append(Note("gap_as_category", message, offers=(offer,)))
    return [*notes, *_unshared(readings), *_steps(inputs, readings)]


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


def _steps(inputs: AgreementInputs, readings: Readings) -> list[Note]:
    categories, numbers = readings.categories, readings.numbers
    if len(categories) <= 2:
        return []
    if inputs.weights == "none":
        message = "If these are grades, weights would give a near miss some credit."
        offer = Offer.of("Use linear weights", weights=["linear"])
        return [Note("weights_unused", message, "info", offers=(offer,))] if numbers else []
    values = sorted(numbers.values())
    if len({round(after - before, 9) for before, after in pairwise(values)}) < 2:
        return []
    message = (
        f"The weights take {' < '.join(categories)} as equal steps, though their numbers are "
        f"{listed([rounding.typed(value) for value in values])}."
    )
    if not all(map(float.is_integer, values)) or values[-1] - values[0] >= MOST_GRADES:
        return [Note("uneven_steps", message)]
    names = {value: name for name, value in numbers.items()}
    whole = [names.get(step, str(step)) for step in range(int(values[0]), int(values[-1]) + 1)]
    offer = Offer.of("Count the grades that no one used", order=[" < ".join(whole)])
    return [Note("uneven_steps", message, offers=(offer,))]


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
