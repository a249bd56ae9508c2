"""Inputs that could be typed by hand, with extreme values, for every calculator."""

from collections.abc import Callable, Sequence
from itertools import product
from typing import TypeVar, get_args

from fourfold.stats.proportions import ProportionMethod

T = TypeVar("T")
Fields = dict[str, object]

CELLS = ("tp", "fp", "fn", "tn")
COUNTS = (0, 0, 0, 1, 1, 2, 5, 20, 20, 100, 999, 1000, 12_345, 10**6, 10**8, 10**9)
PERCENTAGES = (0.001, 0.1, 0.55, 2, 10, 20, 33.3, 50, 51, 66.67, 80, 90, 95, 99, 99.9, 99.999)
AMOUNTS = (0.001, 0.5, 1, 9, 200, 20_000, 10**9)
ROWS = (2, 3, 4, 5, 6, 8, 12, 20)
OPTIONS = {
    "confidence": (50, 80, 95, 95, 99, 99.99),
    "method": get_args(ProportionMethod),
    "ratio_method": ("auto", "log", "score"),
    "auc_method": ("logit", "wald", "score"),
}


class Typist:
    """Makes each choice from the next of a list of numbers in 0 to 1, which a search can vary."""

    def __init__(self, numbers: Sequence[float]) -> None:
        self._numbers, self.used = numbers, 0

    def pick(self, choices: Sequence[T]) -> T:
        self.used += 1
        return choices[int(self._numbers[self.used - 1] * len(choices))]

    def each(self, names: Sequence[str], choices: Sequence[object]) -> Fields:
        return {name: self.pick(choices) for name in names}

    def some(self, fields: Fields) -> Fields:
        return {name: value for name, value in fields.items() if self.pick((True, False))}

    def counts(self, *names: str) -> Fields:
        return self.each(names, COUNTS)

    def percentages(self, *names: str) -> Fields:
        return self.each([f"{name}_pct" for name in names], PERCENTAGES)

    def options(self, *names: str) -> Fields:
        return {name: self.pick(OPTIONS[name]) for name in ("confidence", *names)}

    def grid(self, label: str, rows: Sequence[int] = ROWS, **columns: Sequence[object]) -> Fields:
        lines = [
            [f"{label} {row}", *map(self.pick, columns.values())] for row in range(self.pick(rows))
        ]
        return as_table([label, *columns], lines)


def as_table(headings: Sequence[str], rows: Sequence[Sequence[object]]) -> Fields:
    return {"data": "\n".join(",".join(map(str, row)) for row in [headings, *rows])}


def a_test(t: Typist) -> Fields:
    rates = t.percentages("sensitivity", "specificity")
    others = t.some(t.percentages("prevalence", "ppv", "npv", "accuracy"))
    size = {"total": t.pick((10, 140, 999, 5000, 10**5, 10**6, 10**9))}
    limits = {
        name.replace("_pct", f"_{side}_pct"): round(rate + (end - rate) * t.pick((0.01, 0.3)), 4)
        for name, rate in rates.items()
        for side, end in [("lower", 0), ("upper", 100)]
    }
    counts = t.counts(*CELLS)
    # A paper's figures, which agree with each other as far as they are rounded.
    tp, fp, fn, tn = (t.pick((1, 7, 48, 310, 2900, 41_000, 10**6)) for _ in CELLS)
    cases, total, digits = tp + fn, tp + fp + fn + tn, t.pick((None, 1, 2))
    shares = {"sensitivity": tp / cases, "specificity": tn / (tn + fp), "ppv": tp / (tp + fp)}
    shares |= {"npv": tn / (tn + fn), "prevalence": cases / total, "accuracy": (tp + tn) / total}
    printed = {f"{name}_pct": round(100 * share, digits) for name, share in shares.items()}
    ways = [
        counts,
        counts | t.counts("indeterminate_cases", "indeterminate_controls"),
        rates | others,
        rates | others | size,
        rates | limits,
        t.some(printed | {"cases": cases}) | {"total": total},
        t.some(printed | {"cases": cases}) | {"total": total},
    ]
    return t.pick(ways) | t.options("method", "ratio_method")


