"""Measure a test in any of the rows, allowing for patients who have several."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fourfold.accuracy.indeterminate import Indeterminate, Scenario
from fourfold.accuracy.two_by_two import for_design
from fourfold.stats.cluster_tests import Among
from fourfold.stats.clusters import clustered_measures, clustered_proportion
from fourfold.stats.estimate import Estimate
from fourfold.stats.logistic import Flags
from fourfold.stats.proportions import proportion
from fourfold.stats.table import Table
from .inputs import StudyInputs
from .reading import ReadTest
from .result import NamedTable


def count(rows: Flags) -> int:
    return int(np.count_nonzero(rows))


@dataclass(frozen=True)
class Cohort:
    """Each array has an entry for every row. Those that are `usable` have a reference result."""

    inputs: StudyInputs
    usable: Flags
    is_case: Flags
    clusters: NDArray[np.int32] | None

    def table(self, positive: Flags, rows: Flags) -> Table:
        cases, controls = rows & self.is_case, rows & ~self.is_case
        tp, fp = count(cases & positive), count(controls & positive)
        return Table(tp=tp, fp=fp, fn=count(cases) - tp, tn=count(controls) - fp)

    def measured(self, name: str, positive: Flags, rows: Flags) -> NamedTable:
        table = self.table(positive, rows)
        if self.clusters is None:
            measures = self.inputs.measures_of(table)
        else:
            measures = clustered_measures(
                is_case=self.is_case[rows],
                is_positive=positive[rows],
                clusters=self.clusters[rows],
                confidence=self.inputs.level,
            )
        return NamedTable(name=name, table=table, measures=for_design(self.inputs.design, measures))

    def among(self, key: str, positive: Flags, rows: Flags) -> Among:
        """The rows that one of the four main proportions is out of, and those that are right."""
        out_of = {
            "sensitivity": self.is_case,
            "specificity": ~self.is_case,
            "ppv": positive,
            "npv": ~positive,
        }[key]
        return Among(positive == self.is_case, rows & out_of)

    def share(self, events: Flags, rows: Flags) -> Estimate:
        level = self.inputs.level
        if self.clusters is not None:
            return clustered_proportion(events[rows], self.clusters[rows], confidence=level)
        return proportion(
            events=count(events & rows),
            total=count(rows),
            confidence=level,
            method=self.inputs.method,
        )

    def indeterminate(self, test: ReadTest) -> Indeterminate | None:
        clear, unclear = self.usable & test.clear, self.usable & test.unclear
        if not unclear.any():
            return None
        tested = clear | unclear

        def scenario(positive: Flags, rows: Flags) -> Scenario:
            return Scenario(
                self.table(positive, rows),
                self.share(*self.among("sensitivity", positive, rows)),
                self.share(*self.among("specificity", positive, rows)),
            )

        return Indeterminate(
            test_yield=self.share(clear, tested),
            excluded=scenario(test.positive, clear),
            as_positive=scenario(test.positive | unclear, tested),
            as_negative=scenario(test.positive, tested),
            as_errors=scenario(test.positive | (unclear & ~self.is_case), tested),
        )
