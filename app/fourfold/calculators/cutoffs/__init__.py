"""A published table of sensitivity and specificity by cut-off: which to use, and what it means."""

from fourfold.calculator import Calculator
from fourfold.calculators.cutoffs.compute import compute
from fourfold.calculators.cutoffs.inputs import CutoffsInputs
from fourfold.calculators.cutoffs.present import present
from fourfold.calculators.cutoffs.result import CutoffsResult
from fourfold.inputs.model import to_fields

# The teaching figures of the PSA case study.
_EXAMPLE = """\
cutoff,sensitivity_pct,specificity_pct
2.5,95,20
4,85,75
6,70,85
10,45,95
"""

CALCULATOR = Calculator(
    name="cutoffs",
    title="Which of a paper's cut-offs should I use?",
    description="Compare cut-offs from a published table of sensitivities and specificities.",
    known_as="A published table of cut-offs",
    topic="My data",
    methods=["published-cut-offs"],
    inputs=CutoffsInputs,
    result=CutoffsResult,
    example=to_fields(data=_EXAMPLE, pretest_pct=8),
    compute=compute,
    present=present,
)
