"""Time `model` from a CSV's bytes to JSON, beside R's glm on the same folds. Needs Rscript, pROC.

Both report their best round in CPU time. R does less: no single predictors and no curves.
Set OPENBLAS_NUM_THREADS=1, as a worker process does, or idle threads count as CPU time.
"""

import io
import json
import subprocess
import tempfile
import time
import timeit
from pathlib import Path

import numpy as np
from scipy.special import expit

from fourfold.calculators.model import CALCULATOR
from fourfold.inputs.decode import from_fields
from fourfold.inputs.upload import Upload
from fourfold.stats.cross_validation import canonical_order, stratified_folds

ROWS, PREDICTORS, ROUNDS = 100_000, 10, 2
NAMES = [f"x{number}" for number in range(PREDICTORS)]


def answer(csv: bytes) -> str:
    fields = {"file": [Upload("rows.csv", csv)], "truth": ["truth"], "predictor": NAMES}
    return CALCULATOR.run(from_fields(CALCULATOR.inputs, fields)).result.model_dump_json()


def main() -> None:
    random = np.random.default_rng(1)
    columns = (random.normal(size=(PREDICTORS, ROWS)) + random.normal(0, 0.5, ROWS)).round(4)
    is_case = random.random(ROWS) < expit(np.linspace(0.8, -0.3, PREDICTORS) @ columns - 1)
    text = io.BytesIO()
    header = ",".join(["truth", *NAMES])
    np.savetxt(text, np.vstack([is_case, columns]).T, "%g", ",", header=header, comments="")
    csv = text.getvalue()

    ours = min(timeit.repeat(lambda: answer(csv), timer=time.process_time, repeat=ROUNDS, number=1))
    result = json.loads(answer(csv))
    held_out = result["cross_validated"]
    found = (result["coefficients"]["x0"], held_out["auc"], held_out["calibration_slope"])

    order, folds = canonical_order(columns, is_case), np.empty(ROWS)
    folds[order] = stratified_folds(is_case[order], folds=10, seed=1)
    with tempfile.TemporaryDirectory() as folder:
        rows_file, folds_file = Path(folder) / "rows.csv", Path(folder) / "folds"
        rows_file.write_bytes(csv)
        np.savetxt(folds_file, folds, "%d")
        arguments = [Path(__file__).with_suffix(".R"), rows_file, folds_file, ROUNDS]
        printed = subprocess.check_output(["Rscript", *map(str, arguments)], text=True)
    theirs, *their_values = map(float, printed.split())

    print(f"{ROWS:,} rows × {PREDICTORS} predictors, 10 folds: {theirs / ours:.1f}× as fast")
    for tool, seconds, (first, area, slope) in [
        ("Fourfold", ours, [each["estimate"] for each in found]),
        ("R", theirs, their_values),
    ]:
        print(
            f"  {tool:10}{seconds:6.2f} s   coefficient {first:.8f}, cross-validated AUC "
            f"{area:.8f} and slope {slope:.8f}"
        )


if __name__ == "__main__":
    main()
