"""The methods behind the intervals that a result quotes, read from the intervals themselves."""

from collections.abc import Iterable

from fourfold.document.phrases import listed
from fourfold.stats.bayes import PredictiveValues
from fourfold.stats.estimate import Estimate
from fourfold.stats.method_names import METHOD_NAMES

Quoted = Iterable[tuple[str, Estimate]]

_SUBJECTS = {
    "lr_positive": "likelihood ratios",
    "lr_negative": "likelihood ratios",
    "dor": "the odds ratio",
    "youden": "Youden's index",
    "balanced_accuracy": "balanced accuracy",
    "f1": "F1",
    "mcc": "MCC",
    "kappa": "kappa",
}
_METHODS = {
    "log": "the log method",
    "score": "Koopman's score method",
    "newcombe": "Newcombe's square-and-add method",
    "jaccard": "the Jaccard index's limits",
    "adjusted-wald": "an adjusted Wald method",
}
_FOR_ODDS_RATIO = {"log": "Woolf's log method", "score": "Cornfield's score method"}


def _name(key: str, method: str) -> str:
    special = _FOR_ODDS_RATIO if key == "dor" else _METHODS
    return special.get(method) or f"the {METHOD_NAMES[method]} method"


def for_measures(quoted: Quoted) -> str:
    """'the Wilson score method for proportions and the log method for likelihood ratios'."""
    methods: dict[str, dict[str, None]] = {}
    for key, method in dict.fromkeys((key, each.method) for key, each in quoted):
        if method:
            methods.setdefault(_SUBJECTS.get(key, "proportions"), {})[_name(key, method)] = None
    subjects: dict[str, list[str]] = {}
    for subject, names in methods.items():
        subjects.setdefault(_either(names), []).append(subject)
    parts = [f"{name} for {listed(each)}" for name, each in subjects.items()]
    return listed(parts) if len(parts) < 3 else f"{'; '.join(parts[:-1])}; and {parts[-1]}"


def _either(names: Iterable[str]) -> str:
    """Tables can differ in their method only where `auto` meets a zero."""
    usual, *others = sorted(names, key=lambda name: "score" in name)
    return f"{usual} (with a zero cell, {others[0]})" if others else usual


def at_prevalence(values: Iterable[PredictiveValues]) -> str:
    methods = {each.method for both in values for each in (both.ppv, both.npv)}
    names = [_name("lr_positive", method) for method in methods if method]
    if not names:
        return ""
    return (
        f"At the assumed prevalence, taken as known, the likelihood ratios' limits by "
        f"{_either(names)} were carried through Bayes' theorem."
    )


def our_adjustment(quoted: Quoted) -> str:
    if all(each.method != "adjusted-wald" for _, each in quoted):
        return ""
    return "The adjustment is Fourfold's own: it adds z²/4 to each cell, for the limits only."
