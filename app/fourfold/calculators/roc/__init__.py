"""From a row for each patient to ROC curves, cut-offs and a comparison of markers."""

from importlib.resources import files

from fourfold.calculator import Calculator, OnASheet
from fourfold.inputs.model import to_fields
from .bootstrap import add_bootstrap
from .boxes import from_form
from .compute import compute
from .inputs import RocInputs
from .present import present
from .result import RocResult
from .review import review
from .sheet import every_cutoff
from .suggestion import suggest
from .to_study import own_cutoffs

CALCULATOR = Calculator(
    name="roc",
    title="Where should the cut-off be?",
    description="ROC curves, cut-offs and a comparison of markers, from a row for each patient.",
    known_as="ROC curves from a spreadsheet",
    use_when="You have a spreadsheet with a measurement and a diagnosis for each person, and "
    "want to know what value to call positive.",
    topic="My data",
    methods=["roc-curves", "the-area", "comparing-areas", "the-best-cut-off"],
    inputs=RocInputs,
    result=RocResult,
    example=to_fields(
        data=files(__name__).joinpath("synthetic_example.csv").read_text(encoding="utf-8"),
        truth="Diagnosis",
        positive="disease",
        marker=["Marker A", "Marker B"],
        group="Setting",
    ),
    compute=compute,
    present=present,
    sheet=every_cutoff,
    finish=add_bootstrap,
    review=review,
    from_form=from_form,
    suggest=suggest,
    on_a_sheet=OnASheet("ROC", hands_on=own_cutoffs),
)
