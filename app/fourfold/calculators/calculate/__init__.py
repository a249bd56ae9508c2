"""One 2×2 table, or many: every measure of accuracy, with its interval and its meaning."""

from fourfold.accuracy.way_edits import ABOUT_THE_COUNTS, COUNT_EDITS
from fourfold.calculator import Calculator, TabListing
from fourfold.inputs.model import to_fields
from .compute import compute
from .inputs import CalculateInputs
from .present import present
from .result import CalculateResult, ManyTablesResult, OneOrMany
from .sheet import sheet
from .tabs import TABS

CALCULATOR: Calculator[CalculateInputs, OneOrMany] = Calculator(
    name="calculate",
    title="How good is this test?",
    description="Sensitivity, specificity and more from a 2×2 table, with confidence intervals.",
    use_when="You know how many people a test got right and wrong, and want to know how far to "
    "trust it.",
    known_as="Sensitivity and specificity",
    topic="One test",
    methods=["one-table", "proportions", "ratios", "summary-measures"],
    inputs=CalculateInputs,
    result=CalculateResult,
    other_results=[ManyTablesResult],
    example=to_fields(tp=30, fp=5, fn=10, tn=95),
    compute=compute,
    present=present,
    answers_in_a_table=True,
    sheet=sheet,
    tabs=[TABS],
    clears=ABOUT_THE_COUNTS,
    edits=COUNT_EDITS,
    also_listed=TabListing(
        topic="My data",
        title="How good is each of these tests?",
        known_as="Many tables at once",
        use_when="You have a list of tests, each with its numbers of right and wrong results.",
        tab="many",
    ),
)
