"""What the labels of a truth column mean: which are obvious, and which the user must settle."""

import re
from dataclasses import dataclass
from typing import Literal

from fourfold.datasets.column import Column
from fourfold.datasets.labels import label_key
from fourfold.datasets.spelling import folded
from fourfold.document.phrases import some_quoted
from fourfold.inputs.errors import InputError, quoted

Role = Literal["positive", "negative", "exclude"]
_POSITIVE = re.compile(
    r"1|\+|\+ve|y|yes|true|pos|positive|cases?|diseased?|present|detected|reactive|abnormal"
    r"|malignant|cancer|sick|ill|affected|infected|event|ja|oui|s[ií]|positi(v|vo|f|ef)"
)
_NEGATIVE = re.compile(
    r"0|-|-ve|n|no|false|neg|negative|controls?|healthy|absent|normal|benign|well|unaffected"
    r"|uninfected|nein|non|negati(v|vo|f|ef)|négatif"
    r"|(no|non|not)[ _-]?(cases?|diseased?|detected|reactive|cancer|event|infected|malignant)"
)
_NO_READING = re.compile(
    r"unknown|unk|missing|pending|refused|nd|n/d|\?"
    r"|not (done|read|performed|tested|available|assessed|recorded|known)"
)
_UNCLEAR = re.compile(
    r"indet\w*|equivocal|inconclusive|invalid|unclear|uncertain|doubtful|borderline|error|fail\w*"
    r"|un(interpretable|readable|satisfactory|determined)|inadequate|insufficient|qns|ha?emolysed"
    r"|(non|not)[ -]?(diagnostic|evaluable|assessable)|gr[ae]y( zone)?"
)


def means_no_reading(label: str) -> bool:
    return _NO_READING.fullmatch(folded(label)) is not None


def means_no_clear_result(label: str) -> bool:
    return means_no_reading(label) or _UNCLEAR.fullmatch(folded(label)) is not None


def obvious_role(label: str) -> Literal["positive", "negative"] | None:
    key = label_key(label)
    text = key if isinstance(key, str) else f"{key.normalize():f}"
    if _POSITIVE.fullmatch(text):
        return "positive"
    return "negative" if _NEGATIVE.fullmatch(text) else None


@dataclass(frozen=True)
class LabelRole:
    name: str
    count: int
    role: Role | None


def completed_roles(names: list[str], given: list[Role | None]) -> list[Role | None]:
    """Fill in what is obvious, or what is the only choice left. Never both for a third label."""
    roles = list(given)
    obvious = [obvious_role(name) for name in names]
    keys = [label_key(name) for name, role in zip(names, given, strict=True) if role != "exclude"]
    if 1 in keys and 0 not in keys and any(not isinstance(key, str) and key > 1 for key in keys):
        # Where the codes are 1 and 2, either may be the condition.
        obvious = [None] * len(names)
    if any(
        {one, other} == {"positive", "negative"} for one, other in zip(given, obvious, strict=True)
    ):
        obvious = [None] * len(names)
    sides: tuple[Role, Role] = ("positive", "negative")
    for side in sides:
        codes = [code for code, role in enumerate(obvious) if role == side and not roles[code]]
        if side not in roles and len(codes) == 1:
            roles[codes[0]] = side
    if roles.count(None) == 1:
        if "positive" in roles and "negative" not in roles:
            roles[roles.index(None)] = "negative"
        elif "negative" in given and "positive" not in roles:
            roles[roles.index(None)] = "positive"
    return roles


def check_roles(column: Column, roles: list[LabelRole]) -> None:
    name = quoted(column.name)
    kept = [each.name for each in roles if each.role != "exclude"]
    if len(kept) < 2:
        has = f"only {quoted(kept[0])}" if kept else "no label to use"
        raise InputError(
            "truth", f"{name} has {has}. People with and without the condition are both needed."
        )
    present = {each.role for each in roles}
    unassigned = [each.name for each in roles if each.role is None]
    if unassigned and "positive" not in present:
        raise InputError(
            "positive",
            f"Say which label in {name} means that the condition is present: "
            f"{some_quoted(unassigned, last='or')}.",
            "missing",
        )
    if unassigned:
        raise InputError(
            "negative",
            f"{name} also has {some_quoted(unassigned)}. Say whether to count "
            f"{'it' if len(unassigned) == 1 else 'each'} as positive or negative, or leave it out.",
            "missing",
        )
    for side in ("positive", "negative"):
        if side not in present:
            raise InputError(
                side,
                f"No label in {name} is {side}. People with and without the condition are both "
                "needed.",
            )
