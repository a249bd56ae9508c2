"""What `levels` gives."""

from dataclasses import dataclass

from pydantic import Field

from fourfold.result import ForAPaper, Result
from fourfold.stats.accuracy import Measures
from fourfold.stats.bayes import PredictiveValues
from fourfold.stats.estimate import Estimate
from fourfold.stats.table import Table
from .inputs import Counted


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
    paragraph: ForAPaper
