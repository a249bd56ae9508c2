"""A marker's accuracy within each subgroup, which shows spectrum effects."""

from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from fourfold.stats.auc import Auc, auc, compare_unpaired
from fourfold.stats.estimate import undefined
from fourfold.stats.table import Table
from fourfold.tables.subgroups import Groups
from .inputs import RocInputs
from .markers import Marker, Rule
from .result import Comparison, Subgroup

_ONE_CLASS = Auc(
    undefined("This group lacks people either with or without the condition."), None, 0
)


def by_subgroup(
    inputs: RocInputs, marker: Marker, rule: Rule | None, groups: Groups
) -> tuple[list[Subgroup], list[Comparison]]:
    found: list[tuple[Subgroup, Auc]] = []
    # Sorted, so that the order of the rows does not decide which group comes first.
    for name, members in sorted(groups.members.items(), key=lambda item: item[0].casefold()):
        rows = members & marker.complete
        n, cases = int(rows.sum()), int((rows & marker.is_case).sum())
        area = _ONE_CLASS
        if 0 < cases < n:
            area = auc(marker.curve_among(rows), confidence=inputs.level, method=inputs.auc_method)
        table = sensitivity = specificity = None
        if rule and n:
            table = _table(marker, rule, rows)
            measures = inputs.measures_of(table)
            sensitivity, specificity = measures.sensitivity, measures.specificity
        found.append(
            (Subgroup(name, n, cases, area.measure, table, sensitivity, specificity), area)
        )

    comparisons = []
    comparable = [pair for pair in found if pair[1] is not _ONE_CLASS]
    for (first, first_area), (second, second_area) in combinations(comparable, 2):
        compared = compare_unpaired(first_area, second_area, confidence=inputs.level)
        comparisons.append(
            Comparison(
                first=first.name,
                second=second.name,
                n=first.n + second.n,
                first_auc=first.auc.estimate,
                second_auc=second.auc.estimate,
                difference=compared.difference,
                p_value=compared.p_value,
            )
        )
    return [group for group, _ in found], comparisons


def _table(marker: Marker, rule: Rule, rows: NDArray[np.bool_]) -> Table:
    # By place on the curve, since a rule that calls no one positive has no value there.
    positive = np.searchsorted(marker.curve.values, marker.scores[rows]) >= rule.index
    is_case = marker.is_case[rows]
    tn, fp, fn, tp = np.bincount(2 * is_case + positive, minlength=4).tolist()
    return Table(tp=tp, fp=fp, fn=fn, tn=tn)
