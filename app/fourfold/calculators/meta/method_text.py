"""What was done, for the paragraph for a paper."""

from collections import defaultdict

from fourfold.document.phrases import listed
from fourfold.stats.method_names import METHOD_NAMES
from fourfold.stats.pooling import Basis
from . import discord
from .inputs import MetaInputs
from .result import RATIO_NAMES, PooledStudies

_BASIS_SENTENCES: dict[Basis, str] = {
    "univariate": "was pooled with a univariate binomial-normal random-effects model",
    "summed": "could not be modelled, so its counts were added across studies",
    "single": "came from one study",
}
_PREDICTIONS = {
    "prediction-t": "Prediction limits followed Higgins, Thompson and Spiegelhalter, with t on two "
    "fewer degrees of freedom than studies, and two adjustments of Fourfold's own that widen "
    "them: a larger weight on the error of the mean, and a floor on the variance.",
    "prediction-wald": "Prediction limits used the normal distribution, and the variance between "
    "studies plus that of the mean.",
}


def methods(inputs: MetaInputs, result: PooledStudies) -> list[str]:
    return [*of_the_model(inputs, result), *of_the_limits(inputs, result)]


def of_the_model(inputs: MetaInputs, result: PooledStudies) -> list[str]:
    if result.model == "single":
        return ["Nothing was pooled."]
    return [*_model(result), fitting(inputs, result)]


def of_the_limits(inputs: MetaInputs, result: PooledStudies) -> list[str]:
    fits = result.fit.both.values()
    added = ", and from added counts," if any(fit.basis == "summed" for fit in fits) else ""
    own = f"Proportions in single studies{added} have {METHOD_NAMES[inputs.method]} intervals."
    if result.model == "single":
        return [own, _own_ratios(result)]
    predicted = result.prediction.sensitivity.method or result.prediction.specificity.method
    return [
        _PREDICTIONS[predicted] if predicted else "",
        _pooled_ratios(result),
        discord.method(result),
        own,
    ]


def _model(result: PooledStudies) -> list[str]:
    if result.model == "bivariate":
        return ["Sensitivity and specificity were pooled with the bivariate binomial-normal model."]
    parts = ["The studies could not support a bivariate model."]
    if all(fit.basis == "univariate" for fit in result.fit.both.values()):
        return [*parts, f"Each proportion {_BASIS_SENTENCES['univariate']}."]
    return parts + [
        f"{name.capitalize()} {_BASIS_SENTENCES.get(fit.basis, 'could not be pooled')}."
        for name, fit in result.fit.both.items()
    ]


def fitting(inputs: MetaInputs, result: PooledStudies) -> str:
    fits = result.fit.both
    degrees = {name: fit.logit.degrees_of_freedom for name, fit in fits.items() if fit.logit}
    if not degrees:
        return ""
    distribution = "the normal distribution (Wald)"
    if inputs.pooled_method == "t":
        distribution = f"the t distribution ({_degrees_text(degrees)})"
    return (
        "Fitting was by maximum likelihood with adaptive Gauss-Hermite quadrature and no "
        f"continuity correction, and pooled limits used {distribution} on the logit scale."
    )


def _degrees_text(degrees: dict[str, int | None]) -> str:
    if len(values := set(degrees.values())) > 1:
        return "degrees of freedom: " + listed([f"{n:,} for {name}" for name, n in degrees.items()])
    number = values.pop()
    return f"{number:,} degree{'' if number == 1 else 's'} of freedom"


def _pooled_ratios(result: PooledStudies) -> str:
    ratios = [getattr(result.pooled, key) for key in RATIO_NAMES]
    if all(each.estimate is None for each in ratios):
        return ""
    how = {
        None: "",
        "pooled-t": ", with limits by the delta method and t on the log scale",
        "pooled-wald": ", with Wald limits by the delta method on the log scale",
        "joint-limits": ", with limits from both lower and both upper limits, a conservative "
        "rule of Fourfold's own",
    }[next((each.method for each in ratios if each.method), None)]
    return f"Ratios came from the pooled sensitivity and specificity{how}."


def _own_ratios(result: PooledStudies) -> str:
    by_method = defaultdict(list)
    for key, name in RATIO_NAMES.items():
        if method := getattr(result.pooled, key).method:
            by_method[METHOD_NAMES[method].lower()].append(f"the {name}")
    if not by_method:
        return ""
    if len(by_method) == 1:
        return f"The ratios have limits by the {next(iter(by_method))} method."
    each = [f"the {method} method for {listed(names)}" for method, names in by_method.items()]
    return f"Limits were by {', and '.join(each)}."
