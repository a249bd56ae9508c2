"""From the inputs of `compare` to its numbers."""

from fourfold.accuracy.contrasts import (
    ComparedTest,
    MeasureContrast,
    no_contrast,
    paired_contrast,
    unpaired_contrast,
)
from fourfold.accuracy.two_by_two import for_design
from fourfold.stats.table import Table
from . import wording
from .cautions import cautions
from .counts import Study, read_study
from .inputs import CompareInputs
from .result import CompareNumbers, CompareResult


def compute(inputs: CompareInputs) -> CompareResult:
    study = read_study(inputs)
    first, second = _on_its_own(inputs, study.first), _on_its_own(inputs, study.second)
    contrasts = {
        key: no_contrast(key, first, second) or _contrast(key, study, inputs.level)
        for key in wording.COMPARED
    }
    numbers = CompareNumbers(
        paired=study.pairs is not None, first=first, second=second, **contrasts
    )
    return CompareResult(
        inputs=inputs,
        summary=wording.summary(inputs, numbers),
        notes=cautions(inputs, study, numbers),
        paragraph=wording.paragraph(inputs, numbers),
        **dict(numbers),
    )


def _on_its_own(inputs: CompareInputs, table: Table) -> ComparedTest:
    return ComparedTest(table=table, measures=for_design(inputs.design, inputs.measures_of(table)))


def _contrast(key: str, study: Study, level: float) -> MeasureContrast:
    if study.pairs:
        return paired_contrast(key, *study.pairs, level)
    return unpaired_contrast(key, study.first, study.second, level)
