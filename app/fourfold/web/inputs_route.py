"""One endpoint for every way in: a link, a form, a file, saved inputs or JSON.

FastAPI reads a model from one place only. This route class hands it each of them as if it had
been the JSON body, so the endpoint declares its model once and FastAPI validates it.
"""

from collections.abc import Callable, Coroutine
from dataclasses import replace
from typing import Any

from fastapi import Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.routing import APIRoute

from fourfold.calculator import AnyCalculator
from fourfold.document.query import to_query
from fourfold.inputs.decode import Values, as_input_error, field_values, json_values
from fourfold.inputs.errors import InputError
from fourfold.inputs.model import Fields
from fourfold.web.form import example_form, saved_form
from fourfold.web.sent_form import sent_form
from fourfold.web.submission import Submission, submitted

_Handler = Callable[[Request], Coroutine[Any, Any, Response]]


def inputs_route(calculator: AnyCalculator) -> type[APIRoute]:
    class InputsRoute(APIRoute):
        def get_route_handler(self) -> _Handler:
            handle = super().get_route_handler()

            async def decode_and_handle(request: Request) -> Response:
                submission = await submitted(request)
                values = _values(calculator, submission)
                try:
                    return await handle(_AsJson(request, values, submission.figure))
                except RequestValidationError as error:
                    # Each place starts with "body".
                    details = [each | {"loc": each["loc"][1:]} for each in error.errors()]
                    raise as_input_error(calculator.inputs, details) from None

            return decode_and_handle

    return InputsRoute


def _values(calculator: AnyCalculator, submission: Submission) -> Values:
    """Unlike a page, this has no buttons but the example, and any fault is a refusal."""
    if submission.problems:
        raise InputError.of(submission.problems)
    form = sent_form(calculator, submission)
    if submission.saved:
        form = saved_form(submission.saved)
    elif submission.edit == "example" and not submission.test:
        form = replace(form, fields=example_form(calculator).fields)
    if form.calculator is not calculator:
        raise InputError("saved", f"The file holds inputs for {form.calculator.name}.")
    if submission.json is None:
        return field_values(calculator.inputs, form.given())
    if form.fields:
        raise InputError(None, "Give the fields in the body or in the address, not both.")
    return json_values(calculator.inputs, submission.json)


class _AsJson(Request):
    def __init__(self, request: Request, values: Values, figure: Fields) -> None:
        headers = [each for each in request.scope["headers"] if each[0] != b"content-type"]
        query = to_query(figure).encode()
        super().__init__({**request.scope, "headers": headers, "query_string": query})
        self._values = values

    async def body(self) -> bytes:
        # FastAPI asks for the JSON only of a body that is not empty.
        return b"{}"

    async def json(self) -> Values:
        return self._values
