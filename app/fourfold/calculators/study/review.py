"""The choices that the form offers for the table that was read."""

from dataclasses import dataclass, field, replace
from itertools import chain, repeat

from fourfold.datasets.column import Column
from fourfold.inputs.errors import InputError
from fourfold.inputs.model import Fields
from fourfold.tables.grades import MOST_GRADES, known_order, order_text
from fourfold.tables.patient_rows import TruthReview, column_name, lost_columns, review_truth
from fourfold.tables.scale import is_graded
from fourfold.tables.subgroups import group_options
from .cards import Card, CardSide, as_rules, cards_in, first_card
from .inputs import MOST_TESTS, StudyInputs
from .reading import read_test
from .rules import as_labelled, planned_tests, result_column
from .suggestion import suggested_cards

# A cut-off among other numbers is typed, and not picked from a menu.
_SCORES = [str(score) for score in range(11)]


@dataclass(frozen=True, kw_only=True)
class CardView:
    """`counts` has the rows of each label, where there are few. `grades` are a cut-off's menu.

    `order` is the text of a worded column's box. One that `repeats` an earlier card's column has
    no rule for negative of its own.
    """

    card: Card
    counts: dict[str, int] = field(default_factory=dict)
    grades: list[str] = field(default_factory=list)
    order: str = ""
    needs_order: bool = False
    repeats: bool = False

    def ticks(self, side: CardSide) -> list[str]:
        """The labels on offer, with any that are ticked and that no row has."""
        return [*dict.fromkeys([*self.counts, *side.ticks])]


@dataclass(frozen=True)
class StudyReview:
    truth: TruthReview
    group: str | None
    group_options: list[str]
    cluster: str | None
    cluster_options: list[str]
    inputs: StudyInputs = field(repr=False)

    def cards(self, fields: Fields) -> list[CardView]:
        inputs = self.inputs
        cards = cards_in(fields, inputs.dataset)
        if "test_column" not in fields and "positive_when" not in fields:
            cards = suggested_cards(inputs, self.truth.column or "")
        views: list[CardView] = []
        for card, typed in zip(cards, chain(fields.get("order", []), repeat("")), strict=False):
            earlier = [view.card.column for view in views if view.card.is_used]
            views.append(_view(inputs, card, typed, repeats=card.column in earlier))
        return views

    def addable(self, cards: list[CardView]) -> list[str]:
        """A column of numbers can be a test twice, at two cut-offs."""
        taken = {view.card.column for view in cards if not view.card.has_cutoff or view.order}
        return [
            column.name
            for column in self.inputs.dataset.columns
            if column.name not in {*taken, self.truth.column}
            and not column.looks_like_identifier
            and (column.kind == "numbers" or column.hides_numbers or column.few_labels(MOST_GRADES))
            and sum(view.card.is_used for view in cards) < MOST_TESTS
        ]

    def faulty(self, cards: list[CardView], field: str) -> CardView | None:
        """The card that a message about `field` belongs beside."""
        for view in (view for view in cards if view.card.is_used):
            alone = self.inputs.model_copy(update=as_rules([view.card]))
            try:
                for plan in planned_tests(alone, self.truth.column or ""):
                    read_test(alone, plan)
            except InputError as error:
                if error.problems[0].field == field:
                    return view
        return None


def _view(inputs: StudyInputs, card: Card, typed_order: str, *, repeats: bool) -> CardView:
    if card.column not in inputs.dataset.names:
        return CardView(card=card, order=typed_order, repeats=repeats)
    column = result_column(inputs, card.column)
    card = card if card.positive.operator else first_card(column)
    if not column.few_labels(MOST_GRADES):
        return CardView(card=card, repeats=repeats)
    labels = column.labels(field="positive_when")
    signs = {card.positive.operator, card.negative.operator} - {"", "="}
    try:
        is_worded, grades = is_graded(column, inputs.order), known_order(inputs.order, column)
    except InputError:
        is_worded, grades = True, None
    counts = dict(zip(labels.names, labels.counts, strict=True))
    in_order = grades or labels.names
    needs_order = is_worded and bool(signs)
    return CardView(
        card=_as_labelled(card, column),
        counts={label: counts[label] for label in in_order},
        grades=in_order if is_worded else _scores(labels.names),
        order=order_text(inputs.order, column, typed_order) if needs_order else typed_order,
        needs_order=needs_order,
        repeats=repeats,
    )


def _scores(labels: list[str]) -> list[str]:
    """Every step of a short scale of whole numbers, or else nothing."""
    if not all(label in _SCORES for label in labels):
        return []
    return _SCORES[int(labels[0]) : int(labels[-1]) + 1]


def _as_labelled(card: Card, column: Column) -> Card:
    def spelled(side: CardSide) -> CardSide:
        ticks = tuple(as_labelled(column, tick) for tick in side.ticks)
        is_a_grade = column.kind == "words"
        value = as_labelled(column, side.value) if is_a_grade else side.value
        return replace(side, value=value, ticks=ticks)

    return replace(card, positive=spelled(card.positive), negative=spelled(card.negative))


def review(inputs: StudyInputs) -> StudyReview:
    dataset, lost = inputs.dataset, lost_columns(inputs)
    truth = review_truth(inputs, lost)
    return StudyReview(
        truth=truth,
        group=column_name(dataset, inputs.group, lost),
        group_options=group_options(dataset, truth.column),
        cluster=column_name(dataset, inputs.cluster, lost),
        cluster_options=[name for name in dataset.names if name != truth.column],
        inputs=inputs,
    )
