"""What `meta` takes."""

from collections.abc import Sequence
from typing import Annotated

from pydantic import Field

from fourfold.accuracy.names import WithNames
from fourfold.accuracy.ways import IntervalOptions
from fourfold.document.blocks import Note
from fourfold.inputs.model import InWords
from fourfold.stats.pooling import PooledMethod, Pooling, pool
from fourfold.stats.table import Table
from fourfold.tables.column_specs import ColumnSpec
from fourfold.tables.count_columns import COUNT_COLUMNS, has_counts
from fourfold.tables.known_columns import YEAR
from fourfold.tables.small_tables import WithSmallTable
from .mixed_tests import mixed_tests

_STUDY = (
    *("study name", "study id", "studies", "name", "names", "author", "authors", "first author"),
    *("author year", "trial", "paper", "reference", "id"),
)


class _PoolingOptions(IntervalOptions):
    pooled_method: Annotated[PooledMethod, InWords({"t": "t distribution", "wald": "Wald"})] = (
        Field(
            default="t",
            title="Interval for pooled results",
            description="`t` allows for the number of studies. `wald` matches lme4's glmer, and is "
            "too narrow with few studies.",
        )
    )


class MetaInputs(WithNames, _PoolingOptions, WithSmallTable):
    """A table of `study, tp, fp, fn, tn`, with one row for each study."""

    columns = (
        ColumnSpec("study", "Study", "name", _STUDY, required=False, sequel=YEAR),
        *COUNT_COLUMNS,
    )
    counts_optional = True

    def _more_doubts(self) -> list[Note]:
        counted = [row for row in self.rows() if has_counts(row)]
        return mixed_tests(self.unused_columns(), counted)

    def pool(self, tables: Sequence[Table]) -> Pooling:
        return pool(
            tables, confidence=self.level, pooled_method=self.pooled_method, method=self.method
        )
