"""What `compare` says follows from its numbers, and its paragraph names each p value's test."""

import re
from random import Random

import pytest

from fourfold.catalogue import CALCULATORS
from fourfold.content.prose import run

COUNTS = (0, 0, 1, 2, 4, 6, 12, 40, 300)
PAIRED = [
    f"{group}_{cell}"
    for group in ("cases", "controls")
    for cell in ("both", "first_only", "second_only", "neither")
]
UNPAIRED = [f"{test}_{cell}" for test in ("first", "second") for cell in ("tp", "fp", "fn", "tn")]
KEYS = ("sensitivity", "specificity", "ppv", "npv")
CHOSEN = [
    # Clear differences that the first decimal, and then the fifth, does not show.
    (PAIRED, (900_000, 40, 2, 100_000, 10**8, 3, 60, 9 * 10**8)),
    (PAIRED, (1, 0, 0, 0, 0, 0, 0, 1)),
    (PAIRED, (5, 2, 1, 3, 0, 0, 0, 0)),
    (UNPAIRED, (5, 0, 2, 0, 0, 3, 0, 9)),
]


@pytest.fixture(scope="module")
def results():
    random = Random(98)
    drawn = [(way, random.choices(COUNTS, k=8)) for way in (PAIRED, UNPAIRED) for _ in range(120)]
    return [
        run(
            "compare",
            **dict(zip(way, counts, strict=True)),
            confidence=random.choice((90, 95, 99)),
            design=random.choice(("cohort", "cohort", "case-control")),
        )
        for way, counts in [*CHOSEN, *drawn]
        if way is PAIRED or (any(counts[:4]) and any(counts[4:]))
    ]


def said(result, code):
    return " ".join(note.message for note in result.notes if note.code == code).lower()


def printed(sentence):
    """Each test's percentage, the difference and its limits."""
    figures = re.sub(r"\(\d+% CI", "", sentence.split(":")[1].split(")")[0]).replace("−", "-")
    return [float(each) for each in re.findall(r"-?\d+\.?\d*", figures)]


def kind_of_verdict(result, key):
    """Check the summary's sentence on one measure."""
    contrast, alpha = getattr(result, key), 1 - result.inputs.level
    (sentence,) = (s for s in re.split(r"\. (?!That)", result.summary) if key in s.lower())
    lower, upper = contrast.difference.lower, contrast.difference.upper
    if lower is None:
        assert "cannot be compared" in sentence
        return "undefined"
    excludes = lower > 0 or upper < 0
    small = {p < alpha for p in (contrast.p_value, contrast.exact_p_value)}
    first, second, *differences = printed(sentence)
    assert (key in said(result, "borderline")) == (small != {excludes})
    if small != {excludes}:
        kind = "excludes 0" if excludes else "includes 0"
    elif excludes:
        kind = "was higher with the first" if lower > 0 else "was lower with the first"
        assert all(each * lower > 0 for each in (first - second, *differences)), sentence
    else:
        kind = "too wide to say" if lower < -0.5 and upper > 0.5 else "does not show which"
        assert differences[1] <= 0 <= differences[2]
        assert key in said(result, "not_equivalence")
    assert kind in sentence
    return kind


def test_each_verdict_follows_from_the_interval_and_the_p_values(results):
    kinds = {kind_of_verdict(result, key) for result in results for key in KEYS[:2]}

    assert len(kinds) == 7


def test_the_paragraph_names_the_test_behind_each_p_value(results):
    seen = set()
    for result in results:
        made = [key for key in KEYS if getattr(result, key).p_value is not None]
        exact = [key for key in made if getattr(result, key).exact_p_value is not None]
        paired, predictive = result.paired, bool({"ppv", "npv"} & set(made))
        expected = {
            "Tango's score": paired,
            "asymptotic p values are from McNemar's chi-squared": paired,
            "exact ones from the exact (binomial) McNemar": paired,
            "asymptotic p values from Kosinski's": paired and predictive,
            "eight cells (Fourfold's own adjustment)": paired and predictive,
            "Newcombe's": bool(made) and not paired,
            "Asymptotic p values are from Pearson's": bool(made) and not paired,
            "exact ones from Fisher's exact": bool(made) and not paired,
            "Wilson score": bool(made),
        }
        assert {words: words in result.paragraph for words in expected} == expected
        quoted = re.findall(r"(\w*) p [=<>]", result.paragraph)
        assert sorted(quoted) == ["asymptotic"] * len(made) + ["exact"] * len(exact)
        seen |= set(expected.items())
    assert len(seen) == 2 * len(expected)


def test_only_a_lopsided_study_is_warned_of_a_rough_interval():
    def warned(*counts):
        return said(run("compare", **dict(zip(UNPAIRED, counts, strict=True))), "few_people")

    assert warned(19, 20, 1, 80, 998, 20, 2, 80).startswith("for sensitivity,")
    assert not warned(19, 20, 1, 80, 48, 20, 2, 80)
    assert not said(run("compare", **CALCULATORS["compare"].example), "few_people")
