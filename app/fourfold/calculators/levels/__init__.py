"""Counts at each level of a graded result: a likelihood ratio for each, and the ROC curve."""

from fourfold.calculator import Calculator
from fourfold.inputs.model import to_fields
from .compute import compute
from .inputs import LevelsInputs
from .present import present
from .result import LevelsResult

# Made up to illustrate a graded scan.
_EXAMPLE = """\
level,cases,controls
Normal,4,110
Mild,10,56
Moderate,30,26
Severe,56,8
"""

CALCULATOR = Calculator(
    name="levels",
    title="What does each grade of a result mean?",
    description="A likelihood ratio for each level, and the ROC curve, from counts by level.",
    known_as="Likelihood ratios by level",
    use_when="Your test gives grades, such as mild, moderate and severe, and you have counted "
    "the people at each.",
    topic="My data",
    methods=["levels", "ratios", "the-area"],
    inputs=LevelsInputs,
    result=LevelsResult,
    example=to_fields(data=_EXAMPLE, pretest_pct=20),
    compute=compute,
    present=present,
    answers_in_a_table=True,
)
