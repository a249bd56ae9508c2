"""Whether a test meets a laboratory's minimums: by its estimates, and by their lower limits."""

from decimal import ROUND_FLOOR, Decimal
from fractions import Fraction

from fourfold.accuracy.designs import names_for
from fourfold.accuracy.way_fields import GivenTest
from fourfold.document import rounding
from fourfold.document.phrases import capitalised, listed, sentences
from fourfold.inputs.fields import exactly, fraction
from fourfold.stats.accuracy import Measures
from fourfold.stats.estimate import Estimate
from .inputs import MINIMUMS, CalculateInputs
from .result import Acceptance, MinimumCheck

_MOST_DECIMALS = 12


def check(inputs: CalculateInputs, test: GivenTest) -> Acceptance | None:
    if not inputs.given(MINIMUMS.values()):
        return None
    return Acceptance(
        *(_check(getattr(inputs, field), name, test) for name, field in MINIMUMS.items())
    )


def _check(minimum_pct: float | None, name: str, test: GivenTest) -> MinimumCheck | None:
    """A value that equals the minimum meets it, so ties are judged exactly."""
    if minimum_pct is None:
        return None
    minimum, measure = fraction(minimum_pct), getattr(test.measures, name)
    if measure.estimate is None:
        return MinimumCheck(minimum, None, None)
    rate = Fraction(*test.table.proportions()[name]) if test.table else getattr(test.rates, name)
    # Wald's interval at 100% has no width, and would pass any test on one sample.
    has_interval = measure.lower is not None and measure.lower < measure.upper
    return MinimumCheck(
        minimum,
        estimate_meets=rate >= exactly(minimum_pct) / 100,
        lower_limit_meets=measure.lower >= minimum if has_interval else None,
    )


def beside(value: float, minimum: float) -> str:
    """With more decimals where the usual ones would put it on the minimum's other side."""
    shown, least = rounding.percent(value), Decimal(rounding.given_points(minimum))
    number = Decimal(shown.strip("<>%"))
    if (number >= least) == (value >= minimum):
        return shown
    exact = Decimal(repr(value)) * 100
    for decimals in range(2, _MOST_DECIMALS):
        number = exact.quantize(Decimal(1).scaleb(-decimals), ROUND_FLOOR)
        if (number >= least) == (value >= minimum):
            break
    return f"{number:f}%"


def lacks_only_samples(acceptance: Acceptance) -> bool:
    checks = acceptance.checks.values()
    is_short = any(each.lower_limit_meets is False for each in checks)
    return is_short and all(each.estimate_meets for each in checks)


def headline(inputs: CalculateInputs, acceptance: Acceptance) -> str:
    checks = acceptance.checks
    both = len(checks) > 1
    minimums, estimates = ("minimums", "estimates") if both else ("minimum", "estimate")
    limits = "their lower limits" if both else "its lower limit"

    def named(part: str, state: bool | None) -> str:
        found = (name for name, each in checks.items() if getattr(each, part) is state)
        return listed([names_for(inputs.design)[name].short.lower() for name in found])

    if failed := named("estimate_meets", False):
        return f"Not met: the estimate falls short of the minimum for {failed}."
    if unknown := named("estimate_meets", None):
        return f"Cannot be judged: there are no samples for {unknown}."
    if all(each.lower_limit_meets for each in checks.values()):
        return f"Met: the {estimates} and {limits} reach the {minimums}."
    if short := named("lower_limit_meets", False):
        return f"Met by the {estimates}, but the lower limit falls short for {short}."
    unsure = named("lower_limit_meets", None)
    return f"Met by the {estimates}. There is no lower limit to judge for {unsure}."


def verdict(inputs: CalculateInputs, measures: Measures, acceptance: Acceptance) -> str:
    return sentences(
        *(
            _of_one(inputs, names_for(inputs.design)[name].short, getattr(measures, name), each)
            for name, each in acceptance.checks.items()
        ),
        without_indeterminate(inputs),
    )


def without_indeterminate(inputs: CalculateInputs) -> str:
    count = (inputs.indeterminate_cases or 0) + (inputs.indeterminate_controls or 0)
    results = "result" if count == 1 else "results"
    return f"This verdict leaves out {count:,} indeterminate {results}." if count else ""


def _of_one(inputs: CalculateInputs, name: str, measure: Estimate, found: MinimumCheck) -> str:
    minimum = f"the minimum of {rounding.given_percent(found.minimum)}"
    if measure.estimate is None:
        return f"{capitalised(name)} could not be judged against {minimum}."
    claim = (
        f"{capitalised(name)}, {beside(measure.estimate, found.minimum)}, "
        f"{'met' if found.estimate_meets else 'did not meet'} {minimum}"
    )
    if found.lower_limit_meets is None or measure.lower is None:
        return f"{claim}."
    level = rounding.given_percent(inputs.level)
    limit = f"the lower limit of its {level} interval, {beside(measure.lower, found.minimum)}"
    if found.lower_limit_meets:
        return f"{claim}, and so did {limit}."
    return f"{claim}, but {limit}, did not." if found.estimate_meets else f"{claim}."
