"""Reading rules. Each expected value is the rule as a person reads it."""

import pytest

from fourfold.tables.read import read_table
from fourfold.tables.rules import (
    ColumnRule,
    parse_rule,
    readable_rules,
    rules_by_column,
    without_column,
)

NAMES = ["PSA", "free PSA", "age", "age > 65", "a=b", "CD4 (<200)", "a b", "ab"]
TABLE = read_table([dict.fromkeys(NAMES, 1), dict.fromkeys(NAMES, 2)], sheet=None, known_headers=())


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("PSA >= 4", ("PSA", ">=", "4")),
        ("psa≥4", ("PSA", ">=", "4")),
        ("free_psa ≤ 0,25", ("free PSA", "<=", "0,25")),
        ("PSA<-1.5", ("PSA", "<", "-1.5")),
        ("PSA > <0.01", ("PSA", ">", "<0.01")),
        ("PSA=>500", ("PSA", "=", ">500")),
        ("PSA = very high", ("PSA", "=", "very high")),
        ("age > 65", ("age", ">", "65")),
        ("age > 65 = yes", ("age > 65", "=", "yes")),
        ("a=b=1", ("a=b", "=", "1")),
        ("CD4 (<200) < 5", ("CD4 (<200)", "<", "5")),
        ("a b > 1", ("a b", ">", "1")),
        ("AB > 1", ("ab", ">", "1")),
        ("PSA > 1 + 1", ("PSA", ">", "1 + 1")),
    ],
)
def test_a_rule_is_a_column_an_operator_and_a_value(text, expected):
    assert parse_rule(text, TABLE) == ColumnRule(*expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("PSA", "not a rule"),
        (">= 4", "not a rule"),
        ("PSA >=", "give a value"),
        ("CRP > <5", "no column “CRP”"),
        ("PSA != 4", "no column “PSA !”"),
    ],
)
def test_what_is_no_rule_is_refused(text, message):
    with pytest.raises(ValueError, match=message):
        parse_rule(text, TABLE)
    assert readable_rules([text], TABLE) == []


def test_only_equalities_can_share_a_column():
    found = rules_by_column(["PSA = a", "age > 1", "psa = b", "age>1"], TABLE)

    assert {name: [rule.value for rule in rules] for name, rules in found.items()} == {
        "PSA": ["a", "b"],
        "age": ["1"],
    }
    with pytest.raises(ValueError, match="more than one rule"):
        rules_by_column(["PSA = 1", "PSA > 2"], TABLE)


def test_only_the_named_column_is_taken_off_a_rule():
    assert without_column("Free_PSA < 5", "free PSA") == "< 5"
    assert without_column("age < 5", "free PSA") == "age < 5"
