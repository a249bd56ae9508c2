"""The sheet for the patient: each result in plain words, out of 100 people."""

import math
from collections.abc import Sequence

from fourfold.accuracy.names import mention
from fourfold.document import rounding
from fourfold.document.blocks import Handout, HandoutOutcome, PeopleGroup
from fourfold.document.empty_limits import says_nothing
from fourfold.document.phrases import NEARLY_ONE, PEOPLE, capitalised, in_a_thousand, sentences
from fourfold.inputs.fields import fraction
from fourfold.stats.bayes import is_bare_certainty, posttest
from fourfold.stats.estimate import Estimate
from .inputs import PostTestInputs
from .nomogram import NomogramLine

_RESULTS = {"after_positive": "positive", "after_negative": "negative"}
_CLOSING = (
    "No test is perfect, and these numbers cannot say which of the 100 you are. Ask your clinician "
    "what they mean for you."
)


def handout(
    inputs: PostTestInputs, outcomes: Sequence[NomogramLine], ends: Sequence[float], about: str
) -> Handout:
    """`ends` are those of any range for the pre-test probability."""
    pretest = fraction(inputs.pretest_pct)
    before = f"Before the test, your chance of {inputs.the_condition} was judged to be"
    span = f" (range {' to '.join(map(rounding.given_percent, ends))})" if ends else ""
    return Handout(
        outcomes=[_outcome(inputs, each, ends) for each in outcomes],
        remarks=[
            f"{before} {_as_a_chance(pretest)}. “People like you” had that same chance.",
            _CLOSING,
        ],
        for_the_clinician=sentences(
            f"Pre-test probability {rounding.given_percent(pretest)}{span}.", about
        ),
    )


def _outcome(inputs: PostTestInputs, line: NomogramLine, ends: Sequence[float]) -> HandoutOutcome:
    result = _RESULTS.get(line.key)
    named = f"result{mention('from', inputs.test_name)}"
    who = f"Out of 100 people like you with {f'a {result} result' if result else 'these findings'}"
    answer, groups = _among_a_hundred(line.probability, who, inputs)
    return HandoutOutcome(
        key=result or "findings",
        label=f"{result} result" if result else "these findings",
        heading=f"Your {named} is {result}" if result else "What your findings mean",
        heading_among_others=f"If your {named} is {result}"
        if result
        else "What your findings mean",
        answer=answer,
        doubt=_doubt(line, ends) if groups else "",
        groups=[group for group in groups if group.size],
    )


def _among_a_hundred(
    chance: Estimate, who: str, inputs: PostTestInputs
) -> tuple[str, list[PeopleGroup]]:
    value, condition = chance.estimate, inputs.the_condition
    if inputs.pretest_pct in (0, 100):
        return "The answer was taken as certain before the test, so no result changes it.", []
    if value is None or is_bare_certainty(chance) or says_nothing(chance, "percent"):
        return "Too little is known of this test to say what this result means.", []
    if value == 0 and chance.upper is not None:
        most = math.ceil(100 * chance.upper)
        groups = [_maybe(most, f"Up to {most} may have it"), _without(100 - most, "at least ")]
        return f"{who}, up to {most} may have {condition}.", groups
    if value == 1 and chance.lower is not None:
        least = math.floor(100 * chance.lower)
        groups = [_with(least, "at least "), _maybe(100 - least, f"Up to {100 - least} may not")]
        return f"{who}, at least {least} {_have(least)} {condition}.", groups
    number = rounding.whole(100 * value)
    finer = f"It is {in_a_thousand(value)}."
    if 100 * value < NEARLY_ONE:
        groups = [_maybe(1, "Fewer than 1 has it"), _without(99, "more than ")]
        return f"{who}, fewer than 1 has {condition}. {finer}", groups
    if 100 * (1 - value) < NEARLY_ONE:
        groups = [_with(99, "more than "), _maybe(1, "Fewer than 1 does not")]
        return f"{who}, more than 99 have {condition}. {finer}", groups
    others = f"{100 - number} {_do_not(100 - number)}"
    answer = f"{who}, about {number} {_have(number)} {condition} and {others}."
    return answer, [_with(number), _without(100 - number)]


def _doubt(line: NomogramLine, ends: Sequence[float]) -> str:
    """Out of as many people as the answer's last figure, or it would read ten times off."""
    chance, value = line.probability, line.probability.estimate or 0
    among = 100 if _people(value, 100).isdigit() or value in (0, 1) else PEOPLE
    if chance.lower is None or chance.upper is None:
        of_the_study = "It is not known how far off this number may be."
    else:
        # An answer of "up to" or "at least" is a limit already.
        span = _span(chance.lower, chance.upper, among) if 0 < value < 1 else ""
        of_the_study = span and f"Studies are not exact, so the true number could be {span}."
    chances = [posttest(pretest=end, lr=line.ratio).estimate or 0 for end in ends]
    span = _span(chances[0], chances[1], among) if chances else ""
    of_the_range = span and f"Your chance before the test is not sure, and so it could be {span}."
    return sentences(of_the_study, of_the_range)


def _span(lower: float, upper: float, among: int) -> str:
    """Empty where both ends come to the same number of people."""
    low, high = _people(lower, among), _people(upper, among)
    if low == high:
        return ""
    if low.isdigit() == high.isdigit():
        return f"from {low} to {high} in {among:,}"
    return f"as low as {low} in {among:,}" if low.isdigit() else f"as high as {high} in {among:,}"


def _people(probability: float, among: int) -> str:
    if among * probability < NEARLY_ONE:
        return "fewer than 1"
    is_nearly_all = among * (1 - probability) < NEARLY_ONE
    return f"more than {among - 1}" if is_nearly_all else str(rounding.whole(among * probability))


def _as_a_chance(probability: float) -> str:
    if probability in (0, 1):
        return f"{probability * 100:.0f} in 100"
    people = _people(probability, 100)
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
