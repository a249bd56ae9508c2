"""The sentences of `agreement`."""

from collections.abc import Sequence

from fourfold.accuracy.names import mention
from fourfold.accuracy.readings import as_printed
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.phrases import (
    SOFTWARE,
    capitalised,
    interval_label,
    listed,
    sentences,
)
from fourfold.stats.estimate import Estimate
from fourfold.tables.patient_ids import REPEATS_IN_A_PAPER, has_repeats
from .inputs import AgreementInputs
from .result import AgreementNumbers

BANDS = "Words such as “moderate” are Landis and Koch's convention, not a clinical standard."
_UPPER_ENDS = {"slight": 0.2, "fair": 0.4, "moderate": 0.6, "substantial": 0.8}
_METHODS = {
    "kappa-wald": "the variance of Fleiss, Cohen and Everitt",
    "wilson": "the Wilson score method",
    "gwet-wilson": "Gwet's variance in a Wilson score interval (Fourfold's adaptation)",
    "perfect-wilson": "the Wilson score limit for no disagreement (Fourfold's adaptation)",
}


def band(kappa: float) -> str:
    value = as_printed(kappa, "index")
    if value <= 0:
        return "no better than chance"
    return next((name for name, end in _UPPER_ENDS.items() if value <= end), "almost perfect")


def kappa_name(inputs: AgreementInputs, readers: int) -> str:
    weighted = "" if inputs.weights == "none" else "weighted "
    return f"Cohen's {weighted}kappa" if readers == 2 else f"Fleiss' {weighted}kappa"


def subjects(number: int) -> str:
    return "1 subject" if number == 1 else f"{number:,} subjects"


def sample(inputs: AgreementInputs, result: AgreementNumbers) -> str:
    """For a footnote."""
    names = [each.name for each in result.categories]
    weights = f"{capitalised(inputs.weights)} weights, over {' < '.join(names)}."
    return sentences(
        f"{subjects(result.n)}, {len(result.readers)} readers, {len(names)} "
        f"{'category' if len(names) == 1 else 'categories'}.",
        "" if inputs.weights == "none" else weights,
    )


def _agreed(result: AgreementNumbers) -> str:
    share = rounding.show(result.percent_agreement.estimate, "percent")
    if len(result.readers) > 2:
        return (
            f"Across {subjects(result.n)}, any two of the {len(result.readers)} readers agreed "
            f"{share} of the time."
        )
    (pair,) = result.pairs
    same = sum(row[at] for at, row in enumerate(pair.table))
    return f"{pair.first} and {pair.second} agreed on {same:,} of {subjects(pair.n)} ({share})."


def _reading(kappa: Estimate) -> str:
    words = band(kappa.estimate or 0)
    ends = [band(end) for end in (kappa.lower, kappa.upper) if end is not None]
    others = [end for end in ends if end != words]
    return f"{words}, though it could be {listed(others, 'or')}" if others else words


def summary(inputs: AgreementInputs, result: AgreementNumbers) -> str:
    name = kappa_name(inputs, len(result.readers))
    if result.kappa.estimate is None:
        return sentences(_agreed(result), f"There is no kappa. {result.kappa.reason}")
    kappa = rounding.with_limits(result.kappa, "index")
    return sentences(_agreed(result), f"{name} is {kappa}: {_reading(result.kappa)}.")


def _reported(inputs: AgreementInputs, result: AgreementNumbers) -> dict[str, Estimate]:
    measures = {
        kappa_name(inputs, len(result.readers)): result.kappa,
        "percent agreement": result.percent_agreement,
        "Gwet's AC1": result.ac1,
        "Gwet's weighted AC2": result.ac2,
    }
    return {name: each for name, each in measures.items() if each and each.estimate is not None}


def _missing(result: AgreementNumbers) -> str:
    missing, skipped = sum(each.missing for each in result.readers), result.rows.skipped
    if not missing:
        return ""
    left_out = f", and we left out {subjects(skipped)} with fewer than two"
    total = result.rows.read * len(result.readers)
    verb = "was" if missing == 1 else "were"
    return f"Of {total:,} readings, {missing:,} {verb} missing{left_out if skipped else ''}."


def _pairs(inputs: AgreementInputs, result: AgreementNumbers) -> str:
    kappas = [pair.kappa.estimate for pair in result.pairs if pair.kappa.estimate is not None]
    if len(kappas) < 2:
        return ""
    lowest, highest = (rounding.index(pick(kappas)) for pick in (min, max))
    return f"Between pairs of readers, {kappa_name(inputs, 2)} ran from {lowest} to {highest}."


def paragraph(inputs: AgreementInputs, result: AgreementNumbers, notes: Sequence[Note]) -> str:
    reported, names = _reported(inputs, result), [each.name for each in result.categories]
    figures = [
        f"{name} {'' if at else 'was '}"
        + rounding.with_limits(
            measure,
            "percent" if measure is result.percent_agreement else "index",
            "" if at else interval_label(inputs.level),
        )
        for at, (name, measure) in enumerate(reported.items())
    ]
    by_method: dict[str, list[str]] = {}
    for name, measure in reported.items():
        if measure.method:
            by_method.setdefault(_METHODS[measure.method], []).append(name)
    methods = "; ".join(f"{method} for {listed(each)}" for method, each in by_method.items())
    task = mention("on", inputs.test_name) + mention("for", inputs.condition_name)
    is_skewed = any(note.code == "skewed_categories" for note in notes)
    return sentences(
        f"We assessed agreement{task} between {len(result.readers)} readers in "
        f"{subjects(result.n)}, each classed as {listed(names, 'or')}.",
        _missing(result),
        f"{capitalised(listed(figures))}.",
        _pairs(inputs, result),
        "Most readings were in one category, which lowers kappa." if is_skewed else "",
        ""
        if inputs.weights == "none"
        else f"The categories were ordered as listed, with {inputs.weights} weights.",
        methods and f"Confidence intervals (CI) used {methods}.",
        REPEATS_IN_A_PAPER if has_repeats(notes) else "",
        SOFTWARE,
    )
