"""The result of `cost` as blocks: the best strategy, why, and what would change it."""

from fractions import Fraction
from functools import partial

from fourfold.accuracy.measure_names import measure_term
from fourfold.document.blocks import (
    Block,
    Cell,
    Fold,
    Heading,
    Link,
    Number,
    Paragraph,
    TableBlock,
    Term,
)
from fourfold.document.phrases import sentences
from fourfold.inputs.model import to_fields
from fourfold.stats.cost_effectiveness import STRATEGIES, Payoff
from . import charts, wording
from .inputs import OUTCOMES, CostInputs
from .result import CostedStrategy, CostResult


def present(inputs: CostInputs, result: CostResult) -> list[Block]:
    handover = inputs.handover_fields() | to_fields(pretest_pct=inputs.pretest_pct)
    return [
        Paragraph(result.summary, "lead"),
        *(note for note in result.notes if note.level == "warning"),
        _strategies(result),
        Paragraph(wording.ranking(result)),
        Paragraph(wording.KEY, "aside"),
        *(note for note in result.notes if note.level == "info"),
        charts.plane(inputs, result),
        _increments(inputs),
        Heading("What the testing costs"),
        Paragraph(sentences(wording.per_case(result), wording.price(inputs, result))),
        Heading("If the condition is rarer or more common"),
        charts.by_prevalence(inputs, result),
        TableBlock(
            "The best strategy by pre-test probability",
            ["Best", "From", "To"],
            [
                [
                    wording.either(each.best),
                    Number(each.lowest, "percent"),
                    Number(each.highest, "percent"),
                ]
                for each in result.by_prevalence
            ],
        ),
        *_at_limits(inputs, result),
        Link("What does a result mean?", "post-test", handover),
        Link("Wait, test or treat, leaving cost aside?", "decision", handover, draft=True),
        Fold("working", "Show the working", partial(_working, inputs), essential=True),
    ]


def _icer(strategy: CostedStrategy) -> Cell:
    if strategy.dominance:
        return "Dominated" if strategy.dominance == "strict" else "Dominated (extended)"
    return "Cheapest" if strategy.icer is None else Number(strategy.icer, "money")


def _strategies(result: CostResult) -> TableBlock:
    best = {result.best, *result.tied_with_best}
    each = [getattr(result.strategies, name) for name in STRATEGIES]
    return TableBlock(
        "What to expect, per person",
        [
            "Measure",
            *(wording.NAMES[name] + (" (best)" if name in best else "") for name in STRATEGIES),
        ],
        [
            ["Cost", *(Number(one.cost, "money") for one in each)],
            [Term("QALYs", "qaly"), *(Number(one.qaly, "qaly") for one in each)],
            [Term("ICER", "icer"), *map(_icer, each)],
            [
                Term("Net monetary benefit", "net_monetary_benefit"),
                *(Number(one.net_monetary_benefit, "money") for one in each),
            ],
        ],
        key="strategies",
    )


def _increments(inputs: CostInputs) -> TableBlock:
    gains = charts.gains(inputs, inputs.prevalence)
    return TableBlock(
        "Against treating no one, per person",
        [
            "Strategy",
            "Extra cost",
            Term("Extra QALYs", "qaly"),
            Term("Extra net benefit", "net_monetary_benefit"),
        ],
        [
            [
                wording.NAMES[name],
                Number(cost, "money"),
                Number(qaly, "qaly"),
                Number(gains[name], "money"),
            ]
            for name, (qaly, cost) in charts.increments(inputs).items()
            if name != "treat_none"
        ],
    )


def _at_limits(inputs: CostInputs, result: CostResult) -> list[Block]:
    if result.at_limits is None:
        return []
    ends = (result.at_limits.least_favourable, result.at_limits.most_favourable)
    return [
        Heading("If the test is worse or better than in the study"),
        Paragraph(wording.at_limits(inputs, result)),
        TableBlock(
            "At the limits of the test's intervals",
            ["Measure", "Worst for testing", "Best for testing"],
            [
                [
                    measure_term("sensitivity"),
                    *(Number(end.sensitivity, "percent") for end in ends),
                ],
                [
                    measure_term("specificity"),
                    *(Number(end.specificity, "percent") for end in ends),
                ],
                ["Testing's lead in net benefit", *(Number(e.advantage, "money") for e in ends)],
                ["Best strategy", *(wording.NAMES[end.best] for end in ends)],
            ],
        ),
    ]


def _working(inputs: CostInputs) -> list[Block]:
    shares = [inputs.choice.shares(name, inputs.prevalence) for name in STRATEGIES]
    labels = [*OUTCOMES.values(), "The test itself"]
    amounts = [*inputs.choice.outcomes, Payoff(inputs.choice.test_cost, Fraction(0))]
    return [
        Paragraph(
            "A strategy's cost is each outcome's cost times the share of people who have that "
            "outcome, added up. Testing adds the test's cost for everyone. QALYs are added up in "
            "the same way."
        ),
        TableBlock(
            "The share of people with each outcome",
            ["Outcome", *wording.NAMES.values()],
            [
                [label, *(Number(float(each[index]), "percent") for each in shares)]
                for index, label in enumerate(OUTCOMES.values())
            ],
        ),
        TableBlock(
            "What each outcome costs and yields",
            ["Outcome", "Cost", Term("QALYs", "qaly")],
            [
                [label, Number(float(cost), "exact"), Number(float(qaly), "exact")]
                for label, (cost, qaly) in zip(labels, amounts, strict=True)
            ],
        ),
    ]
