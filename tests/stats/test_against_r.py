"""Agreement with base R, epiR and PropCIs, as recorded by tests/reference/make_tables.R."""

import json
from pathlib import Path

import pytest

from fourfold.stats.accuracy import measures_from_table
from fourfold.stats.proportions import proportion
from fourfold.stats.table import Table

REFERENCE = json.loads((Path(__file__).parents[1] / "reference" / "tables.json").read_text())


def each(section):
    def name(row):
        return f"{row.get('cells') or (row['events'], row['total'])} at {row['confidence']}"

    return pytest.mark.parametrize("row", REFERENCE[section], ids=name)


def measures(row, method, ratio_method):
    tp, fp, fn, tn = row["cells"]
    table = Table(tp=tp, fp=fp, fn=fn, tn=tn)
    return measures_from_table(
        table, confidence=row["confidence"], method=method, ratio_method=ratio_method
    )


@each("proportions")
def test_proportions_match_r(row):
    events, total = row["events"], row["total"]
    for method, (lower, upper) in row["limits"].items():
        found = proportion(events=events, total=total, confidence=row["confidence"], method=method)

        # epiR leaves Agresti-Coull unclipped, and qbeta knows no edge rule for Jeffreys.
        expected = (max(lower, 0) if events else 0, min(upper, 1) if events < total else 1)
        assert (found.lower, found.upper) == pytest.approx(expected, rel=1e-9), method


@each("epir")
def test_clopper_pearson_with_log_reproduces_epir(row):
    found = measures(row, "clopper-pearson", "log")

    for name, expected in row["measures"].items():
        measure = getattr(found, name)
        limits = [measure.estimate, measure.lower, measure.upper]
        assert limits == pytest.approx(expected, rel=1e-9), name
    for name, expected in row["estimates"].items():
        assert getattr(found, name).estimate == pytest.approx(expected, rel=1e-9), name


@each("score")
def test_score_intervals_match_propcis(row):
    found = measures(row, "wilson", "score")

    # PropCIs searches in steps: 0.1% for the odds ratio, 0.01% where a rate is 100%.
    step = 1.1e-4 if 0 in row["cells"] else 1e-6
    for name, tolerance in (("lr_positive", step), ("lr_negative", step), ("dor", 1.1e-3)):
        measure, expected = getattr(found, name), [float(limit) for limit in row[name]]
        assert [measure.lower, measure.upper] == pytest.approx(expected, rel=tolerance), name
