import random
from decimal import ROUND_HALF_DOWN, ROUND_HALF_UP, Decimal

import pytest

from fourfold.stats.rebuild import MOST_TABLES_COUNTED, Rebuilt, rebuild_table
from fourfold.stats.table import Table


def rebuild(sensitivity, specificity, prevalence, total):
    return rebuild_table(
        sensitivity_pct=Decimal(sensitivity),
        specificity_pct=Decimal(specificity),
        prevalence_pct=Decimal(prevalence),
        total=total,
    )


def prints_as(count, total, figure):
    percent, figure = Decimal(100 * count) / total, Decimal(figure)
    return any(percent.quantize(figure, way) == figure for way in (ROUND_HALF_UP, ROUND_HALF_DOWN))


def brute_force(sensitivity, specificity, prevalence, total):
    return [
        Table(tp=tp, fp=total - cases - tn, fn=cases - tp, tn=tn)
        for cases in range(1, total)
        if prints_as(cases, total, prevalence)
        for tp in range(cases + 1)
        if prints_as(tp, cases, sensitivity)
        for tn in range(total - cases + 1)
        if prints_as(tn, total - cases, specificity)
    ]


def test_precise_figures_give_back_their_one_table():
    found = rebuild("75.0", "95.0", "28.6", 140)

    assert found == Rebuilt(Table(tp=30, fp=5, fn=10, tn=95), fitting=1, more=False)


@pytest.mark.slow
def test_the_count_and_the_choice_agree_with_brute_force():
    rng, counts = random.Random(1), set()
    for _ in range(400):
        figures = [f"{rng.uniform(0, 100):.{rng.choice([0, 0, 0, 1])}f}" for _ in range(3)]
        total = rng.randint(1, 400)

        found, tables = rebuild(*figures, total), brute_force(*figures, total)

        assert (found.fitting, found.more, found.table.total) == (len(tables), False, total)
        if tables:
            ideal = Decimal(figures[2]) * total / 100
            assert found.table in tables
            assert abs(found.table.cases - ideal) == min(abs(t.cases - ideal) for t in tables)
        counts.add(min(len(tables), 2))
    assert counts == {0, 1, 2}


def test_typed_zeros_count_as_precision():
    for figures in (("85", "92", "9"), ("85.0", "92.0", "9.0"), ("100", "0", "0")):
        assert rebuild(*figures, 1100).fitting == len(brute_force(*figures, 1100))
    assert rebuild("9E+1", "9E+1", "2E+1", 500) == rebuild("90", "90", "20", 500)


@pytest.mark.parametrize("figure", ["81.2", "81.3"])
def test_an_exact_half_fits_however_the_paper_rounded_it(figure):
    found = rebuild(figure, "75.0", "50.0", 32)

    assert found == Rebuilt(Table(tp=13, fp=4, fn=3, tn=12), fitting=1, more=False)


def test_figures_that_fit_no_table_give_the_nearest():
    # Ten cases allow 80% or 90%, not 83%.
    found = rebuild("83", "90", "50", 20)

    assert found == Rebuilt(Table(tp=8, fp=1, fn=2, tn=9), fitting=0, more=False)


def test_no_case_is_invented_when_the_total_is_too_small_for_one():
    found = rebuild("90", "95", "0.1", 100)

    assert found == Rebuilt(Table(tp=0, fp=5, fn=0, tn=95), fitting=0, more=False)


def test_counting_stops_when_very_many_tables_fit():
    found = rebuild("90", "95", "20", 10**9)

    table = Table(tp=180_000_000, fp=40_000_000, fn=20_000_000, tn=760_000_000)
    assert found == Rebuilt(table, fitting=MOST_TABLES_COUNTED, more=True)


def test_a_search_that_stops_early_never_claims_that_no_table_fits():
    found = rebuild("85.123456789012345", "92.123456789012345", "20", 10**9)

    assert (found.fitting, found.more, found.table.cases) == (0, True, 200_000_000)


@pytest.mark.parametrize(
    ("figure", "total", "message"),
    [("101", 50, "percentage"), ("NaN", 50, "percentage"), ("90", 0, "total")],
)
def test_impossible_figures_are_refused(figure, total, message):
    with pytest.raises(ValueError, match=message):
        rebuild(figure, "90", "20", total)
