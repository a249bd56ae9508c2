"""Results whose figures are hard to lay out: many rows, long names, and extreme numbers."""

import random

from fourfold.catalogue import CALCULATORS

LONG = "Müller-Wojciechowska and the European Multicentre Working Group on Markers, 2019"
UNBROKEN = "WWW_high_sensitivity_cardiac_troponin_I_ng_per_L_at_presentation"


def _name(number, is_long):
    return f"{[LONG, UNBROKEN][number % 2]} {number}" if is_long else f"Study {number}"


def studies(count, *, is_long, heading="study", size=1):
    rng = random.Random(count)
    rows = [
        [
            f'"{_name(n, is_long)}"',
            *(size * rng.randint(*span) for span in [(20, 90), (0, 20), (0, 15), (60, 300)]),
        ]
        for n in range(count)
    ]
    return f"{heading},tp,fp,fn,tn\n" + "\n".join(",".join(map(str, row)) for row in rows)


def _review():
    """Two long names of groups, a lone study, and all seven judgements."""
    rng, (header, *rows) = random.Random(1), studies(11, is_long=True).splitlines()
    domains = ["Flow", *(f"Risk of bias in domain {letter}" for letter in "uvwxyz")]
    kinds = [f'"{LONG}"', UNBROKEN] * 5 + ["Lone"]
    rows = [
        ",".join([row, kind, *rng.choices(["low", "low", "high", "unclear"], k=7)])
        for row, kind in zip(rows, kinds, strict=True)
    ]
    return "\n".join([",".join([header, "kind", *domains]), *rows])


def _markers(count):
    rng = random.Random(count)
    rows = [
        [ill, *(round(rng.gauss(ill * 1.2, 1) * 1000, 2) for _ in range(count))]
        for ill in [0, 1] * 40
    ]
    names = [f'"{_name(n, True)}"' for n in range(count)]
    return "\n".join(",".join(map(str, row)) for row in [["disease", *names], *rows])


def _study():
    """Long names, with every box that a flow diagram can have."""
    rng = random.Random(1)
    rows = [
        f"{rng.choice(['yes', 'no', 'no', 'lost', ''])},{rng.choice(['pos', 'neg', 'odd', ''])},"
        f"{rng.randint(1, 99)},{_name(rng.randrange(3), False)}"
        for _ in range(6000)
    ]
    return {
        "data": "\n".join([f"disease,scan,{UNBROKEN},site", *rows]),
        "exclude": "lost",
        "positive_when": ["scan = pos", f"{UNBROKEN} >= 50"],
        "negative_when": "scan = neg",
        "test_name": LONG,
        "group": "site",
    }


def _levels(count, is_long):
    rows = (f'"{_name(n, is_long)}",{3 + 4 * n},{3 + 4 * (count - n)}' for n in range(count))
    return "level,cases,controls\n" + "\n".join(rows)


_GRADES = ["absent", "trace", "mild", "moderate", "marked", "severe"]
_GRADED = "disease,grade\n" + "".join(
    f"{ill},{grade}\n" * (1 + (at if ill else 5 - at))
    for at, grade in enumerate(_GRADES)
    for ill in (0, 1)
)
_NETWORK = "node,given,probability_pct\n" + "".join(
    f'"{name}",,10\n' for name in (LONG.replace(",", ""), "Hypercholesterolaemia", "Age", UNBROKEN)
)
_STRONG = {"tp": 99_999, "fp": 1, "fn": 1, "tn": 99_999}
_COUNTS = {"tp": 30, "fp": 5, "fn": 10, "tn": 95}

_HARD = {
    **{
        f"meta-{count}{'-long' * is_long}": ("meta", {"data": studies(count, is_long=is_long)})
        for count in (2, 12, 60)
        for is_long in (False, True)
    },
    "meta-large": ("meta", {"data": studies(5, is_long=True, size=100)}),
    "meta-huge-counts": ("meta", {"data": studies(3, is_long=True, size=100_000)}),
    "meta-groups": ("meta", {"data": _review(), "group": "kind", "only": "Flow != unclear"}),
    "survey": ("prevalence", _STRONG | {"positives": 3, "tested": 999_999, "test_name": LONG}),
    "many-tests": ("calculate", {"data": studies(12, is_long=True, heading="name")}),
    "named": (
        "calculate",
        _COUNTS
        | {
            "test_name": LONG,
            "condition_name": UNBROKEN,
            "pretest_pct": 0.001,
            "confidence": 99.99,
        },
    ),
    "extreme": ("calculate", _STRONG),
    "zeros": ("calculate", {"tp": 9, "fp": 0, "fn": 0, "tn": 4}),
    "nomogram-far": ("post-test", _STRONG | {"pretest_pct": 90}),
    "nomogram-rare": ("post-test", _COUNTS | {"pretest_pct": 0.01, "test_name": LONG}),
    "thresholds-far": ("decision", _STRONG | {"pretest_pct": 0.01, "treatment_threshold_pct": 50}),
    "thresholds-close": (
        "decision",
        {"tp": 51, "fp": 49, "fn": 49, "tn": 51, "pretest_pct": 97, "treatment_threshold_pct": 97},
    ),
    "six-markers": ("roc", {"data": _markers(6), "resamples": 0}),
    "grades": (
        "roc",
        {"data": _GRADED, "marker": "grade", "order": " < ".join(_GRADES), "resamples": 0},
    ),
    "study-long": ("study", _study()),
    "levels-8": ("levels", {"data": _levels(8, False)}),
    "levels-long": ("levels", {"data": _levels(5, True)}),
    "network-long": ("network", {"data": _NETWORK}),
    "two-tests": ("compare", CALCULATORS["compare"].example | {"first_test_name": LONG}),
}

CASES = {name: (name, each.example) for name, each in CALCULATORS.items()} | {
    key: (
        name,
        {
            field: value if isinstance(value, list) else [str(value)]
            for field, value in fields.items()
        },
    )
    for key, (name, fields) in _HARD.items()
}


def collisions(boxes, frame):
    """Each box is (text, left, top, right, bottom), and `frame` holds the same without a text."""
    left, top, right, bottom = frame
    found = [
        f"{text!r} is cut"
        for text, x0, y0, x1, y1 in boxes
        if x0 < left - 0.5 or y0 < top - 0.5 or x1 > right + 0.5 or y1 > bottom + 0.5
    ]
    ordered = sorted(boxes, key=lambda box: box[2])
    for at, (text, x0, _, x1, y1) in enumerate(ordered):
        for other, other_x0, other_y0, other_x1, _ in ordered[at + 1 :]:
            if other_y0 > y1 - 0.5:
                break
            if min(x1, other_x1) - max(x0, other_x0) > 0.5:
                found.append(f"{text!r} overlaps {other!r}")
    return found
