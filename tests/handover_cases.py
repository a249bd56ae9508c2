"""Varied and extreme inputs for each calculator, from a seeded generator."""

import csv
import io

from fourfold.catalogue import CALCULATORS

COUNTS = [0, 0, 1, 2, 3, 8, 30, 95, 200, 4_000, 99_790, 3_000_000, 999_999_999, 1_000_000_000]
INNER = ["0.0000000001", "0.001", "0.04", "0.9", "1", "1.125", "20", "50", "85", "98.0", "99.9"]
PERCENTAGES = ["0", *INNER, "70", "90", "95", "99.9999999999", "100"]
AMOUNTS = ["1e-99", "0.001", "1", "9", "1.1250", "5000", "1e15"]
METHODS = ["wilson", "wilson-cc", "clopper-pearson", "mid-p", "jeffreys", "agresti-coull", "wald"]
NAMES = [
    *("D-dimer", "PSA, free", 'The "quick" one', '"', "a;b;c;d", "a|b|c|d", "Total", "Total IgE"),
    *(
        "#REF!",
        "# 2",
        "* note",
        "sensitivity",
        "test",
        "12",
        "1,5",
        "NA",
        "-",
        "=A1",
        "<b>",
        "血液",
    ),
    *("x" * 200, "long " * 39 + "name", '",' * 100, "Sum (" + "x" * 194 + ")"),
]
CELLS = ("tp", "fp", "fn", "tn")
FIGURES = [
    f"{name}_pct" for name in ("sensitivity", "specificity", "ppv", "npv", "accuracy", "prevalence")
]
OPTIONS = {
    "confidence": [50, 90, 95, 99.99],
    "method": METHODS,
    "ratio_method": ["auto", "log", "score"],
    "design": ["cohort", "case-control"],
    "pretest_pct": PERCENTAGES,
    "threshold_pct": PERCENTAGES,
    "indeterminate_cases": COUNTS,
    "indeterminate_controls": COUNTS,
    **dict.fromkeys(["test_name", "condition_name", "first_test_name", "second_test_name"], NAMES),
}


def case(name, random):
    """Fields for the calculator. Some are refused, as a user's would be."""
    known = CALCULATORS[name].inputs.model_fields
    options = {
        field: random.choice(values)
        for field, values in OPTIONS.items()
        if field in known and (known[field].is_required() or random.random() < 0.6)
    }
    values = options | _OWN[name](random)
    return {
        field: [str(each) for each in (value if isinstance(value, list) else [value])]
        for field, value in values.items()
    }


def _pick(random, values, *names):
    return {name: random.choice(values) for name in names}


def _table(header, rows):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([header.split(), *rows])
    return {"data": text.getvalue()}


def _rows(random, labels, values, width):
    chosen = random.sample(labels, random.randint(1, 5))
    return [[label, *random.choices(values, k=width)] for label in chosen]


def _test(random):
    counts = _pick(random, COUNTS, *CELLS)
    paper = _pick(random, PERCENTAGES, "sensitivity_pct", "specificity_pct")
    sized = paper | _pick(random, PERCENTAGES, "prevalence_pct") | _pick(random, COUNTS, "total")
    totals = {"tp": counts["tp"], "fp": counts["fp"], "total": sum(counts.values())}
    totals["cases"] = counts["tp"] + counts["fn"]
    names = random.sample(FIGURES, 3)
    figures = _pick(random, PERCENTAGES, *names) | random.choice(
        [{}, _pick(random, COUNTS, "total")]
    )
    limits = _spans(random, PERCENTAGES, "sensitivity{}_pct", "specificity{}_pct")
    pair = _spans(random, ["0", "0.2", *AMOUNTS], "lr_positive{}", "lr_negative{}")
    return random.choice([counts, counts, paper, sized, totals, figures, limits, pair])


def _spans(random, values, *names):
    return _pick(random, OPTIONS["confidence"], "limits_confidence") | {
        name.format(end): value
        for name in names
        for end, value in zip(
            ("_lower", "", "_upper"), sorted(random.choices(values, k=3), key=float), strict=True
        )
    }


def _calculate(random):
    pasted = {"data": "{}\t{}\n{}\t{}".format(*random.choices(COUNTS, k=4))}
    design = {"design": "agreement"} if random.random() < 0.1 else {}
    return (pasted if random.random() < 0.1 else _test(random)) | design | _verified(random)


def _decision(random):
    stakes = [
        _pick(random, AMOUNTS, "needless_treatments"),
        _pick(random, ["0", *AMOUNTS], "benefit", "harm", "test_harm"),
        _pick(random, INNER, "treatment_threshold_pct"),
        {"test_threshold_pct": 0, "test_treatment_threshold_pct": random.choice(INNER)},
    ]
    return _test(random) | random.choice(stakes)


def _cost(random):
    amounts = [name for name in CALCULATORS["cost"].example if name not in {*CELLS, "pretest_pct"}]
    return _test(random) | _pick(random, ["0", *AMOUNTS], *amounts)


