"""Reviews whose studies fall into groups, drawn from a known truth."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit

from coverage_meta import CORRELATION
from fourfold.stats.group_pooling import UNSTEADY, GroupedStudy, GroupPooling
from fourfold.stats.table import Table

SMALL, MEDIUM = (8, 30), (20, 100)


def gaps_vary(found: GroupPooling) -> bool:
    """Whether the result has that warning."""
    steadiness = found.joint.steadiness if found.joint else []
    return any(p is not None and p < UNSTEADY for p in steadiness)


@dataclass(frozen=True)
class GroupedReview:
    """`truths` has each group's typical sensitivity and specificity, and `sd` is of their logits.

    A study is in one group, or with the chance `shared` in them all. There the gaps between the
    groups vary from study to study by `gap_sd`, which the model takes to be 0.
    """

    studies: int
    cases: tuple[int, int]
    truths: tuple[tuple[float, float], ...]
    sd: float
    shared: float = 0
    gap_sd: float = 0

    @property
    def name(self) -> str:
        (se, sp), (least, most) = self.truths[0], self.cases
        groups = f"{len(self.truths)} {'tests' if self.shared else 'subgroups'}"
        gaps = f", gaps with SD {self.gap_sd}" if self.gap_sd else ""
        return (
            f"{self.studies} studies of {least}–{most} cases, {groups}, {se:.0%} and {sp:.0%}, "
            f"SD {self.sd}{gaps}"
        )

    def draw(self, rng: np.random.Generator) -> list[GroupedStudy]:
        between = self.sd**2 * np.array([[1, CORRELATION], [CORRELATION, 1]])
        count, rows = len(self.truths), []
        for study, effects in enumerate(rng.multivariate_normal([0, 0], between, self.studies)):
            sizes = rng.integers(*self.cases, 2, endpoint=True) * [1, 3]
            for group in range(count) if rng.random() < self.shared else [study % count]:
                logits = logit(self.truths[group]) + effects + rng.normal(0, self.gap_sd, 2)
                right = rng.binomial(sizes, expit(logits))
                tp, tn, fn, fp = np.r_[right, sizes - right].tolist()
                rows.append(GroupedStudy(Table(tp=tp, fp=fp, fn=fn, tn=tn), study, group))
        return rows
