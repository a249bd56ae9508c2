"""Several tests in series and in parallel, with the range that their dependence allows."""

from fourfold.calculator import Calculator
from fourfold.inputs.model import to_fields
from .compute import compute
from .inputs import CombineInputs
from .present import present
from .result import CombineResult

# Made up to illustrate a sensitive test and a specific one.
_EXAMPLE = """\
test,sensitivity_pct,specificity_pct
Blood,95,80
Scan,85,95
"""

CALCULATOR = Calculator(
    name="combine",
    title="What if I use more than one test?",
    description="Tests in series and in parallel, and the chance of a false alarm in a panel.",
    known_as="Tests in series and in parallel",
    use_when="You plan two or more tests, one after another or all at once, or worry about false "
    "alarms from a panel.",
    topic="My patient",
    methods=["several-tests"],
    inputs=CombineInputs,
    result=CombineResult,
    example=to_fields(data=_EXAMPLE, pretest_pct=10),
    compute=compute,
    present=present,
)
