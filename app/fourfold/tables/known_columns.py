"""Columns that several kinds of table share, whether they are read or only checked against."""

from dataclasses import replace

from fourfold.tables.column_specs import ColumnSpec

_WITH = (
    *("case", "with", "present", "condition present", "disease", "diseased", "disease present"),
    *("with disease", "with condition", "d+", "disease+", "disease positive", "total diseased"),
    *("reference positive", "total cases", "tp+fn"),
)
_WITHOUT = (
    *("control", "without", "without the condition", "absent", "condition absent", "no disease"),
    *("non-diseased", "disease absent", "healthy", "non-cases", "without disease", "not diseased"),
    *("without condition", "d-", "disease-", "disease negative", "total non-diseased"),
    *("reference negative", "total controls", "fp+tn", "tn+fp"),
)
CASES = ColumnSpec("cases", "With the condition", "count", _WITH)
CONTROLS = ColumnSpec("controls", "Without it", "count", _WITHOUT)
TOTAL = ColumnSpec(
    "total", "Total", "count", ("n", "sample size", "patients", "participants", "total patients")
)
# For a table whose rows each count both groups, or one group and everyone.
GROUPS = (
    replace(CASES, stand_in=TOTAL, less="controls"),
    replace(CONTROLS, stand_in=TOTAL, less="cases"),
)
YEAR = ColumnSpec(
    "year", "Year", "name", ("yr", "publication year", "année", "año", "jahr"), required=False
)

_SENSITIVITY = (
    *("sens", "se", "sn", "sensitivities", "tpr", "true positive rate", "sensibilité"),
    *("sensibilidad", "sensibilidade", "sensibilità", "sensitivität", "sensit"),
)
_SPECIFICITY = (
    *("spec", "sp", "specificities", "tnr", "true negative rate", "spécificité"),
    *("especificidad", "especificidade", "specificità", "spezifität"),
)


def _rate(name: str, synonyms: tuple[str, ...], error: str, initials: str) -> ColumnSpec:
    rests = (f"{whole} {each}" for whole in ("1", "100", "1m") for each in (name, *synonyms))
    opposite = ColumnSpec(
        f"{error.replace(' ', '_')}_pct",
        f"1 − {name}",
        "percentage",
        (initials, *rests),
        may_be_fractions=True,
    )
    label = f"{name.capitalize()}, %"
    return ColumnSpec(
        f"{name}_pct", label, "percentage", synonyms, stand_in=opposite, may_be_fractions=True
    )


SENSITIVITY = _rate("sensitivity", _SENSITIVITY, "false negative rate", "fnr")
SPECIFICITY = _rate("specificity", _SPECIFICITY, "false positive rate", "fpr")


def _limit(rate: ColumnSpec, end: int) -> ColumnSpec:
    name, words = (
        rate.name.removesuffix("_pct"),
        (("lower", "low", "lcl"), ("upper", "high", "ucl"))[end],
    )
    headers = tuple(
        f"{each} {word}{noun}"
        for each in (name, *rate.synonyms[:2])
        for word in words
        for noun in ("", " limit")
    )
    return ColumnSpec(
        f"{name}_{words[0]}_pct",
        f"{name.capitalize()}, {words[0]} limit, %",
        "percentage",
        headers,
        required=False,
        may_be_fractions=True,
        limit_of=(rate.name, end),
    )


LIMITS = tuple(_limit(rate, end) for rate in (SENSITIVITY, SPECIFICITY) for end in (0, 1))
PPV = ColumnSpec("ppv", "PPV", "percentage", ("positive predictive value", "+pv", "vpp"))
NPV = ColumnSpec("npv", "NPV", "percentage", ("negative predictive value", "-pv", "vpn"))
