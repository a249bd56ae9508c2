"""The three goals that a study can have, and the tabs that move between them."""

from dataclasses import dataclass

from fourfold.document.phrases import some_quoted
from fourfold.inputs.errors import InputError
from fourfold.inputs.fields import fraction
from fourfold.inputs.tabs import Tab, TabGroup
from .inputs import SampleSizeInputs
from .result import Goal

_EXPECTED = ("sensitivity_pct", "specificity_pct")
_FIELDS: dict[Goal, tuple[str, ...]] = {
    "margin": (*_EXPECTED, "margin_pct"),
    "minimum": (*_EXPECTED, "min_sensitivity_pct", "min_specificity_pct"),
    "auc": ("auc", "auc_margin", "min_auc", "sd_ratio"),
}
_ALL = list(dict.fromkeys(name for names in _FIELDS.values() for name in names))


@dataclass(frozen=True)
class Aim:
    """What one measure's interval must do. `bound` is a margin or a minimum, given in `field`."""

    measure: str
    expected: float
    bound: float
    field: str

    @property
    def is_margin(self) -> bool:
        return self.field in {"margin_pct", "auc_margin"}


def read_goal(inputs: SampleSizeInputs) -> tuple[Goal, list[Aim]]:
    given = inputs.given(_ALL)
    goal = next((goal for goal, names in _FIELDS.items() if set(given) <= set(names)), None)
    if goal is None:
        raise InputError(
            given[-1],
            f"{some_quoted(list(map(inputs.label, given)), 10)} cannot go together. Give one "
            "goal: a margin for sensitivity and specificity, a minimum for them, or an AUC.",
        )
    if set(given) <= set(_EXPECTED):
        # Blank fields do not reach this far, so the message must fit any of the three forms.
        message = "Say what the study must achieve: a margin of error, or a minimum to exceed."
        raise InputError(None, message, "missing")
    if goal == "auc":
        return goal, [_auc_aim(inputs)]
    _check_expected(inputs)
    return goal, _margin_aims(inputs) if goal == "margin" else _minimum_aims(inputs)


def _check_expected(inputs: SampleSizeInputs) -> None:
    typed = {name: value for name in _EXPECTED if (value := getattr(inputs, name)) is not None}
    if typed and max(typed.values()) <= 1:
        name, value = next(iter(typed.items()))
        raise inputs.refusal(name, f"{value:g} means {value:g}%. Did you mean {value * 100:g}?")


def _margin_aims(inputs: SampleSizeInputs) -> list[Aim]:
    (margin,), given = inputs.needed("margin_pct"), inputs.given(_EXPECTED) or _EXPECTED[:1]
    return [
        Aim(name.removesuffix("_pct"), fraction(expected), fraction(margin), "margin_pct")
        for name, expected in zip(given, inputs.needed(*given), strict=True)
    ]


def _minimum_aims(inputs: SampleSizeInputs) -> list[Aim]:
    aims = []
    for name in _EXPECTED:
        measure, field = name.removesuffix("_pct"), f"min_{name}"
        if (minimum := getattr(inputs, field)) is not None:
            (expected,) = inputs.needed(name)
            if minimum >= expected:
                allowed = f"over 1 and under the expected {measure} of {expected:g}, in percent"
                raise inputs.refusal(field, f"enter a number {allowed}.")
            aims.append(Aim(measure, fraction(expected), fraction(minimum), field))
    return aims


def _auc_aim(inputs: SampleSizeInputs) -> Aim:
    (area,), margin, minimum = inputs.needed("auc"), inputs.auc_margin, inputs.min_auc
    if margin is not None and minimum is not None:
        raise InputError("min_auc", "Give a margin for the AUC or a minimum, but not both.")
    if minimum is not None:
        if minimum >= area:
            allowed = f"of at least 0.5 and under the expected AUC of {area:g}"
            raise inputs.refusal("min_auc", f"enter a number {allowed}.")
        return Aim("auc", area, minimum, "min_auc")
    if margin is None:
        raise InputError("auc_margin", "Enter a margin for the AUC, or a minimum.", "missing")
    return Aim("auc", area, margin, "auc_margin")


GOAL_TABS = TabGroup(
    "The study's goal",
    [
        Tab("margin", "A margin", _FIELDS["margin"]),
        Tab("minimum", "Exceed a minimum", _FIELDS["minimum"]),
        Tab("auc", "An AUC", _FIELDS["auc"], hides=["method"]),
    ],
)
