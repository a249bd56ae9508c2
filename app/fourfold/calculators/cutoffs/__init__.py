"""A published table of sensitivity and specificity by cut-off: which to use, and what it means."""

from fourfold.calculator import Calculator
from fourfold.inputs.model import to_fields
from .compute import compute
from .inputs import CutoffsInputs
from .present import present
from .result import CutoffsResult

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
    use_when="A paper lists how a test does at several values, and you must pick one to call "
    "positive.",
    topic="My data",
    methods=["published-cut-offs"],
    inputs=CutoffsInputs,
    result=CutoffsResult,
    example=to_fields(data=_EXAMPLE, pretest_pct=8),
    compute=compute,
    present=present,
)
