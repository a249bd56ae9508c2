"""The sentences of `network`."""

import math
from collections.abc import Mapping

from fourfold.document.phrases import listed
from fourfold.document.rounding import percent
from .result import NetworkNumbers

STATES = {True: "present", False: "absent"}

_MOST_FINDINGS = 6
_MOST_ANSWERS = 2


def of_interest(result: NetworkNumbers, known: Mapping[str, bool]) -> list[str]:
    """The unknown nodes, most moved first. Diagnoses tend to have both causes and effects."""
    causes = {parent for parents in result.parents.values() for parent in parents}

    def rank(name: str) -> tuple[bool, bool, float]:
        before, after = result.before_findings[name], result.probabilities[name]
        # On the arcsine scale, 3% to 8% is a greater move than 23% to 30%.
        moved = round(abs(math.asin(after**0.5) - math.asin(before**0.5)), 9)
        return moved > 0, name in causes and bool(result.parents[name]), moved

    return sorted((name for name in result.parents if name not in known), key=rank, reverse=True)


def lead(result: NetworkNumbers, known: Mapping[str, bool]) -> str:
    answers = [_answer(result, name) for name in of_interest(result, known)[:_MOST_ANSWERS]]
    if not answers:
        return (
            "Every node is marked, so none is left to work out. The network gives these findings "
            f"together a chance of {percent(result.probability_of_findings)}."
        )
    return f"With {_findings(known)}, the chance of {', and that of '.join(answers)}."


def _findings(known: Mapping[str, bool]) -> str:
    if not known:
        return "no findings marked"
    if len(known) > _MOST_FINDINGS:
        return f"the {len(known)} findings marked"
    groups = {
        word: [f"“{name}”" for name in known if known[name] == state]
        for state, word in STATES.items()
    }
    return " and ".join(f"{listed(names)} {word}" for word, names in groups.items() if names)


def _answer(result: NetworkNumbers, name: str) -> str:
    before, after = result.before_findings[name], result.probabilities[name]
    if percent(before) == percent(after):
        return f"“{name}” is {percent(after)}"
    verb = "rises" if after > before else "falls"
    return f"“{name}” {verb} from {percent(before)} to {percent(after)}"
