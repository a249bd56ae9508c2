"""The calculators for one patient, through their public fields, against brute force."""

from collections.abc import Iterator
from itertools import product
from math import prod
from random import Random
from typing import Any

from findings import Agreement
from fourfold.content.prose import run

CASES = 200
ABOUT = f"There are {CASES} seeded inputs for each. No R package is an oracle for these."


def _answer(name: str, /, **fields: object) -> dict[str, Any]:
    return run(name, **fields).model_dump(mode="json")


def _csv(header: str, rows: list[tuple[object, ...]]) -> str:
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


def agreements() -> Iterator[Agreement]:
    for method, oracle, one_case in [
        ("`decision`: three thresholds", "Where expected utilities cross", _thresholds),
        ("`combine`: series and parallel", "Every pattern of results", _combined),
        ("`cost`: costs, QALYs, net benefit", "The decision tree, summed", _costs),
        ("`network`: up to 8 nodes", "The joint distribution", _network),
    ]:
        check, random = Agreement(method, oracle, 1e-9, relative=True), Random(1)
        for case in range(CASES):
            check.add(case, *one_case(random))
        yield check


Compared = tuple[list[float | None], list[float]]


def _thresholds(random: Random) -> Compared:
    se, sp = random.randint(70, 99), random.randint(70, 99)
    benefit, harm, risk = random.randint(20, 200), random.randint(20, 200), random.randint(0, 3)
    stakes = {"benefit": benefit, "harm": harm, "test_harm": risk}
    found = _answer("decision", sensitivity_pct=se, specificity_pct=sp, pretest_pct=30, **stakes)
    # Each action's utility without the condition, and with it.
    wait, treat = (0, 0), (-harm, benefit)
    test = (-harm * (100 - sp) / 100 - risk, benefit * se / 100 - risk)
    crossings = [
        (one[0] - other[0]) / (one[0] - other[0] - one[1] + other[1])
        for one, other in [(wait, treat), (wait, test), (test, treat)]
    ]
    names = "treatment_threshold", "test_threshold", "test_treatment_threshold"
    return [found[name] for name in names], crossings


def _combined(random: Random) -> Compared:
    tests = [(random.randint(50, 99), random.randint(50, 99)) for _ in range(random.randint(2, 6))]
    found = _answer("combine", data=_csv("sensitivity_pct,specificity_pct", tests), pretest_pct=20)
    ours, theirs = [], []
    for name, rule in [("serial", all), ("parallel", any)]:
        positive, negative = [0.0, 0.0], [0.0, 0.0]
        for results, ill in product(product((False, True), repeat=len(tests)), (0, 1)):
            rates = [se / 100 if ill else 1 - sp / 100 for se, sp in tests]
            chance = prod(p if seen else 1 - p for p, seen in zip(rates, results, strict=True))
            (positive if rule(results) else negative)[ill] += chance * (0.2 if ill else 0.8)
        measures = "sensitivity", "specificity", "ppv", "npv"
        ours += [found[name][measure]["estimate"] for measure in measures]
        theirs += [positive[1] / 0.2, negative[0] / 0.8]
        theirs += [positive[1] / sum(positive), negative[0] / sum(negative)]
    return ours, theirs


def _costs(random: Random) -> Compared:
    se, sp, before = random.randint(50, 99), random.randint(50, 99), random.randint(1, 99)
    cells = "tp", "fp", "fn", "tn"
    amounts = {f"cost_{cell}": random.randint(0, 9000) for cell in cells}
    amounts |= {f"qaly_{cell}": random.randint(5, 20) for cell in cells}
    test = {"sensitivity_pct": se, "specificity_pct": sp, "pretest_pct": before}
    found = _answer("cost", test_cost=150, willingness_to_pay=20_000, **test, **amounts)
    ours, theirs, ill = [], [], before / 100
    for name, hits, alarms, price in [
        ("treat_none", 0, 0, 0),
        ("test", se / 100, 1 - sp / 100, 150),
        ("treat_all", 1, 1, 0),
    ]:
        shares = ill * hits, (1 - ill) * alarms, ill * (1 - hits), (1 - ill) * (1 - alarms)
        cost, qaly = (
            sum(
                share * amounts[f"{kind}_{cell}"] for share, cell in zip(shares, cells, strict=True)
            )
            for kind in ("cost", "qaly")
        )
        ours += [found["strategies"][name][key] for key in ("cost", "qaly", "net_monetary_benefit")]
        theirs += [cost + price, qaly, 20_000 * qaly - cost - price]
    return ours, theirs


def _network(random: Random) -> Compared:
    nodes = range(random.randint(3, 8))
    parents = [random.sample(range(node), random.randint(0, min(node, 3))) for node in nodes]
    percents = {
        (node, states): random.randint(2, 98)
        for node in nodes
        for states in product((False, True), repeat=len(parents[node]))
    }

    def given(node: int, states: tuple[bool, ...]) -> str:
        named = zip(parents[node], states, strict=True)
        return " & ".join(f"n{parent}" if state else f"not n{parent}" for parent, state in named)

    rows = [(f"n{node}", given(node, states), pct) for (node, states), pct in percents.items()]
    present, absent = random.sample(nodes, 2)
    table = _csv("node,given,probability_pct", rows)
    found = _answer("network", data=table, present=f"n{present}", absent=f"n{absent}")
    joint = {}
    for world in product((False, True), repeat=len(nodes)):
        if world[present] and not world[absent]:
            rates = [percents[n, tuple(world[p] for p in parents[n])] / 100 for n in nodes]
            joint[world] = prod(p if seen else 1 - p for p, seen in zip(rates, world, strict=True))
    total = sum(joint.values())
    return (
        [found["probabilities"][f"n{node}"] for node in nodes],
        [sum(chance for world, chance in joint.items() if world[node]) / total for node in nodes],
    )
