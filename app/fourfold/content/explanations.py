"""Where each measure and each note of a result is explained."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from fourfold.accuracy.measure_names import MEASURE_NAMES
from fourfold.content.guide import Text

_GLOSSARY = Path(__file__).parent / "terms.md"
_GROUP = re.compile(r"^# (.+)$", re.MULTILINE)
_ENTRY = re.compile(r"^## (.+) \(([\w ]+)\)$", re.MULTILINE)
# What a heading adds to a measure's name: a level, a value, a setting or a short form.
_AROUND_THE_NAME = re.compile(r"^[\d.]+% |[:,].*| \(.*| [\d<>].*| (?:of|at) .*| ±")

# Keys and codes that a chapter or an answer explains. The glossary has the others.
_ELSEWHERE = {
    "/guide/two-by-two#table": "tp fp fn tn",
    "/guide/sensitivity-specificity#sensitivity": "sensitivity false_negative_rate",
    "/guide/sensitivity-specificity#specificity": "specificity false_positive_rate",
    "/guide/sensitivity-specificity#accuracy": "accuracy",
    "/guide/predictive-values#ppv": "ppv npv",
    "/guide/predictive-values#prevalence": "prevalence",
    "/guide/likelihood-ratios#ratios": "lr_positive lr_negative",
    "/guide/likelihood-ratios#odds": "posttest after_positive after_negative",
    "/guide/likelihood-ratios#levels": "lr",
    "/guide/likelihood-ratios#odds-ratio": "dor",
    "/guide/roc#auc": "auc",
    "/guide/roc#cutoff": "youden cutoff",
    "/guide/deciding#thresholds": "treatment_threshold test_threshold test_treatment_threshold",
    "/guide/deciding#several-tests": "serial parallel independence_assumed",
    "/guide/reading-a-result#bands": "evidence",
    "/guide/pitfalls#verification": "verification_assumption",
    "/guide/pitfalls#reference": "independent_errors",
    "/guide/further#networks": "network_assumed",
    "/guide/further#cost": "qaly icer net_monetary_benefit",
    "/guide/further#meta-analysis": "prediction comparable_studies",
    "/faq#zero-cell": "zero_cell",
    "/faq#method": "wald_unreliable",
}

# Headings beyond the names in MEASURE_NAMES.
_HEADINGS = {
    "TP": "tp",
    "FP": "fp",
    "FN": "fn",
    "TN": "tn",
    "Likelihood ratio": "lr",
    "If positive": "after_positive",
    "If negative": "after_negative",
    "Evidence": "evidence",
    "Cut-off": "cutoff",
    "Test threshold": "test_threshold",
    "Treatment threshold": "treatment_threshold",
    "Test-treatment threshold": "test_treatment_threshold",
    "QALYs": "qaly",
    "Extra QALYs": "qaly",
    "ICER": "icer",
    "Net monetary benefit": "net_monetary_benefit",
    "Extra net benefit": "net_monetary_benefit",
    "Raw area": "partial_auc",
    "McClish": "partial_auc",
    "p": "p_value",
    "Exact p": "p_value",
    "Difference": "difference",
    "Brier score": "brier",
    "Calibration intercept": "calibration_intercept",
    "Calibration slope": "calibration_slope",
    "Net benefit": "net_benefit",
    "Cross-validated": "cross_validated",
    "Apparent": "cross_validated",
    "For one unit": "adjusted_odds_ratio",
    "For one SD": "adjusted_odds_ratio",
    "Assurance": "assurance",
    "Assurance reached": "assurance",
    "prediction limits": "prediction",
    "Variance": "heterogeneity",
    "I²": "heterogeneity",
    "Cases found": "tp",
    "In series": "serial",
    "In parallel": "parallel",
    "Missed cases": "fn",
    "False alarms": "fp",
    "Positive percent agreement": "agreement",
    "Negative percent agreement": "agreement",
    "Overall percent agreement": "agreement",
    "PPA": "agreement",
    "NPA": "agreement",
} | {name: key for key, term in MEASURE_NAMES.items() for name in (term.label, term.short)}


@dataclass(frozen=True)
class Entry:
    """`names` are the keys and codes that it explains. The first is its anchor."""

    title: str
    names: list[str]
    text: Text


@cache
def glossary() -> dict[str, list[Entry]]:
    """In terms.md, `# Title` starts a group and `## Title (name name)` an entry."""
    _, *groups = _GROUP.split(_GLOSSARY.read_text(encoding="utf-8"))
    return {title: _entries(text) for title, text in zip(groups[::2], groups[1::2], strict=True)}


def _entries(group: str) -> list[Entry]:
    _, *parts = _ENTRY.split(group)
    return [
        Entry(title, names.split(), Text(text))
        for title, names, text in zip(parts[::3], parts[1::3], parts[2::3], strict=True)
    ]


@cache
def targets() -> dict[str, str]:
    """The address that explains each measure's key and each note's code."""
    return {name: address for address, names in _ELSEWHERE.items() for name in names.split()} | {
        name: f"/guide/terms#{entry.names[0]}"
        for entries in glossary().values()
        for entry in entries
        for name in entry.names
    }


def for_name(name: str) -> str | None:
    """A key such as `cross_validated.auc` is a path, whose last part names the measure."""
    return targets().get(name.rpartition(".")[2])


def for_heading(heading: object) -> str | None:
    """The address for a table's heading or an estimate's label, if it names a measure."""
    if not isinstance(heading, str):
        return None
    return for_name(_HEADINGS.get(_AROUND_THE_NAME.sub("", heading), ""))


def measures_in_chapters() -> dict[str, str]:
    """The address of each measure that the glossary leaves to a chapter, by its label."""
    return {
        term.label: address
        for key, term in MEASURE_NAMES.items()
        if not (address := targets()[key]).startswith("/guide/terms")
    }
