"""The three ways of saying what is at stake, and the tabs that move between them."""

from fractions import Fraction

from fourfold.accuracy import handover
from fourfold.inputs.decode import from_fields
from fourfold.inputs.errors import InputError
from fourfold.inputs.fields import exactly
from fourfold.inputs.model import Fields, only, to_fields
from fourfold.inputs.tabs import Tab, TabGroup
from fourfold.stats.thresholds import Stakes, Thresholds
from .inputs import DecisionInputs

_OUTER = ("test_threshold_pct", "test_treatment_threshold_pct")
_WAYS = {
    "words": ("needless_treatments", "tests_per_case"),
    "amounts": ("benefit", "harm", "test_harm"),
    "thresholds": ("treatment_threshold_pct", "tests_per_case", *_OUTER),
}
_ALL = list(dict.fromkeys(name for names in _WAYS.values() for name in names))


def _needed(inputs: DecisionInputs, *names: str) -> list[Fraction]:
    return [exactly(value) for value in inputs.needed(*names)]


def read_stakes(inputs: DecisionInputs) -> Stakes | Thresholds:
    """Give the stakes, or the thresholds themselves where the user typed the outer two."""
    given = inputs.given(_ALL)
    way = next((way for way, names in _WAYS.items() if set(given) <= set(names)), None)
    if way is None:
        raise InputError(
            given[-1],
            f"{inputs.labels(given)} cannot go together. Give the stakes "
            "in one way: in words, as benefit and harm, or as thresholds.",
        )
    if not given:
        # Blank fields do not reach this far, so the message must fit any of the three forms.
        raise InputError(None, "Say what is at stake: how benefit weighs against harm.", "missing")
    if way == "words":
        (needless,) = _needed(inputs, "needless_treatments")
        tests = inputs.tests_per_case
        test_harm = needless / exactly(tests) if tests else Fraction(0)
        return Stakes(benefit=needless, harm=Fraction(1), test_harm=test_harm)
    if way == "amounts":
        benefit, harm = _needed(inputs, "benefit", "harm")
        return Stakes(benefit=benefit, harm=harm, test_harm=exactly(inputs.test_harm or 0))
    return _from_thresholds(inputs)


def _from_thresholds(inputs: DecisionInputs) -> Stakes | Thresholds:
    typed = inputs.treatment_threshold_pct
    treatment = None if typed is None else exactly(typed) / 100
    tests = inputs.tests_per_case
    if treatment and not inputs.given(_OUTER):
        test_harm = (1 - treatment) / exactly(tests) if tests else Fraction(0)
        return Stakes(benefit=1 - treatment, harm=treatment, test_harm=test_harm)
    lower, upper = (value / 100 for value in _needed(inputs, *_OUTER))
    if lower >= upper:
        raise InputError(
            _OUTER[1], "The test-treatment threshold must be above the test threshold."
        )
    if treatment and not lower <= treatment <= upper:
        message = "The treatment threshold must lie between the other two."
        raise InputError("treatment_threshold_pct", message)
    return Thresholds(treatment, (lower, upper))


def as_threshold(inputs: DecisionInputs) -> Fields:
    """The stakes, as `post-test` takes them."""
    chance = read_stakes(inputs).treatment
    return to_fields(threshold_pct=None if chance is None else handover.percentage(float(chance)))


def _in_every_way(stakes: Stakes) -> Fields:
    benefit, harm, test_harm = stakes.benefit, stakes.harm, stakes.test_harm
    values = {
        "needless_treatments": benefit / harm,
        "tests_per_case": benefit / test_harm if test_harm else None,
        "benefit": benefit,
        "harm": harm,
        "test_harm": test_harm or None,
    }
    known = {name: float(each) for name, each in values.items() if each is not None}
    return to_fields(
        **{name: float(handover.carried(each)) for name, each in known.items()},
        treatment_threshold_pct=handover.percentage(float(stakes.treatment)),
    )


def _convert(fields: Fields) -> dict[str, Fields]:
    try:
        inputs = from_fields(DecisionInputs, only(fields, _ALL) | {"pretest_pct": ["0"]})
        stakes = read_stakes(inputs)
    except InputError:
        return {}
    # Harmless treatment has no threshold, and no number of needless treatments.
    if not isinstance(stakes, Stakes) or not stakes.harm:
        return {}
    return dict.fromkeys(_WAYS, _in_every_way(stakes))


STAKES_TABS = TabGroup(
    "How to give the stakes",
    [
        Tab("words", "In words", _WAYS["words"], optional=["tests_per_case"]),
        Tab("amounts", "Benefit and harm", _WAYS["amounts"], optional=["test_harm"]),
        Tab("thresholds", "Thresholds", _WAYS["thresholds"], optional=["tests_per_case", *_OUTER]),
    ],
    _convert,
)
