"""How well two or more readers agree, from a row for each subject."""

from importlib.resources import files

from fourfold.calculator import Calculator, OnASheet
from fourfold.inputs.model import to_fields
from .compute import compute
from .inputs import AgreementInputs
from .present import present
from .result import AgreementResult
from .review import review
from .suggestion import suggest

CALCULATOR = Calculator(
    name="agreement",
    title="Do the readers agree?",
    description="Kappa, Gwet's AC1 and percent agreement, from a column for each reader.",
    known_as="Kappa from a spreadsheet",
    use_when="Two or more people read the same scans, slides or notes, and you want to know how "
    "often they say the same.",
    topic="My data",
    methods=["agreement-between-readers"],
    inputs=AgreementInputs,
    result=AgreementResult,
    example=to_fields(
        data=files(__name__).joinpath("synthetic_example.csv").read_text(encoding="utf-8"),
        reader=["Reader A", "Reader B", "Reader C"],
        weights="linear",
        order="none < mild < moderate < severe",
    ),
    compute=compute,
    present=present,
    review=review,
    suggest=suggest,
    on_a_sheet=OnASheet("Agreement"),
)
