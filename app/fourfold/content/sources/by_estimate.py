"""The works behind each interval's code, and behind the measures that bear a name."""

from collections.abc import Iterator

from fourfold.stats.method_names import METHOD_NAMES
from .use import Use

# Every code, with the works that it always rests on.
WORKS: dict[str, tuple[str, ...]] = {
    "wilson": ("Wilson 1927",),
    "wilson-cc": ("Wilson 1927", "Newcombe 1998a"),
    "clopper-pearson": ("Clopper 1934",),
    "mid-p": ("Berry 1995",),
    "jeffreys": ("Jeffreys 1946", "Brown 2001"),
    "agresti-coull": ("Agresti 1998",),
    "wald": ("Wald 1943",),
    "logit-wald": ("Wald 1943",),
    "robust-wald": ("Wald 1943",),
    "profile-penalised": ("Heinze 2002",),
    "newcombe": ("Newcombe 1998b",),
    "mover": ("Zou 2008",),
    "mover-r": ("Donner 2012",),
    "jaccard": ("Jaccard 1912",),
    "delong-logit": ("DeLong 1988",),
    "delong-wald": ("DeLong 1988",),
    "delong-paired": ("DeLong 1988",),
    "delong-unpaired": ("DeLong 1988", "Welch 1947"),
    "delong-widened": ("DeLong 1988",),
    "newcombe-score": ("Hanley 1982", "Newcombe 2006"),
    "ledell-logit": ("LeDell 2015",),
    "ledell-wald": ("LeDell 2015",),
    "ledell-logit-widened": ("LeDell 2015",),
    "ledell-wald-widened": ("LeDell 2015",),
    "fold-score": ("Hanley 1982", "Newcombe 2006"),
    "fold-score-widened": ("Hanley 1982", "Newcombe 2006"),
    "wald-widened": ("Wald 1943",),
    "optimism-shifted": ("Harrell 1996",),
    "order-statistics": ("Thompson 1936",),
    "begg-greenes-logit": ("Begg 1983",),
    "adjusted-delta": ("Agresti 1998",),
    "rogan-gladen-wilson": ("Rogan 1978", "Wilson 1927"),
    "lang-reiczigel": ("Lang 2014",),
    "lang-reiczigel-limits": ("Lang 2014",),
    "tango": ("Tango 1998",),
    "cluster-wilson": ("Wilson 1927", "Rao 1992", "Korn 1998"),
    "cluster-mover-r": ("Donner 2012",),
    "cluster-mover": ("Zou 2008",),
    "cluster-jaccard": ("Jaccard 1912", "Rao 1992"),
    "cluster-adjusted-wald": ("Agresti 1998", "Rao 1992"),
    "cluster-tango": ("Tango 1998", "Rao 1992"),
    "kappa-wald": ("Fleiss 1969",),
    "gwet-wilson": ("Gwet 2008", "Wilson 1927"),
    "perfect-wilson": ("Wilson 1927",),
    "prediction-t": ("Higgins 2009",),
    # These mean different methods for different measures: see `_by_measure`.
    "log": (),
    "score": (),
    "adjusted-wald": (),
    # These are the user's own limits, plain arithmetic, or part of a model that is cited.
    "published": (),
    "published-rescaled": (),
    "joint-limits": (),
    "pooled-t": (),
    "pooled-wald": (),
    "prediction-wald": (),
}
# These only start from their works, which their names do not say.
_ADAPTED = {"adjusted-wald", "adjusted-delta", "optimism-shifted", "prediction-t"}
_SECTIONS = {
    **dict.fromkeys(
        ("wilson", "wilson-cc", "clopper-pearson", "mid-p", "jeffreys", "agresti-coull", "wald"),
        "proportions",
    ),
    "jaccard": "summary-measures",
    **{code: "several-rows-for-a-patient" for code in WORKS if code.startswith("cluster-")},
    **dict.fromkeys(("kappa-wald", "gwet-wilson", "perfect-wilson"), "agreement-between-readers"),
}

_MEASURES = {
    "youden": Use("Youden's index", "Youden 1950"),
    "kappa": Use("Cohen's kappa", "Cohen 1960"),
    "mcc": Use("Matthews' correlation", "Matthews 1975"),
    "brier": Use("Brier score", "Brier 1950"),
}
_LIKELIHOOD_RATIOS = {"lr", "lr_positive", "lr_negative"}
# With a ratio's code, these have that ratio's limits, carried through the odds.
_PROBABILITIES = {"ppv", "npv", "posttest", "after_positive", "after_negative"}

_SIMEL = Use("Interval of a likelihood ratio: log", "Simel 1991", section="ratios")
_KOOPMAN = Use("Interval of a likelihood ratio: score", "Koopman 1984", section="ratios")
_WOOLF = Use("Interval of the odds ratio: log", "Woolf 1955", section="ratios")
_CORNFIELD = Use("Interval of the odds ratio: score", "Cornfield 1956", section="ratios")
_MERCALDO = Use("Interval of a probability after the test: logit", "Mercaldo 2007")


def of_estimate(name: str, code: str | None) -> Iterator[Use]:
    if name in _MEASURES:
        yield _MEASURES[name]
    if code:
        yield of_code(code)
        yield from _by_measure(name, code)


def of_code(code: str) -> Use:
    return Use(_label(code), *WORKS.get(code, ()), section=_SECTIONS.get(code, ""))


def _label(code: str) -> str:
    adapted = " (adapted by Fourfold)" if code in _ADAPTED else ""
    return f"Interval: {METHOD_NAMES.get(code, code)}{adapted}"


def _by_measure(name: str, code: str) -> Iterator[Use]:
    if code in ("log", "score"):
        if name == "dor":
            yield _WOOLF if code == "log" else _CORNFIELD
        elif name in _LIKELIHOOD_RATIOS | _PROBABILITIES:
            yield _SIMEL if code == "log" else _KOOPMAN
        if code == "log" and name in _PROBABILITIES:
            yield _MERCALDO
    elif code == "adjusted-wald" and name in ("mcc", "kappa"):
        yield Use(_label(code), "Agresti 1998")
