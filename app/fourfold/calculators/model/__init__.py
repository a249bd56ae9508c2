"""Judge a model's predicted probabilities, or fit one to several markers."""

from importlib.resources import files

from fourfold.calculator import Calculator, OnASheet
from fourfold.inputs.model import to_fields
from .compute import compute
from .inputs import ModelInputs
from .present import present
from .result import ModelResult
from .review import review

CALCULATOR = Calculator(
    name="model",
    title="How good is my model?",
    description="Judge predicted probabilities, or combine markers by logistic regression.",
    known_as="Calibration and logistic regression",
    use_when="You have a risk score's predictions for each person, or want to build a score from "
    "several columns.",
    topic="My data",
    methods=["prediction-models", "judging-predictions", "fitting-a-model"],
    inputs=ModelInputs,
    result=ModelResult,
    example=to_fields(
        data=files(__name__).joinpath("synthetic_example.csv").read_text(encoding="utf-8"),
        truth="Diagnosis",
        positive="disease",
        predictor=["Marker A", "Marker B", "Age", "Symptom"],
        threshold_pct=20,
    ),
    compute=compute,
    present=present,
    review=review,
    on_a_sheet=OnASheet("Model"),
)
