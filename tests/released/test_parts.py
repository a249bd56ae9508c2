"""Charts and folds that links and programs name. These lists are those of release 0.1."""

import pytest

from fourfold.catalogue import CALCULATORS
from fourfold.formats.exports import chosen_drawing, drawings
from fourfold.inputs.decode import from_fields
from pages import result_page

# The first chart is the one that a download gives by default.
RELEASED = {
    "calculate": ("proportions ratios people prevalence", "more people prevalence methods working"),
    "post-test": ("nomogram curve people", "people test curve"),
    "combine": ("ranges pretest", "pretest working"),
    "network": ("network", "working next"),
    "decision": ("thresholds gains", "gains"),
    "cost": ("plane prevalence", "working"),
    "roc": (
        "roc distribution-1 by-cutoff-1 distribution-2 by-cutoff-2",
        "marker-2 cutoffs partial",
    ),
    "model": ("calibration roc decision-curve", "equation singles groups benefit roc-points"),
    "levels": ("ratios roc", "more working"),
    "cutoffs": ("roc", "others"),
    "sample-size": ("precision assurance", "sizes"),
    "compare": ("differences tests", "counts more"),
    "verification": ("forest negatives positives", "negatives-numbers positives-numbers working"),
    "imperfect-reference": (
        "forest shared-errors reference-specificity reference-sensitivity",
        "shared-errors-numbers reference-specificity-numbers reference-sensitivity-numbers",
    ),
    # What the fold `studies` held is now in view.
    "meta": (
        "sroc sensitivity specificity leave-one-out-sensitivity leave-one-out-specificity",
        "leave-one-out ratios parameters",
    ),
}


@pytest.mark.parametrize("name", RELEASED)
def test_each_chart_and_fold_keeps_its_name(client, name):
    calculator, (charts, folds) = CALCULATORS[name], map(str.split, RELEASED[name])
    found = drawings(calculator.run(from_fields(calculator.inputs, calculator.example)))

    assert set(charts) <= set(found)
    assert chosen_drawing(found, "").key == charts[0]
    assert set(folds) <= set(result_page(client.get(f"/{name}")).attributes("data-fold"))
