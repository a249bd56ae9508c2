"""The markers' cut-offs, as rules for `study`."""

from collections.abc import Mapping, Sequence

from fourfold.datasets.spelling import spelled
from fourfold.document.blocks import Link
from fourfold.inputs.model import Fields, to_fields
from fourfold.tables.rules import readable_rules
from .inputs import RocInputs
from .markers import Marker, Rule
from .result import Working


def own_cutoffs(inputs: RocInputs) -> Mapping[str, Fields]:
    """Whatever is set beside a ROC curve is taken as chosen from it, until the user says not."""
    rules = readable_rules(inputs.positive_when, inputs.dataset)
    fields = to_fields(
        positive_when=inputs.positive_when,
        chosen_from_data=[rule.column for rule in rules if rule.operator != "="],
        order=inputs.order,
    )
    return {"study": fields} if rules else {}


def study_links(inputs: RocInputs, working: Sequence[Working]) -> list[Link]:
    """The user's own cut-offs, or where there are none, the best."""
    own = [each for each in working if each.chosen]
    shown = [(each.marker, each.shown) for each in own or working if each.shown]
    rules = [_as_a_rule(marker, rule) for marker, rule in shown]
    fields = to_fields(
        positive_when=rules,
        chosen_from_data=[marker.name for marker, _ in shown if not marker.is_yes_no],
        order=inputs.order,
    )
    text = f"Use {'your' if own else 'the best'} cut-off{'s' if len(rules) > 1 else ''} in a study"
    return [Link(text, "study", fields, with_sheet=True)] if rules else []


def _as_a_rule(marker: Marker, rule: Rule) -> str:
    value = rule.cutoff if isinstance(rule.cutoff, str) else spelled(rule.cutoff)
    # One of two words is ticked there, and needs no order.
    is_a_label = marker.is_graded and len(marker.words) == 2 and rule.index == 1
    operator = "=" if is_a_label and rule.operator.endswith("=") else rule.operator
    return f"{marker.name} {operator} {value}"
