"""The sentences of `meta`."""

from fourfold.document import rounding
from fourfold.document.phrases import (
    SOFTWARE,
    capitalised,
    interval_label,
    listed,
    people,
    sentences,
)
from fourfold.stats.estimate import Estimate
from fourfold.stats.method_names import METHOD_NAMES
from fourfold.stats.pooling import Basis
from .inputs import MetaInputs
from .result import MetaNumbers, ProportionFit

BASIS_NAMES: dict[Basis, str] = {
    "bivariate": "Bivariate model",
    "univariate": "Univariate model",
    "summed": "Counts added",
    "single": "One study",
    "no_data": "Not pooled",
    "all_or_none": "Not pooled",
    "failed": "Not pooled",
}
_BASIS_SENTENCES: dict[Basis, str] = {
    "univariate": "was pooled with a univariate binomial-normal random-effects model",
    "summed": "could not be modelled, so its counts were added across studies",
    "single": "came from one study",
}


def span(measure: Estimate) -> str:
    return " to ".join(rounding.show(each, "percent") for each in (measure.lower, measure.upper))


def summary(inputs: MetaInputs, result: MetaNumbers) -> str:
    return sentences(_finding(inputs, result, "has"), in_a_new_study(inputs, result))


def in_a_new_study(inputs: MetaInputs, result: MetaNumbers) -> str:
    ranges, level = _predicted(result), rounding.given_percent(inputs.level)
    return ranges and f"In a new study, expect a true {ranges} ({level} prediction limits)."


def paragraph(inputs: MetaInputs, result: MetaNumbers) -> str:
    pooled, label = result.pooled, interval_label(inputs.level)
    ratios = [
        f"the {name} was {rounding.with_limits(measure, 'ratio', label)}"
        for name, measure in [
            ("positive likelihood ratio", pooled.lr_positive),
            ("negative likelihood ratio", pooled.lr_negative),
            ("diagnostic odds ratio", pooled.dor),
        ]
        if measure.estimate is not None
    ]
    ranges = _predicted(result)
    return sentences(
        _finding(inputs, result, "had"),
        f"{capitalised(listed(ratios))}." if ratios else "",
        _variation(result),
        ranges
        and f"The {rounding.given_percent(inputs.level)} prediction limits for a new study were "
        f"a {ranges}.",
        *_methods(inputs, result),
        SOFTWARE,
    )


def influence(result: MetaNumbers) -> str:
    """Say how far leaving out one study moves each pooled value."""
    rows, ranges = result.leave_one_out or [], []
    for name in ("sensitivity", "specificity"):
        values = [value for row in rows if (value := getattr(row, name).estimate) is not None]
        if values:
            low, high = rounding.percent(min(values)), rounding.percent(max(values))
            ranges.append(f"{name} " + (f"at {low}" if low == high else f"from {low} to {high}"))
    which = "any one study"
    if len(rows) < len(result.studies):
        which = f"any one of the {len(rows)} studies that pull hardest on the result"
    return f"Leaving out {which} puts the pooled {listed(ranges)}." if ranges else ""


def _finding(inputs: MetaInputs, result: MetaNumbers, verb: str) -> str:
    count, single = len(result.studies), result.model == "single"
    cases = sum(each.table.cases for each in result.studies)
    total = sum(each.table.total for each in result.studies)
    label, pooled = interval_label(inputs.level), "" if single else "pooled "
    found = [
        f"no {pooled}{name} that can be estimated"
        if measure.estimate is None
        else f"a {pooled}{name} of {rounding.with_limits(measure, 'percent', label)}"
        for name, measure in [
            ("sensitivity", result.pooled.sensitivity),
            ("specificity", result.pooled.specificity),
        ]
    ]
    return (
        f"{'In one study' if single else f'Across {count:,} studies'} ({people(total)}, "
        f"{cases:,} with {inputs.the_condition}), "
        f"{inputs.the_test} {verb} {listed(found)}."
    )


def _predicted(result: MetaNumbers) -> str:
    both = {
        "sensitivity": result.prediction.sensitivity,
        "specificity": result.prediction.specificity,
    }
    known = {name: each for name, each in both.items() if each.lower is not None}
    return " and a ".join(f"{name} of {span(each)}" for name, each in known.items())


def _fits(result: MetaNumbers) -> dict[str, ProportionFit]:
    return {"sensitivity": result.fit.sensitivity, "specificity": result.fit.specificity}


def _variation(result: MetaNumbers) -> str:
    variances = [
        f"{rounding.ratio(fit.logit.variance)} for {name}"
        for name, fit in _fits(result).items()
        if fit.logit
    ]
    if not variances:
        return ""
    text = f"The between-study variance of the logit was {listed(variances)}"
    if (correlation := result.heterogeneity.correlation) is not None:
        text += f", with a correlation of {rounding.index(correlation)}"
        text += " (on the boundary, so poorly determined)" if abs(correlation) == 1 else ""
    return f"{text}."


def _methods(inputs: MetaInputs, result: MetaNumbers) -> list[str]:
    fits = _fits(result)
    added = ", and from added counts," if any(f.basis == "summed" for f in fits.values()) else ""
    own = f"Proportions in single studies{added} have {METHOD_NAMES[inputs.method]} intervals."
    if result.model == "single":
        return ["Nothing was pooled.", own]
    parts = ["Sensitivity and specificity were pooled with the bivariate binomial-normal model."]
    if result.model == "separate":
        parts = ["The studies could not support a bivariate model."] + [
            f"{name.capitalize()} {_BASIS_SENTENCES.get(fit.basis, 'could not be pooled')}."
            for name, fit in fits.items()
        ]
    if degrees := {name: fit.logit.degrees_of_freedom for name, fit in fits.items() if fit.logit}:
        distribution = "the normal distribution (Wald)"
        if inputs.pooled_method == "t":
            distribution = f"the t distribution ({_degrees_text(degrees)})"
        parts.append(
            "Fitting was by maximum likelihood with adaptive Gauss-Hermite quadrature and no "
            f"continuity correction, and pooled limits used {distribution} on the logit scale."
        )
    if result.pooled.lr_positive.estimate is not None:
        how = "the delta method" if len(degrees) == 2 else "combining their limits (conservative)"
        parts.append(
            f"Ratios came from the pooled sensitivity and specificity, with limits by {how}."
        )
    return [*parts, own]


def _degrees_text(degrees: dict[str, int | None]) -> str:
    if len(values := set(degrees.values())) > 1:
        return "degrees of freedom: " + listed([f"{n:,} for {name}" for name, n in degrees.items()])
    number = values.pop()
    return f"{number:,} degree{'' if number == 1 else 's'} of freedom"
