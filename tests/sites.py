"""A made-up hospital, for the tests of a site's own pages."""

from pathlib import Path

STORED = Path(__file__).parent / "released" / "site-1" / "site.toml"
# Sensitivity 190/200 and specificity 380/800, so LR+ = 0.95/0.525 and LR− = 0.05/0.475.
D_DIMER = {"tp": 190, "fp": 420, "fn": 10, "tn": 380}
MARKUP = "Zq \"' <b onzq=1></textarea></script> & {{7*7}} \\ é"
ONE_BOX = {
    "network": "present",
    "sample-size": "margin_pct",
    "compare": "confidence",
    "verification": "unverified_negative",
    "imperfect-reference": "reference_sensitivity_pct",
    "meta": "confidence",
    "prevalence": "positives",
    "model": "threshold_pct",
    "study": "confidence",
    "agreement": "confidence",
}


def after(pretest, sensitivity=0.95, specificity=0.475):
    """Bayes' theorem by counting: the chances after a positive and after a negative result."""
    found, missed = pretest * sensitivity, pretest * (1 - sensitivity)
    alarmed, cleared = (1 - pretest) * (1 - specificity), (1 - pretest) * specificity
    return found / (found + alarmed), missed / (missed + cleared)


def one_box(calculator):
    return ONE_BOX.get(calculator.name, "pretest_pct")
