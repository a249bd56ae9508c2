"""Good inputs to spoil: each calculator's example, and each other way of using it."""

from fourfold.catalogue import CALCULATORS
from fourfold.inputs.model import to_fields
from hardening.asking import as_csv, rows_of

_COUNTS = {"tp": 30, "fp": 5, "fn": 10, "tn": 95}
_RATES = {"sensitivity_pct": 90, "specificity_pct": 85}
_PATIENT = _COUNTS | {"pretest_pct": 20}
_PATIENT_ROWS = 60


def _example(name, *without, **more):
    fields = CALCULATORS[name].example | to_fields(**more)
    if CALCULATORS[name].on_a_sheet:
        # Fewer rows and resamples make each case quicker.
        fields["data"] = [as_csv(rows_of(fields["data"][0])[:_PATIENT_ROWS])]
        fields |= {"roc": to_fields(resamples=20), "model": to_fields(folds=2)}.get(name, {})
    return name, {key: texts for key, texts in fields.items() if key not in without}


def _way(name, **fields):
    return name, to_fields(**fields)


EXAMPLES = {name: _example(name) for name in CALCULATORS} | {
    "calculate-totals": _way("calculate", total=140, cases=40, tp=30, fp=5, pretest_pct=5),
    "calculate-paper": _way("calculate", **_RATES, prevalence_pct=25, total=400),
    "calculate-rates": _way("calculate", **_RATES, prevalence_pct=25),
    "calculate-many": _way("calculate", data="name,tp,fp,fn,tn\nA,30,5,10,95\nB,8,1,2,9"),
    "post-test-ratios": _way("post-test", pretest_pct=20, lr=[6, 0.2]),
    "post-test-range": _way("post-test", **_PATIENT, pretest_low_pct=5, pretest_high_pct=40),
    "decision-amounts": _way("decision", **_PATIENT, benefit=9, harm=1, test_harm=0.1),
    "decision-thresholds": _way(
        "decision", **_PATIENT, test_threshold_pct=5, test_treatment_threshold_pct=60
    ),
    "roc-costs": _example("roc", "group", cutoff=[6], cost_ratio=3, pretest_pct=10),
    "study-clusters": _example("study", "group", cluster="Setting", test_name=["Strip"]),
    "model-given": _example("model", "predictor", prediction="Old model"),
    "sample-size-minimum": _way(
        "sample-size", **_RATES, prevalence_pct=20, min_sensitivity_pct=75, min_specificity_pct=70
    ),
    "sample-size-auc": _way("sample-size", prevalence_pct=20, auc=0.8, auc_margin=0.05),
    "sample-size-least-auc": _way("sample-size", prevalence_pct=20, auc=0.8, min_auc=0.7),
    "compare-unpaired": _way(
        "compare", **{f"{t}_{cell}": n for t in ("first", "second") for cell, n in _COUNTS.items()}
    ),
}
