"""How a printed table was read. To count many: python -m printing.verdict, from tests/."""

import random
from collections import Counter
from dataclasses import astuple

from fourfold.calculators.meta.sheet_notes import sheet_notes
from fourfold.calculators.meta.studies import read_studies
from fourfold.catalogue import CALCULATORS
from fourfold.inputs.errors import InputError
from printing.sheets import printed_cutoffs, printed_levels, printed_studies
from printing.two_by_two import printed_2x2

GENERATORS = [printed_2x2, printed_studies, printed_cutoffs, printed_levels]
DOUBTS = {"layout_assumed", "groups_assumed", "spacing_assumed", "column_order", "printed_differs"}


def read(name, **fields):
    """The numbers that a calculator finds in a table, and its notes. No model is fitted."""
    calculator = CALCULATORS[name]
    inputs = calculator.inputs(**fields)
    if name == "meta":
        rows, notes = read_studies(inputs)
        notes = [*inputs.table_notes(), *notes, *sheet_notes(inputs, rows, rows)]
        return [list(astuple(row.study.table)) for row in rows], notes
    if name == "cutoffs":
        rows = [[row.cutoff, *(float(rate.pct) for rate in row.rates)] for row in inputs.reported()]
        return rows, inputs.table_notes()
    result = calculator.compute(inputs)
    if name == "levels":
        return [[each.cases, each.controls] for each in result.levels], result.notes
    tests = getattr(result, "tests", [result])
    return [count for each in tests for count in astuple(each.table)], result.notes


def verdict(printed):
    try:
        numbers, notes = read(printed.calculator, data=printed.text)
    except InputError:
        return "refused"
    if any(note.code in DOUBTS for note in notes):
        return "assumed"
    return "right" if numbers == printed.right else "wrong"


def generated(generator, count, **options):
    return [generator(random.Random(seed), **options) for seed in range(count)]


if __name__ == "__main__":
    for each in GENERATORS:
        tables = generated(each, 5000)
        for is_labelled in (True, False):
            verdicts = Counter(verdict(one) for one in tables if one.is_labelled == is_labelled)
            print(each.__name__, "labelled" if is_labelled else "unlabelled", dict(verdicts))
