"""The fitted model's parameters, in the bivariate model's terms and in the HSROC model's."""

from collections.abc import Callable

from fourfold.document.blocks import Block, Cell, Fold, Number, TableBlock, Term
from .result import PooledStudies, ReviewNumbers

_Values = dict[str, float | None]
_HSROC = {
    "accuracy": "Accuracy, Λ",
    "theta": "Threshold, Θ",
    "beta": "Shape, β",
    "variance_accuracy": "Variance of accuracy",
    "variance_threshold": "Variance of threshold",
}


def parameters(review: ReviewNumbers) -> list[Block]:
    tables = [
        *_tables(
            review, "The model's parameters on the logit scale, as RevMan takes them", _logits
        ),
        *_tables(review, "The same model as HSROC parameters", _hsroc),
    ]
    return [Fold("parameters", "Parameters for RevMan", lambda: tables)] if tables else []


def _tables(
    review: ReviewNumbers, caption: str, values_of: Callable[[PooledStudies], _Values]
) -> list[Block]:
    whole = "All as one" if review.is_grouped else "Estimate"
    parts = {
        name: values
        for name, part in review.parts()
        if (values := {key: each for key, each in values_of(part).items() if each is not None})
    }
    fullest = sorted(parts.values(), key=len, reverse=True)
    rows: list[list[Cell]] = [
        [
            name,
            *(
                Number(float(f"{values[name]:.5g}"), "exact") if name in values else ""
                for values in parts.values()
            ),
        ]
        for name in dict.fromkeys(name for values in fullest for name in values)
    ]
    first = Term("Parameter", "hsroc") if values_of is _hsroc else "Parameter"
    return [TableBlock(caption, [first, *(name or whole for name in parts)], rows)] if rows else []


def _logits(part: PooledStudies) -> _Values:
    values = _Values()
    for name, each in part.fit.both.items():
        if each.logit:
            values[f"Mean logit {name}"] = each.logit.mean
            values[f"Standard error of mean logit {name}"] = each.logit.standard_error
            values[f"Variance of logit {name} between studies"] = each.logit.variance
    values["Covariance of the two means"] = part.fit.covariance_of_means
    values["Covariance between studies"] = part.fit.covariance_between_studies
    return values


def _hsroc(part: PooledStudies) -> _Values:
    return {label: getattr(part.hsroc, key) for key, label in _HSROC.items()} if part.hsroc else {}
