"""The sheet for the patient: each result in plain words, out of 100 people."""

import math
from collections.abc import Sequence

from fourfold.document import rounding
from fourfold.document.blocks import Handout, HandoutOutcome, PeopleGroup
from fourfold.document.empty_limits import says_nothing
from fourfold.document.phrases import capitalised, in_a_thousand, sentences
from fourfold.inputs.fields import fraction
from fourfold.stats.bayes import is_bare_certainty
from fourfold.stats.estimate import Estimate
from .inputs import PostTestInputs
from .nomogram import NomogramLine

_RESULTS = {"after_positive": "positive", "after_negative": "negative"}
_CLOSING = (
    "No test is perfect, and these numbers cannot say which of the 100 you are. Ask your clinician "
    "what they mean for you."
)
# Under this many people, rounding to a whole one would mislead.
_NEARLY_ONE = 0.95


def handout(inputs: PostTestInputs, outcomes: Sequence[NomogramLine], about: str) -> Handout:
    pretest = fraction(inputs.pretest_pct)
    before = f"Before the test, your chance of {inputs.the_condition} was judged to be"
    return Handout(
        outcomes=[_outcome(inputs, each) for each in outcomes],
        remarks=[
            f"{before} {_as_a_chance(pretest)}. “People like you” had that same chance.",
            _CLOSING,
        ],
        for_the_clinician=sentences(
            f"Pre-test probability {rounding.given_percent(pretest)}.", about
        ),
    )


def _outcome(inputs: PostTestInputs, line: NomogramLine) -> HandoutOutcome:
    result = _RESULTS.get(line.key)
    named = f"{inputs.test_name} result" if inputs.test_name else "result"
    who = f"Out of 100 people like you with {f'a {result} result' if result else 'these findings'}"
    answer, doubt, groups = _among_a_hundred(line.probability, who, inputs)
    return HandoutOutcome(
        key=result or "findings",
        label=f"{result} result" if result else "these findings",
        heading=f"Your {named} is {result}" if result else "What your findings mean",
        heading_among_others=f"If your {named} is {result}"
        if result
        else "What your findings mean",
        answer=answer,
        doubt=doubt,
        groups=[group for group in groups if group.size],
    )


def _among_a_hundred(
    chance: Estimate, who: str, inputs: PostTestInputs
) -> tuple[str, str, list[PeopleGroup]]:
    value, condition = chance.estimate, inputs.the_condition
    if inputs.pretest_pct in (0, 100):
        return "The answer was taken as certain before the test, so no result changes it.", "", []
    if value is None or is_bare_certainty(chance) or says_nothing(chance, "percent"):
        return "Too little is known of this test to say what this result means.", "", []
    if value == 0 and chance.upper is not None:
        most = math.ceil(100 * chance.upper)
        groups = [_maybe(most, f"Up to {most} may have it"), _without(100 - most, "at least ")]
        return f"{who}, up to {most} may have {condition}.", "", groups
    if value == 1 and chance.lower is not None:
        least = math.floor(100 * chance.lower)
        groups = [_with(least, "at least "), _maybe(100 - least, f"Up to {100 - least} may not")]
        return f"{who}, at least {least} {_have(least)} {condition}.", "", groups
    number, doubt = rounding.whole(100 * value), _doubt(chance)
    if 100 * value < _NEARLY_ONE:
        groups = [_maybe(1, "Fewer than 1 has it"), _without(99, "more than ")]
        return f"{who}, fewer than 1 has {condition} ({in_a_thousand(value)}).", doubt, groups
    if 100 * (1 - value) < _NEARLY_ONE:
        groups = [_with(99, "more than "), _maybe(1, "Fewer than 1 does not")]
        return f"{who}, more than 99 have {condition} ({in_a_thousand(value)}).", doubt, groups
    others = f"{100 - number} {_do_not(100 - number)}"
    answer = f"{who}, about {number} {_have(number)} {condition} and {others}."
    return answer, doubt, [_with(number), _without(100 - number)]


def _doubt(chance: Estimate) -> str:
    if chance.lower is None or chance.upper is None:
        return "It is not known how far off this number may be."
    low, high = _people(chance.lower), _people(chance.upper)
    if low == high:
        return ""
    return f"Studies are not exact, so the true number could be from {low} to {high}."


def _people(probability: float) -> str:
    if 100 * probability < _NEARLY_ONE:
        return "fewer than 1"
    is_nearly_all = 100 * (1 - probability) < _NEARLY_ONE
    return "more than 99" if is_nearly_all else str(rounding.whole(100 * probability))


def _as_a_chance(probability: float) -> str:
    if probability in (0, 1):
        return f"{probability * 100:.0f} in 100"
    people = _people(probability)
    return f"about {people} in 100" if people.isdigit() else in_a_thousand(probability)


def _have(number: int) -> str:
    return "has" if number == 1 else "have"


def _do_not(number: int) -> str:
    return "does not" if number == 1 else "do not"


def _with(size: int, qualifier: str = "") -> PeopleGroup:
    return PeopleGroup(size, "with", capitalised(f"{qualifier}{size} {_have(size)} it"))


def _without(size: int, qualifier: str = "") -> PeopleGroup:
    return PeopleGroup(size, "without", capitalised(f"{qualifier}{size} {_do_not(size)} have it"))


def _maybe(size: int, label: str) -> PeopleGroup:
    return PeopleGroup(size, "maybe", label)
