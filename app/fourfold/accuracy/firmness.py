"""Whether advice holds across a test's limits, said alike wherever advice is given."""

from collections.abc import Sequence

from fourfold.document import rounding
from fourfold.document.phrases import listed
from fourfold.inputs.model import WithConfidence


def firmness(inputs: WithConfidence, rivals: Sequence[str]) -> str:
    """`rivals` are the other choices that are best somewhere within the limits."""
    within = f"the test's {rounding.given_percent(inputs.level)} confidence limits"
    if rivals:
        return f"That is not settled: within {within}, {listed(rivals, 'or')} could be better."
    if inputs.caution:
        return f"That holds across {within}, but they do not allow for the cautions below."
    return f"That holds across {within}."
