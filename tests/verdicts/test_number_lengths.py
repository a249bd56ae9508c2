"""No number in any result is too long to read."""

import re
from random import Random

import pytest

from fourfold.catalogue import CALCULATORS
from fourfold.formats.text import write_text
from fourfold.inputs.decode import from_fields
from fourfold.inputs.errors import InputError
from handover_cases import case
from hardening import EFFORT, SEED

TWENTY_DIGITS = re.compile(r"(?:\d[,.]?){20}")


@pytest.mark.slow
@pytest.mark.parametrize("name", CALCULATORS)
def test_no_number_runs_to_twenty_digits(name):
    random, calculator, read = Random(f"{SEED} {name}"), CALCULATORS[name], 0
    while read < 10 * EFFORT:
        fields = case(name, random)
        try:
            report = calculator.run(from_fields(calculator.inputs, fields), quick=True)
        except InputError:
            continue
        read += 1
        text = f"{report.result.summary}\n{write_text(report, ['all'], [])}"

        assert not [line for line in text.splitlines() if TWENTY_DIGITS.search(line)], fields
