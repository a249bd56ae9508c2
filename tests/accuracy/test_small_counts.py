"""The warning of small counts: where it shows, and that its offer does what it says."""

import numpy as np
import pytest
from scipy.stats import binom

from fourfold.stats.proportions import proportion, wilson_is_unreliable
from pages import Page


def cells(*counts):
    return dict(zip(("tp", "fp", "fn", "tn"), counts, strict=True))


def warnings(result):
    return [note["message"] for note in result["notes"] if note["code"] == "small_counts"]


@pytest.mark.parametrize(
    "counts",
    [(30, 5, 10, 95), (90, 10, 10, 90), (147, 85, 3, 765), (25, 10, 0, 40), (20, 20, 5, 180)],
)
def test_an_ordinary_table_has_no_warning(post, counts):
    assert warnings(post("calculate", **cells(*counts))) == []


@pytest.mark.parametrize(
    ("counts", "safer"),
    [
        ((99, 10, 1, 90), "Clopper-Pearson"),
        ((90, 2, 10, 98), "Clopper-Pearson"),
        ((4, 10, 0, 90), "Clopper-Pearson"),
        ((6, 50, 3, 950), "score"),
    ],
)
def test_a_small_table_has_one_warning_that_names_the_safer_method(post, counts, safer):
    (message,) = warnings(post("calculate", **cells(*counts)))

    assert safer in message


def test_a_method_that_would_change_nothing_is_not_advised(post):
    small = cells(99, 10, 1, 90)
    (exact,) = warnings(post("calculate", **small, method="clopper-pearson"))
    (patient,) = warnings(post("post-test", **small, pretest_pct=20))

    assert "safer" not in exact + patient


@pytest.mark.parametrize(
    ("name", "fields"),
    [
        ("calculate", cells(99, 10, 1, 90)),
        ("calculate", cells(6, 50, 3, 950)),
        ("calculate", {"data": "name,tp,fp,fn,tn\na,99,10,1,90\nb,30,5,10,95"}),
        ("post-test", cells(6, 50, 3, 950) | {"pretest_pct": 20}),
        ("decision", cells(6, 50, 3, 950) | {"pretest_pct": 20, "treatment_threshold_pct": 30}),
    ],
)
def test_one_click_takes_the_offer(client, name, fields):
    def offers(response):
        return [each for each in Page(response.text).attributes("value") if "choose:" in each]

    (offer,) = offers(client.post(f"/{name}", data=fields, headers={"Accept": "text/html"}))
    after = client.post(f"/{name}", data=fields | {"edit": offer}, headers={"Accept": "text/html"})

    assert offers(after) == []
    assert f'value="{offer.partition("=")[2]}" selected' in after.text


@pytest.mark.parametrize("total", [*range(1, 13), 20, 50, 200])
def test_wilson_seldom_misses_without_the_warning(total):
    # Binomial enumeration over a fine grid of true values.
    truths, counts = np.linspace(0.0001, 0.5, 2500)[:, None], range(total + 1)
    found = [proportion(events=x, total=total, confidence=0.95, method="wilson") for x in counts]
    lower, upper = np.array([(each.lower, each.upper) for each in found]).T
    missed = binom.pmf(counts, total, truths) * ((truths < lower) | (truths > upper))
    unwarned = [not wilson_is_unreliable(events=x, total=total) for x in counts]

    assert missed.sum(axis=1).max() > 0.10
    assert (missed * unwarned).sum(axis=1).max() < 0.10
