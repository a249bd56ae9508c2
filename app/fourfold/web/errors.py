"""Errors as programs and as people get them."""

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, Response

from fourfold.inputs.errors import InputError
from fourfold.web.guards import error_response
from fourfold.web.raw_request import root_of
from fourfold.web.templating import render

_MESSAGES = {
    404: "There is no page at this address.",
    405: "This address does not take that kind of request.",
}


def input_error_response(place: str, error: InputError) -> Response:
    detail = [
        {
            "loc": [place] if problem.field is None else [place, problem.field],
            "msg": problem.message,
            "type": problem.type,
        }
        for problem in error.problems
    ]
    return JSONResponse({"detail": detail}, 422)


async def http_error_response(request: Request, error: Exception) -> Response:
    if not isinstance(error, HTTPException):
        raise error
    status, message = error.status_code, _MESSAGES.get(error.status_code, error.detail)
    response: Response
    if "text/html" in request.headers.get("accept", "") and "hx-request" not in request.headers:
        response = render(root_of(request), "error.html", status, message=message)
    else:
        kind = f"http_{status}"
        response = error_response(request.scope, status, loc=[], message=message, kind=kind)
    response.headers.update(error.headers or {})
    return response
