"""The 2×2 table of a test against its reference standard."""

from dataclasses import dataclass

# Why a measure is undefined when one of the table's margins is empty.
NO_CASES = "No one in the table has the condition."
NO_CONTROLS = "Everyone in the table has the condition."
NO_POSITIVES = "No one tests positive."
NO_NEGATIVES = "No one tests negative."


@dataclass(frozen=True, kw_only=True)
class Table:
    """Counts of true and false positives and negatives."""

    tp: int
    fp: int
    fn: int
    tn: int

    def __post_init__(self) -> None:
        if min(self.tp, self.fp, self.fn, self.tn) < 0:
            raise ValueError(f"a count cannot be negative: {self}")

    @property
    def cases(self) -> int:
        """People with the condition."""
        return self.tp + self.fn

    @property
    def controls(self) -> int:
        """People without the condition."""
        return self.fp + self.tn

    @property
    def positives(self) -> int:
        """People who test positive."""
        return self.tp + self.fp

    @property
    def negatives(self) -> int:
        """People who test negative."""
        return self.fn + self.tn

    @property
    def total(self) -> int:
        """Everyone in the table."""
        return self.tp + self.fp + self.fn + self.tn

    @property
    def has_zero_cell(self) -> bool:
        """Whether any of the four counts is zero."""
        return 0 in (self.tp, self.fp, self.fn, self.tn)

    def proportions(self) -> dict[str, tuple[int, int]]:
        """The numerator and denominator of each measure that is a simple proportion."""
        tp, tn, cases, controls = self.tp, self.tn, self.tp + self.fn, self.tn + self.fp
        return {
            "sensitivity": (tp, cases),
            "specificity": (tn, controls),
            "ppv": (tp, tp + self.fp),
            "npv": (tn, tn + self.fn),
            "accuracy": (tp + tn, cases + controls),
            "prevalence": (cases, cases + controls),
        }


def empty_margin(table: Table) -> str | None:
    """Say which row or column of the table is empty, if any is."""
    if table.cases == 0:
        return NO_CASES
    if table.controls == 0:
        return NO_CONTROLS
    if table.positives == 0:
        return NO_POSITIVES
    if table.negatives == 0:
        return NO_NEGATIVES
    return None
