"""Expected values come from enumerating the joint distribution, or from Bayes' theorem."""

import itertools
import math

import numpy as np
import pytest

from fourfold.stats.network import MOST_CELLS, JunctionTree, Node, TooEntangledError, conflict


def node(parents, chances):
    chances = np.array(chances, dtype=float)
    return Node(tuple(parents), np.stack([1 - chances, chances], axis=-1))


def random_network(rng):
    """Nodes and parents come in any order, and some chances are 0 or 1."""
    order = rng.permutation(rng.integers(1, 11)).tolist()
    nodes = {}
    for at, index in enumerate(order):
        parents = rng.permutation(order[:at])[: rng.integers(0, 5)].tolist()
        nodes[index] = node(parents, np.clip(rng.uniform(-0.2, 1.2, (2,) * len(parents)), 0, 1))
    return [nodes[index] for index in sorted(nodes)]


def enumerated(nodes, findings):
    """The chance of the findings, and of the findings with each node present."""
    states = np.array(list(itertools.product((0, 1), repeat=len(nodes))))
    joint = np.ones(len(states))
    for index, each in enumerate(nodes):
        joint *= each.table[tuple(states[:, [*each.parents, index]].T)]
    for index, state in findings.items():
        joint *= states[:, index] == state
    return joint.sum(), joint @ states


@pytest.mark.slow
def test_random_networks_agree_with_enumeration():
    rng = np.random.default_rng(4)
    impossible = 0
    for _ in range(300):
        nodes = random_network(rng)
        findings = {at: bool(rng.integers(2)) for at in range(len(nodes)) if rng.random() < 0.35}
        tree = JunctionTree(nodes)
        evidence, with_each = enumerated(nodes, findings)

        beliefs = tree.beliefs(findings)

        if evidence:
            assert beliefs.present == pytest.approx(with_each / evidence, rel=1e-11, abs=0)
            assert math.exp(beliefs.log_evidence) == pytest.approx(evidence, rel=1e-11)
            continue
        impossible += 1
        needed = conflict(tree, findings)
        assert beliefs is None
        assert enumerated(nodes, needed)[0] == 0
        for spared in needed:
            assert enumerated(nodes, {at: needed[at] for at in needed if at != spared})[0] > 0
    assert 20 < impossible < 200


def test_findings_too_rare_for_a_float_are_still_possible():
    # Nineteen ratios of 1e-20 cancel nineteen of 1e20, which leaves the last, of 3.
    children = [[1e-20, 1e-40]] * 19 + [[1e-40, 1e-20]] * 19 + [[0.2, 0.6]]
    tree = JunctionTree([node([], 0.5), *(node([0], chances) for chances in children)])

    beliefs = tree.beliefs(dict.fromkeys(range(1, 40), True))

    assert beliefs.present[0] == pytest.approx(0.75)
    assert beliefs.log_evidence == pytest.approx(-19 * 60 * math.log(10) + math.log(0.4))


@pytest.mark.parametrize("chances", [[0.5, 1e-12], [1e-12, 0.5]])
def test_overwhelming_evidence_is_not_certainty(chances):
    tree = JunctionTree([node([], 0.5), *(node([0], chances) for _ in range(39))])

    assert 0 < tree.beliefs(dict.fromkeys(range(1, 40), True)).present[0] < 1


def test_an_entangled_network_is_refused():
    rng = np.random.default_rng(1)
    parents = [rng.permutation(at)[:8].tolist() for at in range(40)]

    with pytest.raises(TooEntangledError) as refused:
        JunctionTree([node(each, np.full((2,) * len(each), 0.5)) for each in parents])

    assert refused.value.cells > MOST_CELLS
