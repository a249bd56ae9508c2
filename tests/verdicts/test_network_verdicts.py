"""What `network` says follows from chances that are found here by exact enumeration."""

import re
from fractions import Fraction
from itertools import product
from math import prod
from random import Random

from fourfold.content.prose import run

# Several are ties when rounded, so that the least error in a sum would change what is printed.
CHANCES = ("0", "0.001", "2", "12.35", "28.75", "50", "61.25", "99.95", "100")
NAMES = ("Fever", "Cough", "Rash", "Pain")


def network(random):
    """Each node's parents, and its chance for each of their states."""
    nodes = {}
    for at, name in enumerate(NAMES):
        parents = random.sample(NAMES[:at], random.randint(0, min(at, 2)))
        states = product((True, False), repeat=len(parents))
        nodes[name] = parents, {state: random.choice(CHANCES) for state in states}
    return nodes


def as_table(nodes):
    rows = ["node,given,probability_pct"]
    for name, (parents, chances) in nodes.items():
        for state, chance in chances.items():
            given = (("" if on else "not ") + each for each, on in zip(parents, state, strict=True))
            rows.append(f"{name},{' & '.join(given)},{chance}")
    return "\n".join(rows)


def enumerated(nodes, findings):
    def chance(name, world):
        parents, chances = nodes[name]
        present = Fraction(chances[tuple(world[each] for each in parents)]) / 100
        return present if world[name] else 1 - present

    worlds = [dict(zip(NAMES, each, strict=True)) for each in product((True, False), repeat=4)]
    kept = [(w, prod(chance(n, w) for n in NAMES)) for w in worlds if findings.items() <= w.items()]
    total = sum(weight for _, weight in kept)
    return total and {n: sum(weight for w, weight in kept if w[n]) / total for n in NAMES}


def test_rises_falls_and_certainty_follow_from_the_exact_chances():
    random, seen = Random(88), set()
    for _ in range(250):
        nodes = network(random)
        findings = {name: random.random() < 0.5 for name in random.sample(NAMES, 2)}
        before, after = enumerated(nodes, {}), enumerated(nodes, findings)
        if not after:
            continue

        result = run(
            "network",
            data=as_table(nodes),
            present=[name for name in findings if findings[name]],
            absent=[name for name in findings if not findings[name]],
        )

        answers = re.findall(r"“(\w+)” (is|rises|falls) ([^“]*%)", result.summary)
        assert len(answers) == 2
        for name, verb, figures in answers:
            printed = [float(each) for each in re.findall(r"[\d.]+", figures)]
            if verb != "is":
                sign = 1 if verb == "rises" else -1
                assert sign * (after[name] - before[name]) > 0, result.summary
                assert sign * (printed[1] - printed[0]) > 0 or {"<", ">"} & set(figures)
            else:
                assert abs(after[name] - before[name]) < Fraction("0.001")
            assert (printed[-1] in (0, 100)) == (after[name] in (0, 1))
            seen.add(verb)
        note = " ".join(n.message for n in result.notes if n.code == "certain_by_assumption")
        for name in set(NAMES) - set(findings):
            assert (name in note) == (after[name] in (0, 1))
            seen.add(name in note)
    assert seen == {"is", "rises", "falls", True, False}
