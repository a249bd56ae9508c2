"""Where each measure and each note of a result is explained."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from fourfold.accuracy.measure_names import MEASURE_NAMES
from fourfold.content.prose import Text

_GLOSSARY = Path(__file__).parent / "terms.md"
_GROUP = re.compile(r"^# (.+)$", re.MULTILINE)
_ENTRY = re.compile(r"^## (.+) \(([\w ]+)\)$", re.MULTILINE)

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


def measures_in_chapters() -> dict[str, str]:
    """The address of each measure that the glossary leaves to a chapter, by its label."""
    return {
        term.label: address
        for key, term in MEASURE_NAMES.items()
        if not (address := targets()[key]).startswith("/guide/terms")
    }