def _combine(random):
    rows = [[*row, random.choice(["", 1, 2, 40])] for row in _rows(random, NAMES, PERCENTAGES, 2)]
    if random.random() < 0.5:
        return _table("test sensitivity_pct specificity_pct times", rows)
    ends = [_spans(random, PERCENTAGES, "sensitivity{}_pct", "specificity{}_pct") for _ in rows]
    header = list(ends[0])[1:]
    rows = [[row[0], row[-1], *map(each.get, header)] for row, each in zip(rows, ends, strict=True)]
    return _table(f"test times {' '.join(header)}", rows)


def _network(random):
    cause, finding = random.sample(NAMES, 2)
    nodes = [[cause, ""], [finding, cause], [finding, f"not {cause}"]]
    rows = [[*node, random.choice(PERCENTAGES)] for node in nodes]
    return _table("node given probability_pct", rows) | random.choice([{}, {"present": finding}])


def _patients(random):
    size, digits = random.choice([8, 20, 60]), random.choice([0, 1, 3])
    rows = [
        [["no", "yes"][row % 2], round(random.random() ** (2 - row % 2), digits)]
        for row in range(size)
    ]
    return _table("disease risk", rows) | {"truth": "disease", "positive": "yes"}


def _model(random):
    task = {random.choice(["prediction", "predictor"]): "risk", "folds": 2}
    return _patients(random) | task | _pick(random, INNER, "threshold_pct")


def _study(random):
    """Few rows, so that cells, groups and whole margins are often empty."""
    rows = [
        [
            *(row // random.choice([1, 3]), ["no", "yes"][row % 2] if row < 4 else ""),
            *(round(random.random() ** (2 - row % 2), 1), random.choice(["pos", "neg", "odd", ""])),
            random.choice("ab"),
        ]
        for row in range(random.choice([4, 12, 60]))
    ]
    for number, row in enumerate(rows[4:]):
        row[1] = "" if row[3] == "neg" and random.random() < 0.8 else ["no", "yes"][number % 2]
    rules = [f"risk >= {random.choice([0, 0.5, 0.9, 2])}", "scan = pos"]
    more = [{}, {"cluster": "id"}, {"negative_when": "scan = neg"}, {"design": "agreement"}]
    fields = {"positive_when": rules, "group": "ward"} | random.choice(more) | random.choice(more)
    return _table("id disease risk scan ward", rows) | fields


def _agreement(random):
    grades = random.choice([["1"], ["1", "2"], ["1", "2", "5", ""]])
    rows = [random.choices(grades, k=3) for _ in range(random.choice([1, 5, 40]))]
    fields = {"reader": ["a", "b", "c"][: random.choice([2, 3])]}
    return _table("a b c", rows) | fields | _pick(random, ["none", "quadratic"], "weights")


def _compare(random):
    paired = ["both", "first_only", "second_only", "neither"]
    groups, cells = random.choice([(["cases", "controls"], paired), (["first", "second"], CELLS)])
    return _pick(random, COUNTS, *(f"{group}_{cell}" for group in groups for cell in cells))


def _sample_size(random):
    expected = _pick(random, INNER, "sensitivity_pct", "specificity_pct")
    return expected | _pick(random, [1, 20, 99], "prevalence_pct") | {"margin_pct": 20}


_CUTOFFS = ["1", ">2.5", "≥4", "<=7", "-3", "1e-99", "1e15", "1.1250"]
_REFERENCE = ("reference_sensitivity_pct", "reference_specificity_pct")


def _review(random):
    rows = _rows(random, NAMES, COUNTS[:11], 4)
    if random.random() < 0.5:
        return _table("study tp fp fn tn", rows)
    kinds = random.sample(NAMES, 2)
    rows = [[*row, random.choice(kinds)] for row in rows]
    return _table("study tp fp fn tn kind", rows) | {"group": "kind"}


def _verified(random):
    names = random.sample(["min_sensitivity_pct", "min_specificity_pct"], random.randint(0, 2))
    return _pick(random, [1.125, 50, 70, 90, 95, 99.9, 100], *names)


_OWN = {
    "calculate": _calculate,
    "post-test": _test,
    "combine": _combine,
    "network": _network,
    "decision": _decision,
    "cost": _cost,
    "roc": lambda random: _patients(random) | {"marker": "risk", "resamples": 0},
    "model": _model,
    "study": _study,
    "agreement": _agreement,
    "levels": lambda random: _table("level cases controls", _rows(random, NAMES, COUNTS, 2)),
    "cutoffs": lambda random: _table(
        "cutoff sensitivity_pct specificity_pct", _rows(random, _CUTOFFS, PERCENTAGES, 2)
    ),
    "sample-size": _sample_size,
    "compare": _compare,
    "verification": lambda random: _pick(
        random, COUNTS, *CELLS, "unverified_positive", "unverified_negative"
    ),
    "imperfect-reference": lambda random: (
        _pick(random, COUNTS, *CELLS) | _pick(random, [70, 95, 99.9999999999, 100], *_REFERENCE)
    ),
    "meta": _review,
    "prevalence": lambda random: (
        _test(random)
        | dict(zip(("positives", "tested"), sorted(random.choices(COUNTS, k=2)), strict=True))
    ),
}
