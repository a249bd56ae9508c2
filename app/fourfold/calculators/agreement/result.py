"""What `agreement` gives."""

from dataclasses import dataclass

from pydantic import Field

from fourfold.result import ForAPaper, FrozenModel, Result
from fourfold.stats.estimate import Estimate
from fourfold.tables.patient_rows import RowCounts


@dataclass(frozen=True)
class ReaderCount:
    """Out of every row of the table."""

    name: str
    readings: int
    missing: int


@dataclass(frozen=True)
class CategoryCount:
    """Its `readings` by all readers, among the subjects that were analysed."""

    name: str
    readings: int


class AgreementMeasures(FrozenModel):
    n: int = Field(description="The subjects with at least two readings.")
    kappa: Estimate = Field(description="Cohen's for two readers, Fleiss' for more; weighted.")
    ac1: Estimate = Field(description="Gwet's AC1, never weighted.")
    percent_agreement: Estimate = Field(
        description="The share of pairs of readings that are the same, as a fraction."
    )
    ac2: Estimate | None = Field(description="AC1 with the weights. Null without them.")
    weighted_agreement: Estimate | None = Field(description="Null without weights.")
    chance_agreement: float | None = Field(description="What kappa expects by chance.")


class ReaderPair(AgreementMeasures):
    """Two readers, in the subjects that both read."""

    first: str
    second: str
    table: list[list[int]] = Field(
        description="A row for each of the first's `categories`, a column for the second's."
    )


class AgreementNumbers(AgreementMeasures):
    rows: RowCounts
    readers: list[ReaderCount]
    categories: list[CategoryCount] = Field(description="In the order of the weights.")
    pairs: list[ReaderPair]


class AgreementResult(AgreementNumbers, Result):
    paragraph: ForAPaper
