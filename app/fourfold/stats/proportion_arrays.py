"""The measures at every cut-off of a curve at once, for curves too long to take one by one."""

import numpy as np

from fourfold.stats.estimate import two_sided_z
from fourfold.stats.roc import Counts, Curve, Floats


def measure_columns(curve: Curve, *, confidence: float) -> dict[str, Floats]:
    """Give one value for each index of the curve. NaN marks 0/0, and a ratio can be infinite."""
    cases, controls = curve.total_cases, curve.total_controls
    tp, fp = curve.tp, curve.fp
    fn, tn = cases - tp, controls - fp
    sensitivity, specificity = tp / cases, tn / controls
    z = two_sided_z(confidence)
    with np.errstate(divide="ignore", invalid="ignore"):
        return {
            "sensitivity": sensitivity,
            "sensitivity_lower": _wilson_lower(tp, cases, z),
            "sensitivity_upper": 1 - _wilson_lower(fn, cases, z),
            "specificity": specificity,
            "specificity_lower": _wilson_lower(tn, controls, z),
            "specificity_upper": 1 - _wilson_lower(fp, controls, z),
            "ppv": tp / (tp + fp),
            "npv": tn / (tn + fn),
            "lr_positive": sensitivity / (fp / controls),
            "lr_negative": (fn / cases) / specificity,
            "youden": sensitivity - fp / controls,
        }


def _wilson_lower(events: Counts, total: int, z: float) -> Floats:
    share = events / total
    far: Floats = events + z**2 / 2 + z * np.sqrt(share * (total - events) + z**2 / 4)
    return share * events / far
