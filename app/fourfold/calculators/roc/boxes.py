"""The form's box for each marker's cut-off: from its text to rules, and from a rule to its text."""

import re
from collections.abc import Sequence

from fourfold.datasets.spelling import spelled
from fourfold.inputs.model import Fields, without
from fourfold.tables.rules import ColumnRule, split_operator, without_column
from .inputs import BOX_MARKER, RocInputs
from .markers import operator_for

# Every spelling that Pydantic reads as false.
_FALSE = {"false", "f", "no", "n", "off", "0"}
# One box holds alternatives as `= medium or = high`.
_OR = " or "
_BETWEEN_ALTERNATIVES = re.compile(f"{_OR}(?==)")


def typed_boxes(fields: Fields) -> dict[str, str]:
    """Each box's text by its marker. They are paired by position."""
    return dict(zip(fields.get(BOX_MARKER, []), fields.get("positive_when", []), strict=False))


def from_form(fields: Fields) -> Fields:
    if BOX_MARKER not in fields:
        return fields
    names, texts = fields[BOX_MARKER], fields.get("positive_when", [])
    ticked, lower = set(fields.get("marker", names)), set(fields.get("lower", []))
    inclusive = not any(text.lower() in _FALSE for text in fields.get("inclusive", []))
    rules = [
        rule
        for name, text in zip(names, texts, strict=False)
        if name in ticked
        for rule in rules_in(text, name, operator_for(name in lower, inclusive))
    ]
    # Any text beyond the last box is a whole rule, added by a link or a program.
    return without(fields, [BOX_MARKER]) | {"positive_when": [*rules, *texts[len(names) :]]}


def rules_in(text: str, marker: str, usual: str) -> list[str]:
    """A box only ever speaks of its own marker, whatever column its text may name."""
    if not text.strip():
        return []
    rest = without_column(text, marker).strip()
    operator, _ = split_operator(rest)
    if not operator:
        return [f"{marker} {usual} {rest}"]
    parts = _BETWEEN_ALTERNATIVES.split(rest) if operator == "=" else [rest]
    return [f"{marker} {part}" for part in parts]


def box_text(marker: str, operator: str, value: float | str, usual: str) -> str:
    """Bare where that gives the same rule. A bare <0.01 would be read as `< 0.01`."""
    text = value if isinstance(value, str) else spelled(value)
    reads_back = rules_in(text, marker, usual) == [f"{marker} {operator} {text}"]
    return text if reads_back else f"{operator} {text}"


def text_of_rules(rules: Sequence[ColumnRule], usual: str) -> str:
    return _OR.join(box_text(r.column, r.operator, r.value, usual) for r in rules)


def usual_operator(inputs: RocInputs, marker: str) -> str:
    """What a bare value gets. It follows the tick, not a direction that a rule has set."""
    return operator_for(marker in inputs.lower_columns, inputs.inclusive)
