"""What `levels` takes."""

from dataclasses import dataclass

from fourfold.accuracy.shared_fields import AucMethodField, WithSetting
from fourfold.accuracy.ways import IntervalOptions
from fourfold.tables.column_specs import ColumnSpec
from fourfold.tables.known_columns import GROUPS
from fourfold.tables.small_tables import WithSmallTable

_LEVEL = ("grade", "category", "rating", "score", "result", "test result", "band", "range")


@dataclass(frozen=True)
class Counted:
    level: str
    cases: int
    controls: int


class LevelsInputs(IntervalOptions, WithSetting, WithSmallTable):
    """A table of `level, cases, controls`, from the least suggestive level to the most."""

    columns = (
        ColumnSpec("level", "Level", "name", _LEVEL),
        *GROUPS,
    )

    auc_method: AucMethodField = "logit"

    def counted(self) -> list[Counted]:
        return [Counted(**row.values) for row in self.rows()]
