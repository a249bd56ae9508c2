"""How many people a study of accuracy must enrol."""

from fourfold.calculator import Calculator
from fourfold.inputs.model import to_fields
from .compute import compute
from .goals import GOAL_TABS
from .inputs import SampleSizeInputs
from .present import present
from .result import SampleSizeResult

CALCULATOR = Calculator(
    name="sample-size",
    title="How many people do I need?",
    description="Size a study for a margin of error, to exceed a minimum, or for an AUC.",
    known_as="Sample size",
    use_when="You are planning a study of a test, and must say how many people to recruit.",
    topic="Studies",
    methods=["sample-size"],
    inputs=SampleSizeInputs,
    result=SampleSizeResult,
    example=to_fields(sensitivity_pct=90, specificity_pct=85, prevalence_pct=20, margin_pct=5),
    compute=compute,
    present=present,
    tabs=[GOAL_TABS],
    heavy=True,
)
