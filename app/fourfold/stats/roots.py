"""Root finding, without the start-up cost of scipy.optimize."""

from collections.abc import Callable

RELATIVE_TOLERANCE = 1e-14


def crossing(rising: Callable[[float], float], low: float, high: float) -> float:
    """Find, by bisection, where a rising function crosses zero in 0 ≤ low < high.

    The function is never called at either end, so it may have poles there.
    """
    middle = (low + high) / 2
    while high - low > RELATIVE_TOLERANCE * high and low < middle < high:
        if rising(middle) < 0:
            low = middle
        else:
            high = middle
        middle = (low + high) / 2
    return middle
