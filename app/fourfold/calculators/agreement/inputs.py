"""What `agreement` takes."""

from pydantic import Field

from fourfold.accuracy.names import WithNames
from fourfold.inputs.fields import Name
from fourfold.inputs.model import WithConfidence
from fourfold.stats.readers import Weights
from fourfold.tables.grades import Orders
from fourfold.tables.table_inputs import WithPatientRows

FEWEST_READERS, MOST_READERS = 2, 50


class AgreementInputs(WithNames, WithConfidence, WithPatientRows):
    """A table with a row for each subject, and a column for each reader."""

    known_headers = ("id", "subject", "patient", "case", "reader 1", "rater 1", "reader a")
    about_the_table = (*WithPatientRows.about_the_table, "reader", "order")
    naming_columns = ("reader",)
    about_the_study = ("weights", "test_name", "condition_name")

    reader: list[Name] = Field(
        default=[],
        max_length=MOST_READERS,
        title="Readers",
        description=f"From {FEWEST_READERS} to {MOST_READERS} columns with the same categories.",
    )
    weights: Weights = Field(
        default="none",
        title="Weights",
        description="For ordered grades, `linear` and `quadratic` give near misses some credit.",
    )
    order: Orders = Field(default=[])
