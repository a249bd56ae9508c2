"""From the inputs of `agreement` to its numbers."""

from itertools import combinations
from typing import Any

import numpy as np

from fourfold.inputs import progress
from fourfold.stats.effective_size import IntArray
from fourfold.stats.readers import ReaderAgreement, many_readers, two_readers
from fourfold.tables.grades import are_numbers
from fourfold.tables.missing_values import declared_notes
from fourfold.tables.patient_ids import repeated_id_notes
from fourfold.tables.patient_rows import RowCounts, skip_notes, skip_of
from . import cautions, wording
from .inputs import AgreementInputs
from .readings import Readings, read_readings
from .result import AgreementNumbers, AgreementResult, CategoryCount, ReaderCount, ReaderPair


def compute(inputs: AgreementInputs) -> AgreementResult:
    dataset, readings = inputs.dataset, read_readings(inputs)
    names, counts = list(readings.codes), _counts(readings)
    pairs = [_pair(inputs, readings, *two) for two in combinations(names, 2)]
    if len(pairs) == 1:
        found = two_readers(
            np.array(pairs[0].table), weights=inputs.weights, confidence=inputs.level
        )
    else:
        found = many_readers(counts, weights=inputs.weights, confidence=inputs.level)
    skipped = dataset.row_numbers[~readings.used]
    numbers = AgreementNumbers(
        n=len(counts),
        **_measures(found),
        rows=RowCounts(
            dataset.row_count,
            len(skipped),
            [skip_of("fewer than two readings", skipped)] if len(skipped) else [],
        ),
        readers=[
            ReaderCount(name, dataset.row_count - missing, missing)
            for name, codes in readings.codes.items()
            for missing in [int((codes < 0).sum())]
        ],
        categories=[*map(CategoryCount, readings.categories, counts.sum(axis=0).tolist())],
        pairs=pairs,
    )
    notes = [
        *inputs.suggestion_notes,
        *dataset.notes,
        *declared_notes(dataset, None, names),
        *cautions.about_readings(inputs, readings, numbers),
        *skip_notes(numbers.rows),
        *repeated_id_notes(dataset, readings.used, names),
        *cautions.about_measures(numbers, is_rough=found.is_rough),
    ]
    return AgreementResult(
        inputs=inputs.model_copy(
            update={"reader": names, "order": inputs.order or _order(inputs, readings)}
        ),
        summary=wording.summary(inputs, numbers),
        notes=notes,
        paragraph=wording.paragraph(inputs, numbers, notes),
        **dict(numbers),
    )


def _order(inputs: AgreementInputs, readings: Readings) -> list[str]:
    """Saved inputs lose a file's codes, so an order that came from them is spelled out."""
    grades = readings.categories
    is_needed = inputs.weights != "none" and len(grades) > 2 and not are_numbers(grades)
    return [" < ".join(grades)] if is_needed else []


def _measures(found: ReaderAgreement) -> dict[str, Any]:
    return {name: value for name, value in vars(found).items() if name != "is_rough"}


def _counts(readings: Readings) -> IntArray:
    """How many readers put each subject in each category."""
    subjects = np.arange(np.count_nonzero(readings.used))
    # The last column takes the missing readings.
    counts = np.zeros((len(subjects), len(readings.categories) + 1), np.int32)
    for codes in readings.codes.values():
        counts[subjects, codes[readings.used]] += 1
    return counts[:, :-1]


def _pair(inputs: AgreementInputs, readings: Readings, first: str, second: str) -> ReaderPair:
    progress.report(f"Comparing {first} with {second}")
    size = len(readings.categories) + 1
    cells = (readings.codes[first] + np.int16(1)) * size + readings.codes[second] + 1
    table = np.bincount(cells, minlength=size * size).reshape(size, size)[1:, 1:]
    found = two_readers(table, weights=inputs.weights, confidence=inputs.level)
    return ReaderPair(
        first=first, second=second, n=int(table.sum()), table=table.tolist(), **_measures(found)
    )
