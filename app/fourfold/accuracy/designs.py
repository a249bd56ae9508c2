"""What a study's design does to its measures: their names, and which of them lead."""

from dataclasses import replace
from typing import Literal

from pydantic import Field

from fourfold.accuracy.measure_names import MEASURE_NAMES, MeasureName
from fourfold.accuracy.study import CASE_CONTROL
from fourfold.document.blocks import Note, Term
from fourfold.document.phrases import sentences
from fourfold.inputs.model import Inputs
from fourfold.stats.accuracy import Measures

DESIGN_NOTES = {
    "case-control": CASE_CONTROL,
    "agreement": Note(
        "agreement",
        "The comparator is no reference standard, so these figures show agreement, not accuracy. "
        "Both could be wrong about the same people.",
        "info",
    ),
}
_MAIN = ("sensitivity", "specificity", "ppv", "npv", "lr_positive", "lr_negative")
_MAIN_FOR_AGREEMENT = ("sensitivity", "specificity", "accuracy", "kappa")

_AGREEMENT_NAMES = MEASURE_NAMES | {
    "sensitivity": MeasureName(
        "Positive percent agreement",
        "Positive agreement",
        "percent",
        "Agrees on positives",
        "Of the people who are positive on the comparator, the share who are positive on the test.",
        "agreement",
    ),
    "specificity": MeasureName(
        "Negative percent agreement",
        "Negative agreement",
        "percent",
        "Agrees on negatives",
        "Of the people who are negative on the comparator, the share who are negative on the test.",
        "agreement",
    ),
    "accuracy": MeasureName(
        "Overall percent agreement",
        "Overall agreement",
        "percent",
        "Agrees in all",
        "The share of all people for whom the test and the comparator give the same result.",
        "agreement",
    ),
}
_AGREEMENT_NAMES |= {
    key: replace(name, plain="", explanation="")
    for key, name in MEASURE_NAMES.items()
    if key not in _MAIN_FOR_AGREEMENT
}


class WithAnyDesign(Inputs):
    design: Literal["cohort", "case-control", "agreement"] = Field(
        default="cohort",
        title="Study design",
        description="`agreement` is for a comparator that is no reference standard.",
    )


def names_for(design: str) -> dict[str, MeasureName]:
    return _AGREEMENT_NAMES if design == "agreement" else MEASURE_NAMES


def heading_for(design: str, key: str, detail: str = "") -> Term:
    name = names_for(design)[key]
    return Term(sentences(name.short, detail), name.term or key)


def main_measures_for(design: str, measures: Measures) -> list[str]:
    """The measures that lead a result, less those that this kind of study cannot give."""
    if design == "agreement":
        return list(_MAIN_FOR_AGREEMENT)
    has_prevalence = measures.prevalence.estimate is not None
    return [key for key in _MAIN if has_prevalence or key not in {"ppv", "npv"}]
