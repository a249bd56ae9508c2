"""What `levels` takes and gives."""

from dataclasses import dataclass

from pydantic import Field

from fourfold.calculator import Result
from fourfold.common.column_specs import ColumnSpec
from fourfold.common.setting import AucMethodField, WithSetting
from fourfold.common.small_tables import WithSmallTable
from fourfold.common.ways import IntervalOptions
from fourfold.stats.accuracy import Measures
from fourfold.stats.bayes import PredictiveValues
from fourfold.stats.estimate import Estimate
from fourfold.stats.table import Table

_LEVEL = ("grade", "category", "rating", "score", "result", "test result", "band", "range")
_CASES = ("case", "with", "present", "condition present", "disease", "diseased", "disease present")
_CONTROLS = (
    *("control", "without", "without the condition", "absent", "condition absent"),
    *("no disease", "non-diseased", "disease absent", "healthy", "non-cases"),
)


@dataclass(frozen=True)
class Counted:
    level: str
    cases: int
    controls: int


class LevelsInputs(IntervalOptions, WithSetting, WithSmallTable):
    """A table of `level, cases, controls`, from the least suggestive level to the most."""

    columns = (
        ColumnSpec("level", "Level", "name", _LEVEL),
        ColumnSpec("cases", "With the condition", "count", _CASES),
        ColumnSpec("controls", "Without it", "count", _CONTROLS),
    )

    auc_method: AucMethodField = "logit"

    def counted(self) -> list[Counted]:
        return [Counted(**row.values) for row in self.rows()]


@dataclass(frozen=True)
class Level(Counted):
    """`posttest` is null without `pretest_pct`."""

    lr: Estimate
    posttest: Estimate | None


@dataclass(frozen=True)
class LevelCutoff:
    """The test that is positive at the level `cutoff` and at every later one."""

    cutoff: str
    table: Table
    measures: Measures
    at_pretest: PredictiveValues | None


class LevelsResult(Result):
    levels: list[Level]
    cutoffs: list[LevelCutoff] = Field(description="One for each level after the first.")
    best: list[LevelCutoff] = Field(
        description="Every cut-off with the greatest Youden's index, if that is above 0."
    )
    auc: Estimate
    paragraph: str = Field(description="Results and methods, worded for a paper.")
