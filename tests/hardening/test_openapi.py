"""Schemathesis makes requests from the API's description, and checks each answer against it."""

import json
from urllib.parse import urlencode

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, assume, given, seed, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from fourfold.catalogue import CALCULATORS
from hardening import EFFORT, SEED

CHECKS = [
    not_a_server_error,
    status_code_conformance,
    content_type_conformance,
    response_schema_conformance,
]


@pytest.fixture(scope="module")
def api(client):
    return schemathesis.openapi.from_dict(client.get("/openapi.json").json())


def no_constant(name):
    raise AssertionError(f"{name} is not JSON")


def send(client, case):
    sent = case.as_transport_kwargs(base_url="http://testserver")
    body = case.body if isinstance(case.body, bytes) else json.dumps(case.body, default=str)
    content = body if case.method.upper() == "POST" else None
    response = client.request(case.method, sent["url"], params=sent["params"], content=content)
    case.validate_response(response, checks=CHECKS)
    if response.headers["content-type"] == "application/json":
        json.loads(response.text, parse_constant=no_constant)
    assert response.status_code == 422 or "NaN" not in response.text
    return response


@pytest.mark.parametrize("name", CALCULATORS)
def test_generated_requests_get_the_answers_that_are_described(client, api, name):
    post = api[f"/{name}"]["POST"]
    example = post.definition.raw["requestBody"]["content"]["application/json"]["example"]
    operations = [post, api[f"/{name}.json"]["GET"], api[f"/{name}.csv"]["POST"]]
    cases = [
        operation.as_strategy(generation_mode=mode)
        for operation in (operations if EFFORT > 1 else operations[:1])
        for mode in GenerationMode
    ]

    @seed(SEED)
    @settings(
        max_examples=5 * EFFORT,
        deadline=None,
        database=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(st.one_of(cases))
    def check(case):
        # The client refuses an address of over 64 KiB.
        assume(len(urlencode(case.query or {}, doseq=True)) < 60_000)
        send(client, case)
        # Nearly all such bodies are refused, so one field of each also joins the example.
        if isinstance(case.body, dict) and case.body:
            case.body = example | dict([case.body.popitem()])
            send(client, case)

    assert send(client, post.Case(body=example)).status_code == 200
    check()
