"""The form's card for each test: from its menus to rules, and from rules to its menus."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from fourfold.datasets.column import Column
from fourfold.datasets.dataset import Dataset
from fourfold.inputs.errors import quoted
from fourfold.inputs.model import Edited, Fields, text_of, without
from fourfold.tables.grades import MOST_GRADES
from fourfold.tables.label_roles import means_no_clear_result, obvious_role
from fourfold.tables.rules import ColumnRule, as_typed, by_test
from .inputs import CARD_BOXES, RULE_FIELDS

SIDES = ("positive", "negative")


@dataclass(frozen=True)
class CardSide:
    """The rule for one result. `=` goes with `ticks`, and a sign with `value`.

    The other of the two is kept, in case the user changes back. No operator is no rule.
    """

    operator: str = ""
    value: str = ""
    ticks: tuple[str, ...] = ()

    @classmethod
    def of(cls, rules: Sequence[ColumnRule]) -> "CardSide":
        if not rules:
            return cls()
        if rules[0].operator == "=":
            return cls("=", ticks=tuple(rule.value for rule in rules if rule.value))
        return cls(rules[0].operator, rules[0].value)

    def rules(self, column: str) -> list[str]:
        values = self.ticks or [""] if self.operator == "=" else [self.value]
        return [f"{column} {self.operator} {value}" for value in values] if self.operator else []


@dataclass(frozen=True)
class Card:
    """One that was only just added has no rule for positive."""

    column: str
    positive: CardSide = CardSide()
    negative: CardSide = CardSide()
    is_ticked: bool = True
    # It waits out of sight, in case the truth column was chosen by mistake.
    is_the_truth: bool = False
    name: str = ""
    is_from_data: bool = False

    @property
    def is_used(self) -> bool:
        return self.is_ticked and not self.is_the_truth

    @property
    def has_cutoff(self) -> bool:
        return self.positive.operator not in ("", "=")


def first_card(column: Column) -> Card:
    """Numbers get a cut-off. Labels are ticked only where they say what they mean."""
    labels = column.few_labels(MOST_GRADES) or []
    if not labels or (column.is_all_numbers() and len(labels) > 2):
        return Card(column.name, CardSide(">="))
    positive, negative = (
        tuple(label for label in labels if obvious_role(label) == side) for side in SIDES
    )
    others = [label for label in labels if label not in (*positive, *negative)]
    if not (positive and negative and all(map(means_no_clear_result, others))):
        return Card(column.name, CardSide("="))
    grey = CardSide("=", ticks=negative) if others else CardSide()
    return Card(column.name, CardSide("=", ticks=positive), grey)


def typed_cards(fields: Fields) -> list[Card]:
    """A card's boxes are paired by position. The last `test_column` is the menu that adds one."""

    def box(name: str, at: int) -> str:
        return "".join(fields.get(name, [])[at : at + 1])

    def side(name: str, at: int, column: str) -> CardSide:
        start = f"{column} = "
        rules = fields.get(f"{name}_when", [])
        ticks = dict.fromkeys(rule.removeprefix(start) for rule in rules if rule.startswith(start))
        return CardSide(box(f"{name}_operator", at), box(f"{name}_value", at), tuple(ticks))

    return [
        Card(
            column,
            side("positive", at, column),
            side("negative", at, column),
            is_ticked=str(at + 1) in fields.get("test_used", [])
            or not box("positive_operator", at),
            is_the_truth=column == text_of(fields, "truth"),
            name=box("test_name", at),
            is_from_data=column in fields.get("chosen_from_data", []),
        )
        for at, column in enumerate(fields.get("test_column", []))
        if column
    ]


def as_rules(cards: Iterable[Card]) -> Fields:
    """A card without a rule yet gives its bare column, for `suggest` to complete."""
    distinct: dict[tuple[str, ...], Card] = {}
    for card in cards:
        if card.is_used:
            distinct.setdefault((card.column, *card.positive.rules(card.column)), card)
    used = list(distinct.values())
    # A column has one rule for negative, which is its first card's.
    firsts = {card.column: card for card in reversed(used)}.values()
    names = [card.name.strip() or card.column for card in used]
    return {
        "positive_when": [
            rule for card in used for rule in card.positive.rules(card.column) or [card.column]
        ],
        "negative_when": [
            rule for card in reversed(firsts) for rule in card.negative.rules(card.column)
        ],
        "test_name": names if any(card.name.strip() for card in used) else [],
        "chosen_from_data": [
            *dict.fromkeys(card.column for card in used if card.is_from_data and card.has_cutoff)
        ],
    }


def from_form(fields: Fields) -> Fields:
    if "test_column" not in fields:
        return fields
    return without(fields, CARD_BOXES) | as_rules(typed_cards(fields))


def cards_of_rules(fields: Fields, dataset: Dataset) -> list[Card]:
    """For whole rules, as saved inputs have them."""
    positives, negatives = (
        by_test(as_typed(text, dataset) for text in fields.get(f"{side}_when", []) if text.strip())
        for side in SIDES
    )
    greys = {rules[0].column: CardSide.of(rules) for rules in negatives}
    tested = {rules[0].column for rules in positives}
    positives += [[ColumnRule(column, "=", "")] for column in greys if column not in tested]
    names = [*fields.get("test_name", []), *[""] * len(positives)]
    return [
        Card(
            column,
            CardSide.of(rules),
            greys.get(column, CardSide()),
            name="" if name == column else name,
            is_from_data=column in fields.get("chosen_from_data", []),
        )
        for rules, name in zip(positives, names, strict=False)
        for column in [rules[0].column]
    ]


def cards_in(fields: Fields, dataset: Dataset) -> list[Card]:
    return typed_cards(fields) if "test_column" in fields else cards_of_rules(fields, dataset)


def _as_boxes(cards: Sequence[Card]) -> Fields:
    boxes = {
        "test_column": [card.column for card in cards],
        "test_used": [str(number) for number, card in enumerate(cards, 1) if card.is_ticked],
        "test_name": [card.name for card in cards],
        "chosen_from_data": [card.column for card in cards if card.is_from_data],
    }
    for name in SIDES:
        sides: list[tuple[str, CardSide]] = [(card.column, getattr(card, name)) for card in cards]
        boxes[f"{name}_operator"] = [side.operator for _, side in sides]
        boxes[f"{name}_value"] = [side.value for _, side in sides]
        boxes[f"{name}_when"] = [
            f"{column} = {tick}" for column, side in sides for tick in side.ticks
        ]
    return boxes


def receive(fields: Fields, given: Fields, dataset: Dataset) -> Edited:
    """Cut-offs from another calculator go into their columns' cards, and the others stay."""
    cards, changed = cards_in(fields, dataset), []
    for new in cards_of_rules(given, dataset):
        at = next((at for at, card in enumerate(cards) if card.column == new.column), None)
        if at is None:
            cards.append(new)
            continue
        old = cards[at]
        before, after = (card.positive.rules(card.column) for card in (old, new))
        if before == after:
            cards[at] = replace(old, is_ticked=True)
            continue
        changed.append(
            f"{' or '.join(map(quoted, before))} is now {' or '.join(map(quoted, after))}."
        )
        # Any grey zone stays, and so does a name that does not quote the old cut-off.
        is_outdated = bool(old.positive.value) and old.positive.value in old.name
        cards[at] = replace(new, negative=old.negative, name="" if is_outdated else old.name)
    orders = [*fields.get("order", []), *given.get("order", [])]
    boxes = _as_boxes(cards) | {"order": orders}
    return Edited(without(fields, (*RULE_FIELDS, *CARD_BOXES)) | boxes, " ".join(changed))
