"""The bounds that OpenAPI gives are the ones that hold."""

import pytest

from fourfold.catalogue import CALCULATORS

BOUNDS = {"minimum": -1, "maximum": 1, "exclusiveMinimum": 0, "exclusiveMaximum": 0}


@pytest.fixture(scope="module")
def description(client):
    return client.get("/openapi.json").json()


def fields_of(description, name):
    return description["components"]["schemas"][CALCULATORS[name].inputs.__name__]["properties"]


def example_of(description, name):
    body = description["paths"][f"/{name}"]["post"]["requestBody"]
    return body["content"]["application/json"]["example"]


@pytest.mark.slow
@pytest.mark.parametrize("name", CALCULATORS)
def test_a_number_past_a_described_bound_is_refused_by_its_name(description, refusal, name):
    for field, schema in fields_of(description, name).items():
        number = schema.get("anyOf", [schema])[0]
        number = number.get("items", number)
        if number.get("type") in ("number", "integer"):
            past = [number[bound] + step for bound, step in BOUNDS.items() if bound in number]
            assert len(past) >= 2, field
            for value in past:
                assert field in refusal(name, **example_of(description, name) | {field: value})


def test_folds_are_described_as_they_are_checked(description, post, refusal):
    folds, example = fields_of(description, "model")["folds"], example_of(description, "model")

    assert (folds["minimum"], folds["maximum"]) == (2, 20)
    assert post("model", **example, folds=20)["inputs"]["folds"] == 20
    assert "from 2 to 20" in refusal("model", **example, folds=21)["folds"]


def test_folds_that_are_not_used_are_still_not_checked(post):
    """A released version took any count here, and saved it."""
    rows = "truth,risk\n1,0.8\n0,0.3\n1,0.6\n0,0.7"

    # Three of the four pairs of a case and a control are in order.
    assert post("model", data=rows, prediction="risk", folds=1)["auc"]["estimate"] == 0.75