def calculate(t: Typist) -> Fields:
    goals = t.some(t.percentages("pretest", "min_sensitivity", "min_specificity"))
    design = {"design": t.pick(("cohort", "cohort", "case-control", "agreement"))}
    many = t.grid("name", **dict.fromkeys(CELLS, COUNTS)) | t.options("method", "ratio_method")
    return t.pick([a_test(t) | goals | design] * 5 + [many])


def post_test(t: Typist) -> Fields:
    ratios = {"lr": [t.pick(AMOUNTS) for _ in range(t.pick(ROWS))]}
    low, pretest, high = sorted(t.pick(PERCENTAGES) for _ in range(3))
    wider = t.pick([{}, {"pretest_low_pct": low, "pretest_high_pct": high}])
    given = t.pick([a_test(t)] * 5 + [ratios])
    return given | {"pretest_pct": pretest} | wider | t.some(t.percentages("threshold"))


def decision(t: Typist) -> Fields:
    stakes = [
        t.each(["needless_treatments"], AMOUNTS),
        t.each(["benefit", "harm", "test_harm"], AMOUNTS),
        t.percentages("test_threshold", "test_treatment_threshold"),
    ]
    return a_test(t) | t.percentages("pretest") | t.pick(stakes)


def cost(t: Typist) -> Fields:
    outcomes = [f"{kind}_{cell}" for kind in ("cost", "qaly") for cell in CELLS]
    amounts = t.each(["test_cost", "willingness_to_pay", *outcomes], AMOUNTS)
    return a_test(t) | t.percentages("pretest") | amounts


def combine(t: Typist) -> Fields:
    rates = dict.fromkeys(("sensitivity_pct", "specificity_pct"), PERCENTAGES)
    grids = [t.grid("test", range(2, 11), **each) for each in (rates, dict.fromkeys(CELLS, COUNTS))]
    return t.pick(grids) | t.percentages("pretest") | t.options()


def network(t: Typist) -> Fields:
    nodes, rows = t.pick(ROWS), []
    for node in range(nodes):
        parents = {t.pick(range(node)) for _ in range(t.pick(range(4)) if node else 0)}
        for states in product(("", "not "), repeat=len(parents)):
            given = " & ".join(f"{s}n{p}" for s, p in zip(states, parents, strict=True))
            rows.append([f"n{node}", given, t.pick(PERCENTAGES)])
    seen = {f"n{node}": t.pick(("present", "absent", "", "")) for node in range(nodes)}
    found = {kind: [node for node in seen if seen[node] == kind] for kind in ("present", "absent")}
    return as_table(["node", "given", "probability_pct"], rows) | found


def patients(t: Typist) -> Fields:
    values = (-(10**9), 0, 0.001, 1, 1, 2, 3, 5, 8, 13, 10**9)
    columns = dict.fromkeys("abc", values) | {"site": "uvwxyz", "risk": (0, 0.001, 0.3, 0.5, 1)}
    grid = t.grid("id", (6, 12, 20), truth=("yes", "no"), **columns)
    return grid | {"truth": "truth", "positive": "yes"}


def study(t: Typist) -> Fields:
    rules = {"positive_when": [f"{column} >= 2" for column in t.pick(("a", "ab", "abc"))]}
    parts = t.pick(
        [{}, {"group": "site"}, {"cluster": "site"}, {"group": "risk", "cluster": "site"}]
    )
    return patients(t) | rules | parts | t.options("method", "ratio_method")


def roc(t: Typist) -> Fields:
    chosen = {"marker": list(t.pick(("a", "ab", "abc"))), "resamples": t.pick((0, 2000, 10_000))}
    more = t.some({"group": "site"} | t.percentages("partial_from"))
    goals = [{}, t.percentages("min_sensitivity"), t.percentages("pretest") | {"cost_ratio": 3}]
    options = t.options("method", "ratio_method", "auc_method")
    return patients(t) | chosen | more | t.pick(goals) | options


