"""A small Bayesian network: mark findings present or absent, and every probability follows."""

from fourfold.calculator import Calculator
from fourfold.inputs.model import to_fields
from .compute import compute
from .example import CHEST_PAIN
from .findings import clear_findings, review
from .inputs import NetworkInputs
from .present import present
from .result import NetworkResult

CALCULATOR = Calculator(
    name="network",
    title="What do several findings say together?",
    description="A small Bayesian network: mark the findings, and every probability follows.",
    known_as="Bayesian network",
    use_when="You have several symptoms and results for one patient, and more than one possible "
    "cause.",
    topic="My patient",
    methods=["bayesian-networks"],
    inputs=NetworkInputs,
    result=NetworkResult,
    example=to_fields(
        data=CHEST_PAIN, present=["Smoker", "Raised troponin"], absent="ST elevation"
    ),
    compute=compute,
    present=present,
    edits={"clear-findings": clear_findings},
    review=review,
)
