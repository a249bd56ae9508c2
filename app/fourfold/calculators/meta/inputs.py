"""What `meta` takes."""

from collections.abc import Sequence

from pydantic import Field

from fourfold.accuracy.names import WithNames
from fourfold.accuracy.ways import IntervalOptions
from fourfold.stats.pooling import PooledMethod, Pooling, pool
from fourfold.stats.table import Table
from fourfold.tables.column_specs import ColumnSpec
from fourfold.tables.count_columns import COUNT_COLUMNS
from fourfold.tables.small_tables import WithSmallTable

_STUDY = (
    *("study name", "study id", "studies", "name", "names", "author", "authors", "first author"),
    *("author year", "trial", "paper", "reference", "id"),
)


class _PoolingOptions(IntervalOptions):
    pooled_method: PooledMethod = Field(
        default="t",
        title="Interval for pooled results",
        description="`t` allows for the number of studies. `wald` matches lme4's glmer, and is "
        "too narrow with few studies.",
    )


class MetaInputs(WithNames, _PoolingOptions, WithSmallTable):
    """A table of `study, tp, fp, fn, tn`, with one row for each study."""

    columns = (ColumnSpec("study", "Study", "name", _STUDY, required=False), *COUNT_COLUMNS)

    def pool(self, tables: Sequence[Table]) -> Pooling:
        return pool(
            tables, confidence=self.level, pooled_method=self.pooled_method, method=self.method
        )
