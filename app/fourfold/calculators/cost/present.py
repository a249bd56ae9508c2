"""The result of `cost` as blocks: the best strategy, why, and what would change it."""

from fractions import Fraction
from functools import partial

from fourfold.accuracy.measure_names import measure_term
from fourfold.document.blocks import (
    Block,
    Cell,
    Fold,
    Link,
    Number,
    Paragraph,
    TableBlock,
    Term,
    tucked_away,
)
from fourfold.document.first_screen import first_screen
from fourfold.document.phrases import interval_label, listed, sentences
from fourfold.inputs.model import to_fields
from fourfold.stats.cost_effectiveness import STRATEGIES, Payoff
from . import charts, wording
from .inputs import OUTCOMES, CostInputs
from .result import CostedStrategy, CostResult


def present(inputs: CostInputs, result: CostResult) -> list[Block]:
    handover = inputs.handover_fields() | to_fields(pretest_pct=inputs.pretest_pct)
    why: list[Block] = [
        Paragraph(wording.ranking(result)),
        Paragraph(wording.KEY, "aside"),
        charts.plane(inputs, result),
        _increments(inputs),
    ]
    price = Paragraph(sentences(wording.per_case(result), wording.price(inputs, result)))
    by_prevalence: list[Block] = [charts.by_prevalence(inputs, result), _best_by_prevalence(result)]
    return first_screen(
        result.summary,
        {
            "Best value": listed(
                [wording.DOING[each] for each in (result.best, *result.tied_with_best)], "or"
            )
        },
        result.notes,
        [_strategies(inputs, result)],
        links=[
            Link("What does a result mean?", "post-test", handover),
            Link("Wait, test or treat, leaving cost aside?", "decision", handover, draft=True),
        ],
        folds=[
            *tucked_away("plane", "Cost against benefit", why),
            *tucked_away("price", "What the testing costs", [price]),
            *tucked_away("prevalence", "If the condition is rarer or commoner", by_prevalence),
            *tucked_away("limits", "If the test is worse or better", _at_limits(inputs, result)),
            Fold("working", "Working", partial(_working, inputs), essential=True),
        ],
        standing=["model_assumed"],
    )


def _best_by_prevalence(result: CostResult) -> TableBlock:
    return TableBlock(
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
    )


def _icer(strategy: CostedStrategy) -> Cell:
    if strategy.dominance:
        return "Dominated" if strategy.dominance == "strict" else "Dominated (extended)"
    return "Cheapest" if strategy.icer is None else Number(strategy.icer, "money")


def _strategies(inputs: CostInputs, result: CostResult) -> TableBlock:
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
        footnote=wording.setting(inputs),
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
        footnote=wording.setting(inputs),
    )


def _at_limits(inputs: CostInputs, result: CostResult) -> list[Block]:
    if result.at_limits is None:
        return []
    ends = (result.at_limits.least_favourable, result.at_limits.most_favourable)
    return [
        Paragraph(wording.at_limits(inputs, result)),
        TableBlock(
            f"At the limits of the test's {interval_label(inputs.level)}s",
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
