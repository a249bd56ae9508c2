"""From a row for each patient to the results section of an accuracy study."""

from importlib.resources import files

from fourfold.calculator import Calculator, OnASheet
from fourfold.inputs.model import to_fields
from .cards import from_form, receive
from .compute import compute
from .inputs import StudyInputs
from .present import present
from .result import StudyResult
from .review import review
from .suggestion import suggest

CALCULATOR = Calculator(
    name="study",
    title="How good are the tests in my study?",
    description="Each test's accuracy, comparisons, subgroups and a flow diagram, from one sheet.",
    known_as="A whole study from a spreadsheet",
    use_when="You have a spreadsheet with a diagnosis and some test results for each person, and "
    "want the results for a paper.",
    topic="My data",
    methods=[
        "one-study-from-a-sheet",
        "proportions",
        "several-rows-for-a-patient",
        "subgroups",
    ],
    inputs=StudyInputs,
    result=StudyResult,
    example=to_fields(
        data=files(__name__).joinpath("synthetic_example.csv").read_text(encoding="utf-8"),
        truth="Diagnosis",
        positive="disease",
        positive_when=["Rapid test = positive", "Scan = suspicious", "Marker >= 20"],
        negative_when="Scan = normal",
        group="Setting",
    ),
    compute=compute,
    present=present,
    review=review,
    from_form=from_form,
    suggest=suggest,
    on_a_sheet=OnASheet("Study", receive=receive),
)
