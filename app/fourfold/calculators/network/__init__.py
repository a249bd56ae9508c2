"""A small Bayesian network: mark findings present or absent, and every probability follows."""

from fourfold.calculator import Calculator
from fourfold.calculators.network.compute import compute
from fourfold.calculators.network.example import CHEST_PAIN
from fourfold.calculators.network.findings import review
from fourfold.calculators.network.inputs import NetworkInputs
from fourfold.calculators.network.present import present
from fourfold.calculators.network.result import NetworkResult
from fourfold.inputs.model import to_fields

CALCULATOR = Calculator(
    name="network",
    title="What do several findings say together?",
    description="A small Bayesian network: mark the findings, and every probability follows.",
    known_as="Bayesian network",
    topic="My patient",
    methods=["bayesian-networks"],
    inputs=NetworkInputs,
    result=NetworkResult,
    example=to_fields(
        data=CHEST_PAIN, present=["Smoker", "Raised troponin"], absent="ST elevation"
    ),
    compute=compute,
    present=present,
    review=review,
)
