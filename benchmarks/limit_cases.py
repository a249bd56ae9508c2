"""The requests that limits.py sends. Each body is built only when its turn comes."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

Body = dict[str, Any]

# Room is left for a form's own framing.
FULL = 64 * 2**20 - 1000


@dataclass(frozen=True)
class Case:
    """`body` gives httpx's arguments, and `expected` is a part of the answer."""

    name: str
    route: str
    body: Callable[[], Body]
    expected: str = "200"


def patients(rows: int, markers: int = 1, decimals: int = 6) -> str:
    random = np.random.default_rng(1)
    truth = np.arange(rows) % 2
    values = np.abs(random.normal(3 + truth[:, None] / 2, 1, (rows, markers)))
    line = "%d" + f",%.{decimals}f" * markers + "\n"
    header = ",".join(["truth", *(f"m{number}" for number in range(markers))])
    return f"{header}\n" + "".join(line % tuple(row) for row in np.c_[truth, values].tolist())


def counts(header: str, rows: int, largest: int = 200, spread: float = 0.9) -> str:
    """Counts fall from `largest` by up to `spread` of its digits."""
    shares = np.random.default_rng(1).random((rows, header.count(",")))
    cells = (largest ** (1 - spread * shares)).astype(int).tolist()
    return f"{header}\n" + "".join(f"r{n},{','.join(map(str, r))}\n" for n, r in enumerate(cells))


def upload(text: Callable[[], str], **fields: object) -> Callable[[], Body]:
    return lambda: {"files": {"file": text().encode()}, "data": fields}


def pasted(text: Callable[[], str], **fields: object) -> Callable[[], Body]:
    return lambda: {"files": {"data": (None, text().encode())}, "data": fields}


def form(**fields: object) -> Callable[[], Body]:
    return lambda: {"data": fields}


def raw(text: Callable[[], str], kind: str = "application/json") -> Callable[[], Body]:
    return lambda: {"content": text().encode(), "headers": {"content-type": kind}}


