"""Whether testing is worth its cost, beside treating no one and treating everyone."""

from fourfold.accuracy.way_edits import ABOUT_THE_COUNTS, COUNT_EDITS, WAY_TABS
from fourfold.calculator import Calculator
from fourfold.inputs.model import to_fields
from .compute import compute
from .inputs import OUTCOMES, CostInputs
from .present import present
from .result import CostResult

# Made up, so that each strategy is the best at some prevalence.
_EXAMPLE = to_fields(
    tp=90,
    fp=30,
    fn=10,
    tn=170,
    pretest_pct=20,
    test_cost=200,
    cost_tp=5000,
    cost_fp=3000,
    cost_fn=2000,
    cost_tn=0,
    qaly_tp=9.5,
    qaly_fp=9.99,
    qaly_fn=8.5,
    qaly_tn=10,
    willingness_to_pay=20000,
)

CALCULATOR = Calculator(
    name="cost",
    title="Is the test worth its cost?",
    description="Costs and QALYs of testing, beside treating no one and treating everyone.",
    known_as="Cost-effectiveness",
    use_when="You decide for a service whether testing people is better value than treating all "
    "of them, or none.",
    topic="My patient",
    methods=["costs"],
    inputs=CostInputs,
    result=CostResult,
    example=_EXAMPLE,
    compute=compute,
    present=present,
    tabs=[WAY_TABS],
    clears=ABOUT_THE_COUNTS,
    edits=COUNT_EDITS,
    remembers=[
        "test_cost",
        *(f"{kind}_{outcome}" for kind in ("cost", "qaly") for outcome in OUTCOMES),
        "willingness_to_pay",
    ],
)
