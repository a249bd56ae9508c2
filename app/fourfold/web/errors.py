"""Errors as programs and as people get them."""

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, Response

from fourfold.inputs.errors import InputError
from fourfold.web.templating import render

_MESSAGES = {
    404: "There is no page at this address.",
    405: "This address does not take that kind of request.",
}


def input_error_response(request: Request, error: InputError) -> Response:
    place = "body" if request.method == "POST" else "query"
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
    if "text/html" in request.headers.get("accept", ""):
        response = render(request, "error.html", status, message=message)
    else:
        detail = [{"loc": [], "msg": message, "type": f"http_{status}"}]
        response = JSONResponse({"detail": detail}, status)
    response.headers.update(error.headers or {})
    return response