def filled(start: str, piece: str, end: str = "", size: int = FULL) -> Callable[[], str]:
    return lambda: start + piece * ((size - len(start) - len(end)) // len(piece.encode())) + end


def named(markers: int) -> list[str]:
    return [f"m{number}" for number in range(markers)]


def row_objects() -> str:
    rows = (line.split(",") for line in patients(2_000_000).splitlines()[1:])
    return '{"data":[' + ",".join(f'{{"truth":{t},"marker":{x}}}' for t, x in rows) + "]}"


def own_keys() -> str:
    return json.dumps({"data": [{f"k{number}": 1} for number in range(2_000_000)]})


def cutoffs(rows: int) -> str:
    lines = (f"{n},{99 - n * 0.09:.2f},{5 + n * 0.09:.2f}\n" for n in range(rows))
    return "cutoff,sensitivity_pct,specificity_pct\n" + "".join(lines)


def network() -> str:
    """Each node depends on the eight before it."""
    lines = ["node,given,probability_pct"]
    for node in range(40):
        parents = range(max(0, node - 8), node)
        for states in range(2 ** len(parents)):
            given = "&".join(f"{'not ' * (states >> at & 1)}n{p}" for at, p in enumerate(parents))
            lines.append(f"n{node},{given},{10 + states % 80}")
    return "\n".join(lines)


FORM = "application/x-www-form-urlencoded"
ALL = {"open": "all"}
MOST_ROWS = partial(patients, 2_000_000)
FULL_FILE = partial(patients, 2_000_000, 3, 7)
MARKERS = partial(patients, 140_000, 50)
STUDIES, LEVELS, TESTS = "study,tp,fp,fn,tn", "level,cases,controls", "name,tp,fp,fn,tn"
MOST_TESTS = partial(counts, TESTS, 20_000)
RATES = {"sensitivity_pct": 50, "specificity_pct": 50, "prevalence_pct": 50}
HUGE = {"tp": 10**9, "fp": 10**9 - 1, "fn": 10**9 - 7, "tn": 10**9}
SLOWEST = {"method": "mid-p", "ratio_method": "score"}
PAIRED = [
    f"{who}_{test}"
    for who in ("cases", "controls")
    for test in ("both", "first_only", "second_only", "neither")
]
UNPAIRED = {f"{test}_{cell}": n for test in ("first", "second") for cell, n in HUGE.items()}

CASES = [
    Case("rows: 2,000,000", "roc.json", upload(MOST_ROWS)),
    Case("rows: one more", "roc.json", upload(partial(patients, 2_000_001)), "2,000,000 rows"),
    Case("rows: 2,000,000 fitted", "model.json", upload(FULL_FILE, predictor=named(3))),
    Case("body: file", "roc", upload(FULL_FILE, **ALL)),
    Case("body: pasted", "roc", pasted(FULL_FILE)),
    Case(
        "body: pasted, encoded",
        "roc.json",
        raw(lambda: "data=" + MOST_ROWS().replace(",", "%2C").replace("\n", "%0A"), FORM),
    ),
    Case("body: JSON rows", "roc.json", raw(row_objects)),
    Case("body: saved again", "roc.fourfold", upload(FULL_FILE)),
    Case("columns: 2,000", "roc", upload(partial(patients, 3500, 1999), marker="m0")),
    Case("columns: one more", "roc.json", upload(partial(patients, 3500, 2000)), "2,000 columns"),
    Case("markers: 50", "roc", upload(MARKERS, marker=named(50), **ALL)),
    Case(
        "markers: one more", "roc.json", upload(partial(patients, 99, 51), marker=named(51)), "50"
    ),
    Case("markers: 50 fitted", "model.json", upload(MARKERS, predictor=named(50))),
    Case(
        "resamples: at the bound", "roc.json", upload(partial(patients, 20_000), resamples=10_000)
    ),
    Case(
        "resamples: past the bound",
        "roc.json",
        upload(partial(patients, 20_001), resamples=10_000),
        "200,000,000",
    ),
    Case("network: 40 nodes of 8 parents", "network", upload(network, **ALL)),
    Case("export: CSV of a million cut-offs", "roc.csv", upload(partial(patients, 10**6, 1, 9))),
    Case("export: CSV of 50 markers", "roc.csv", upload(MARKERS, marker=named(50)), "2,500,000"),
    Case("export: Excel of a million cut-offs", "roc.xlsx", upload(partial(patients, 10**6, 1, 9))),
    Case("export: 20,000 tests as a page", "calculate", upload(MOST_TESTS)),
    Case("export: 20,000 tests in Word", "calculate.docx", upload(MOST_TESTS)),
    Case("export: 20,000 tests in Excel", "calculate.xlsx", upload(MOST_TESTS)),
    Case("export: 1,000 studies in Word", "meta.docx", upload(partial(counts, STUDIES, 1000))),
    Case(
        "odd: empty row objects", "roc.json", raw(filled('{"data":[', "{},", "{}]}")), "2,000,000"
    ),
    Case("odd: nested lists", "roc.json", raw(filled('{"data":[', "[[[[]]]],", "[]]}")), "422"),
    Case("odd: a key for each row", "roc.json", raw(own_keys), "2,000 columns"),
    Case("odd: a long list", "post-test.json", raw(filled('{"lr":[', '"x",', "1]}")), "422"),
    Case("odd: a long count", "calculate.json", raw(filled('{"tp":"', "９", '"}')), "422"),
    Case("odd: a long name", "calculate.json", raw(filled('{"test_name":"', "ab ", '"}')), "200"),
    Case("odd: a long escape", "roc.json", raw(filled("data=", "%22"), FORM), "422"),
    Case("odd: only commas", "roc.json", upload(filled("", ",")), "limit"),
    Case("odd: only line ends", "roc.json", upload(filled("", "\n")), "limit"),
    Case("odd: one line of words", "roc.json", upload(filled("", "ab ")), "limit"),
    Case("odd: one quoted line", "roc.json", upload(filled('"a""",', "ab,")), "limit"),
    Case("odd: one long cell", "roc.json", upload(filled("truth,x\n0,1\n1,", "a\x7f")), "422"),
    Case("odd: sent back in the page", "roc", pasted(filled("", '"')), "422"),
    Case("small: 1,000 studies", "meta", upload(partial(counts, STUDIES, 1000), **ALL)),
    Case(
        "small: 1,000 wild studies",
        "meta",
        upload(partial(counts, STUDIES, 1000, 10**9, 1.1), **ALL),
    ),
    Case("small: 20 wild studies", "meta", upload(partial(counts, STUDIES, 20, 10**9, 1.1), **ALL)),
    Case(
        "small: 1,000 levels",
        "levels",
        upload(partial(counts, LEVELS, 1000, 10**6), **ALL, **SLOWEST),
    ),
    Case("small: 1,000 cut-offs", "cutoffs", upload(partial(cutoffs, 1000), **ALL)),
    Case("small: 6,000 tests", "calculate", upload(partial(counts, TESTS, 6000), **SLOWEST)),
    Case("small: resamples", "roc.json", upload(partial(patients, 400, 50, 2), resamples=10_000)),
    Case("small: 50 markers as a page", "roc", upload(partial(patients, 400, 50, 2), **ALL)),
    Case(
        "small: 50 predictors",
        "model",
        upload(partial(patients, 60, 50), predictor=named(50), folds=20),
        "2",
    ),
    Case("small: a large study", "sample-size", form(**RATES, margin_pct=0.5, **ALL)),
    Case(
        "small: a large exact study",
        "sample-size",
        form(**RATES, margin_pct=1.5, method="mid-p", **ALL),
    ),
    Case(
        "small: huge paired counts",
        "compare",
        form(**dict.fromkeys(PAIRED, 10**9), **ALL, **SLOWEST),
    ),
    Case("small: huge unpaired counts", "compare", form(**UNPAIRED, **ALL, **SLOWEST)),
    Case("tiny: huge counts", "calculate", form(**HUGE, **ALL, **SLOWEST)),
    Case("tiny: a huge paper", "calculate", form(**RATES, total=10**9, **ALL, **SLOWEST)),
    Case(
        "tiny: 4 KiB of tests",
        "calculate",
        upload(filled("tp,fp,fn,tn\n", "1,2,3,4\n", size=3600), **SLOWEST),
    ),
    Case(
        "tiny: a paste of spaces", "calculate", form(edit="paste", pasted="1 " * 2000 + "x"), "422"
    ),
    Case("tiny: verification", "verification", form(**HUGE, unverified_negative=10**9, **ALL)),
]
