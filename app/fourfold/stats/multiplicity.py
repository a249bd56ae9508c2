"""P values adjusted for the number of comparisons (Holm 1979)."""

from collections.abc import Sequence


def holm(p_values: Sequence[float]) -> list[float]:
    """Adjust each p value, in the order given. It holds whatever the dependence between them."""
    count = len(p_values)
    adjusted, highest = [1.0] * count, 0.0
    for rank, at in enumerate(sorted(range(count), key=p_values.__getitem__)):
        highest = max(highest, (count - rank) * p_values[at])
        adjusted[at] = min(highest, 1.0)
    return adjusted