def model(t: Typist) -> Fields:
    fitted = {"predictor": t.pick((["a"], ["a", "b", "c"], ["a", "site"]))}
    fitted |= {"folds": t.pick((2, 5, 20)), "cv_method": t.pick(("corrected", "fixed"))}
    task = t.pick([fitted, fitted, {"prediction": "risk"}])
    return patients(t) | task | t.percentages("threshold") | t.options("auc_method")


def agreement(t: Typist) -> Fields:
    readers, grades = list(t.pick(("ab", "abc", "abcdefgh"))), range(t.pick((2, 4, 12)))
    grid = t.grid("id", **dict.fromkeys(readers, (*grades, "")))
    weights = t.pick(("none", "linear", "quadratic"))
    return grid | {"reader": readers, "weights": weights} | t.options()


def levels(t: Typist) -> Fields:
    grid = t.grid("level", cases=COUNTS, controls=COUNTS)
    return grid | t.percentages("pretest") | t.options("method", "ratio_method", "auc_method")


def cutoffs(t: Typist) -> Fields:
    rows = range(t.pick(ROWS))
    rising, other = (sorted(t.pick(PERCENTAGES) for _ in rows) for _ in range(2))
    lines = list(zip(rows, reversed(other), rising, strict=True))
    return as_table(["cutoff", "sensitivity_pct", "specificity_pct"], lines) | t.percentages(
        "pretest"
    )


def sample_size(t: Typist) -> Fields:
    both = ["sensitivity", "specificity"]
    rates = t.percentages(*t.pick((both, both[:1], both[1:])))
    gaps = (0.007, 0.033, 0.05, 0.1, 0.2, 0.5, 0.8, 1.2, 1.6, 2, 3, 5, 20)
    auc = {"auc": t.pick((0.51, 0.6, 0.8, 0.99)), "sd_ratio": t.pick((0.25, 1, 4))}
    goals = [
        rates | {"margin_pct": t.pick(gaps)},
        rates | {"margin_pct": t.pick(gaps)},
        rates | {f"min_{name}": round(rate - t.pick(gaps), 3) for name, rate in rates.items()},
        auc | {"auc_margin": t.pick(gaps) / 100},
        auc | {"min_auc": round(auc["auc"] - t.pick(gaps) / 100, 4)},
    ]
    plan = {"assurance_pct": t.pick((50, 80, 99, 99.9)), "dropout_pct": t.pick((0, 10, 90))}
    return t.pick(goals) | t.percentages("prevalence") | plan | t.options("method")


def compare(t: Typist) -> Fields:
    pairs = product(("cases", "controls"), ("both", "first_only", "second_only", "neither"))
    names = t.pick([pairs, product(("first", "second"), CELLS)])
    return t.counts(*map("_".join, names)) | t.options("method", "ratio_method")


def verification(t: Typist) -> Fields:
    return t.counts(*CELLS, "unverified_positive", "unverified_negative") | t.options()


def imperfect_reference(t: Typist) -> Fields:
    reference = t.each(["reference_sensitivity_pct", "reference_specificity_pct"], PERCENTAGES[8:])
    return t.counts(*CELLS) | reference | t.options()


def meta(t: Typist) -> Fields:
    counts = t.pick((COUNTS, COUNTS[:12], (0, 0, 1, 20, 100, 1000)))
    rows = t.pick(ROWS)
    grid = t.grid("study", [rows], **dict.fromkeys(CELLS, counts), kind=t.pick(("AB", "ABCD")))
    more = t.pick([{}, {}, {"group": "kind"}]) | t.pick([{}, {}, {"only": "study != study 0"}])
    return grid | more | t.options("method", "ratio_method")


def prevalence(t: Typist) -> Fields:
    positives, tested = sorted(t.pick(COUNTS) for _ in range(2))
    return a_test(t) | {"positives": positives, "tested": tested}


TYPED: dict[str, Callable[[Typist], Fields]] = {
    each.__name__.replace("_", "-"): each
    for each in (
        *(calculate, post_test, combine, network, decision, cost, study, roc, model, agreement),
        *(levels, cutoffs, sample_size, compare, verification, imperfect_reference, meta),
        prevalence,
    )
}
