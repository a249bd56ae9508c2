import mpmath
import pytest
from scipy.stats import binomtest, norm

from fourfold.stats.agreement import f1, kappa, mcc
from fourfold.stats.table import Table

CELLS = [(30, 5, 10, 95), (18, 0, 2, 30), (20, 0, 0, 20), (0, 7, 9, 0), (3, 40, 25, 6)]
CELLS += [(40, 995, 10, 8955), (1, 2, 3, 10**9), (10**9, 1, 2, 10**9)]


def table_of(cells):
    return Table(**dict(zip(("tp", "fp", "fn", "tn"), cells, strict=True)))


def correlation(tp, fp, fn, tn):
    """Pearson's correlation of two yes/no variables, from the shares of the four cells."""
    positive, case = tp + fp, tp + fn
    return (tp - positive * case) / mpmath.sqrt(positive * (1 - positive) * case * (1 - case))


def cohens_kappa(tp, fp, fn, tn):
    chance = (tp + fp) * (tp + fn) + (fn + tn) * (fp + tn)
    return (tp + tn - chance) / (1 - chance)


@pytest.mark.parametrize("cells", CELLS)
@pytest.mark.parametrize("confidence", [0.5, 0.95, 0.9999])
@pytest.mark.parametrize(("measure", "definition"), [(mcc, correlation), (kappa, cohens_kappa)])
def test_limits_match_a_numerical_multinomial_delta_method(measure, definition, cells, confidence):
    found = measure(table_of(cells), confidence=confidence)

    with mpmath.workdps(50):
        z = mpmath.mpf(norm.isf((1 - confidence) / 2))
        value = float(definition(*(mpmath.mpf(count) / sum(cells) for count in cells)))
        total = sum(cells) + z**2
        shares = [(count + z**2 / 4) / total for count in cells]
        slopes = [mpmath.diff(definition, shares, [i == j for j in range(4)]) for i in range(4)]
        variance = mpmath.fdot(shares, [s**2 for s in slopes]) - mpmath.fdot(shares, slopes) ** 2
        centre, margin = definition(*shares), z * mpmath.sqrt(variance / total)
        lower, upper = float(max(centre - margin, -1)), float(min(centre + margin, 1))
    expected = (value, min(lower, value), max(upper, value))
    assert (found.estimate, found.lower, found.upper) == pytest.approx(expected, rel=1e-11)


@pytest.mark.parametrize("cells", CELLS[:6])
def test_f1_limits_are_those_of_the_jaccard_index(cells):
    tp, fp, fn, _ = cells

    found = f1(table_of(cells), confidence=0.9, method="wilson")

    jaccard = binomtest(tp, tp + fp + fn).proportion_ci(0.9, "wilson")
    assert [limit / (2 - limit) for limit in (found.lower, found.upper)] == pytest.approx(jaccard)
    assert found.estimate == 2 * tp / (2 * tp + fp + fn)


@pytest.mark.parametrize("measure", [mcc, kappa])
def test_a_perfect_table_keeps_a_width_that_shrinks_with_its_size(measure):
    found = [measure(table_of((n, 0, 0, n)), confidence=0.95) for n in (1, 20, 10**9)]

    assert [(each.estimate, each.upper) for each in found] == [(1, 1)] * 3
    assert found[0].lower < found[1].lower < found[2].lower < 1


def test_a_rational_mcc_is_correctly_rounded():
    # With equal margins, MCC is (tp − fp) / (tp + fp).
    for tp in range(161):
        found = mcc(table_of((tp, 160 - tp, 160 - tp, tp)), confidence=0.95)
        assert found.estimate == (2 * tp - 160) / 160


def test_a_table_of_true_negatives_defines_none_of_the_three():
    table = table_of((0, 0, 0, 12))

    for found in (
        f1(table, confidence=0.95, method="wilson"),
        mcc(table, confidence=0.95),
        kappa(table, confidence=0.95),
    ):
        assert found.estimate is None
        assert found.reason
