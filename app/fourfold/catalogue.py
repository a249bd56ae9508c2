"""Every calculator, in the order of the navigation."""

from importlib import import_module

from fourfold.calculator import AnyCalculator

_PACKAGES = [
    "calculate",
    "post_test",
    "combine",
    "network",
    "decision",
    "cost",
    "study",
    "roc",
    "model",
    "agreement",
    "levels",
    "cutoffs",
    "sample_size",
    "compare",
    "verification",
    "imperfect_reference",
    "meta",
    "prevalence",
]
_ALL: list[AnyCalculator] = [
    import_module(f"fourfold.calculators.{package}").CALCULATOR for package in _PACKAGES
]

CALCULATORS = {calculator.name: calculator for calculator in _ALL}
HOME = _ALL[0]
