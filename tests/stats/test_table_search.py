from decimal import ROUND_HALF_DOWN, ROUND_HALF_UP, Decimal
from itertools import product
from random import Random

from fourfold.stats.figures import SHARES, solve
from fourfold.stats.table import Table
from fourfold.stats.table_search import search_table


def printed(table, name, places, way=ROUND_HALF_UP):
    part, whole = table.proportions()[name]
    return (
        (Decimal(100 * part) / whole).quantize(Decimal(1).scaleb(-places), way) if whole else None
    )


def fits(table, figures):
    return all(
        figure in {printed(table, name, 0, way) for way in (ROUND_HALF_UP, ROUND_HALF_DOWN)}
        for name, figure in figures.items()
    )


def every_table(total):
    return [
        Table(tp=tp, fp=total - cases - tn, fn=cases - tp, tn=tn)
        for cases in range(1, total)
        for tp, tn in product(range(cases + 1), range(total - cases + 1))
    ]


def searched(figures, **sizes):
    sizes = {"total": None, "cases": None} | sizes
    ideal = solve(figures, **sizes)
    return ideal and search_table(figures, ideal, **sizes)


def test_the_tables_that_fit_are_those_of_brute_force():
    random, tables, counts = Random(1), every_table(24), set()
    for _ in range(60):
        source = random.choice([each for each in tables if each.positives and each.negatives])
        figures = {name: printed(source, name, 0) for name in random.sample(list(SHARES), 3)}
        if random.random() < 0.3:
            figures[next(iter(figures))] = Decimal(random.randint(1, 99))
        if not (found := searched(figures, total=24)):
            continue

        expected = {table for table in tables if fits(table, figures)}

        assert (set(found.others), found.fitting, found.more) == (expected, len(expected), False)
        assert found.table in (expected or tables)
        counts.add(min(len(expected), 2))
    assert counts == {0, 1, 2}


def test_any_determining_set_of_precise_figures_gives_back_its_table():
    random = Random(2)
    for _ in range(150):
        cells = [random.randint(1, 300) for _ in range(4)]
        table = Table(**dict(zip(("tp", "fp", "fn", "tn"), cells, strict=True)))
        sizes = random.choice([["total"], ["cases"], ["total", "cases"]])
        names = random.sample(list(SHARES)[:5], 4 - len(sizes))
        figures = {name: printed(table, name, 5) for name in names}

        assert searched(figures, **{size: getattr(table, size) for size in sizes}).table == table


def test_where_none_fits_the_nearest_has_the_least_worst_gap():
    figures = {"ppv": Decimal(83), "npv": Decimal(91), "accuracy": Decimal(70)}
    figures["sensitivity"] = Decimal(60)

    def worst(table):
        shares = table.proportions()
        return max(abs(100 * shares[n][0] / shares[n][1] - float(f)) for n, f in figures.items())

    found = searched(figures, total=24)

    # By brute force.
    least = min(worst(each) for each in every_table(24) if each.positives and each.negatives)
    assert (found.fitting, worst(found.table)) == (0, least)


def test_figures_that_say_the_same_twice_determine_nothing():
    # Both say only that there is no false negative.
    figures = {"sensitivity": Decimal(100), "npv": Decimal(100), "specificity": Decimal(80)}

    assert solve(figures, total=200, cases=None) is None
