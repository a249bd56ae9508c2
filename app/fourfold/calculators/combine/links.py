"""The links that take the tests, as one, to a patient."""

from fourfold.accuracy import handover
from fourfold.accuracy.link_cautions import link_cautions, warnings_from
from fourfold.accuracy.names import qualified
from fourfold.document.blocks import Block, Link
from fourfold.document.phrases import some
from fourfold.inputs.model import to_fields
from fourfold.stats.combined import CombiningRule
from . import wording
from .inputs import RULES, CombineInputs
from .result import CombinedTest, CombineResult

_MOST_NAMED = 3


def links(inputs: CombineInputs, result: CombineResult) -> list[Block]:
    return [block for rule in RULES for block in _for_rule(inputs, result, rule)]


def _for_rule(inputs: CombineInputs, result: CombineResult, rule: CombiningRule) -> list[Block]:
    accuracy, label = inputs.combinations[rule].independent, wording.RULE_NAMES[rule]
    if not (test := handover.as_a_test(accuracy.sensitivity, accuracy.specificity)):
        return [handover.too_extreme(f"{label}, the combined test")]
    combined: CombinedTest = getattr(result, rule)
    limited = handover.with_limits(combined.sensitivity, combined.specificity)
    fields = limited if len(limited) > len(test) else test
    fields |= handover.level_of(fields, inputs.confidence)
    fields |= to_fields(test_name=_name(inputs, result, rule))
    fields |= inputs.fields_of("condition_name", "pretest_pct", "confidence")
    cautions = link_cautions(
        _independence(combined) if result.test_count > 1 else "",
        *(note.message for note in result.notes if note.code == "repeats_independent"),
        *warnings_from("the table of tests", result.notes),
    )
    return [
        Link(f"{label}: {question}", target, fields, draft=draft, cautions=cautions)
        for question, target, draft in [
            ("what does a result mean?", "post-test", inputs.pretest is None),
            ("wait, test or treat?", "decision", True),
        ]
    ]


def _name(inputs: CombineInputs, result: CombineResult, rule: CombiningRule) -> str | None:
    if result.test_count == 1:
        name: str | None = inputs.rows()[0]["test"]
        return name
    names = [
        step.test if step.times == 1 else f"{step.test} ({step.times:,} times)"
        for step in result.steps
    ]
    return qualified(some(names, _MOST_NAMED), wording.RULE_NAMES[rule].lower())


def _independence(test: CombinedTest) -> str:
    ranges = test.dependence
    return (
        "The combined sensitivity and specificity assume that the tests err independently. "
        f"Dependence between them allows a sensitivity of {wording.span(ranges.sensitivity)} and "
        f"a specificity of {wording.span(ranges.specificity)}."
    )
