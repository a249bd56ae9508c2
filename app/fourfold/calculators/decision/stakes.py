"""The three ways of saying what is at stake, and the tabs that move between them."""

from fractions import Fraction
from functools import partial

from fourfold.accuracy import handover
from fourfold.calculator import Edit, Edited
from fourfold.document.phrases import listed
from fourfold.inputs.decode import from_fields
from fourfold.inputs.errors import InputError
from fourfold.inputs.fields import exactly
from fourfold.inputs.model import Fields, as_tab, only, to_fields, without
from fourfold.stats.thresholds import Stakes, Thresholds
from .inputs import DecisionInputs

_WAYS = {
    "words": ("needless_treatments", "tests_per_case"),
    "amounts": ("benefit", "harm", "test_harm"),
    "thresholds": ("treatment_threshold_pct", "test_threshold_pct", "test_treatment_threshold_pct"),
}
_ALL = [name for names in _WAYS.values() for name in names]


def _needed(inputs: DecisionInputs, *names: str) -> list[Fraction]:
    return [exactly(value) for value in inputs.needed(*names)]


def read_stakes(inputs: DecisionInputs) -> Stakes | Thresholds:
    """Give the stakes, or the thresholds themselves where the user typed the outer two."""
    given = inputs.given(_ALL)
    way = next((way for way, names in _WAYS.items() if set(given) <= set(names)), None)
    if way is None:
        raise InputError(
            given[-1],
            f"{listed(given)} cannot go together. Give the stakes in one way: in words, as benefit "
            "and harm, or as thresholds.",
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
    outer = _WAYS["thresholds"][1:]
    if treatment and not inputs.given(outer):
        return Stakes(benefit=1 - treatment, harm=treatment)
    lower, upper = (value / 100 for value in _needed(inputs, *outer))
    if lower >= upper:
        raise InputError(outer[1], "The test-treatment threshold must be above the test threshold.")
    if treatment and not lower <= treatment <= upper:
        message = "The treatment threshold must lie between the other two."
        raise InputError("treatment_threshold_pct", message)
    return Thresholds(treatment, (lower, upper))


def _in_every_way(stakes: Stakes) -> Fields:
    benefit, harm, test_harm = stakes.benefit, stakes.harm, stakes.test_harm
    values = {
        "needless_treatments": benefit / harm if harm else None,
        "tests_per_case": benefit / test_harm if test_harm else None,
        "benefit": benefit,
        "harm": harm,
        "test_harm": test_harm or None,
        "treatment_threshold_pct": 100 * harm / (harm + benefit),
    }
    known = {name: float(each) for name, each in values.items() if each is not None}
    return to_fields(**{name: float(handover.carried(each)) for name, each in known.items()})


def _change_way(way: str, fields: Fields) -> Edited:
    typed = only(fields, _ALL)
    if typed and set(typed) <= set(_WAYS[way]):
        return Edited(fields)
    try:
        stakes = read_stakes(from_fields(DecisionInputs, typed | {"pretest_pct": ["0"]}))
    except InputError:
        stakes = None
    carried, message = Fields(), ""
    if isinstance(stakes, Stakes):
        carried = _in_every_way(stakes)
        if way == "thresholds" and stakes.test_harm:
            message = "A treatment threshold alone treats the test as harmless."
    return Edited(without(fields, _ALL) | as_tab(carried, _WAYS[way]), message)


STAKES_EDITS: dict[str, Edit] = {way: partial(_change_way, way) for way in _WAYS}
