"""Errors as programs and as people get them. None is logged with what the user entered."""

import logging
import traceback

from fastapi import Request, Response
from fastapi.responses import JSONResponse
from pydantic import BaseModel
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from fourfold.inputs.errors import InputError
from fourfold.web.request_facts import root_of
from fourfold.web.templating import render

logger = logging.getLogger("fourfold")

SERVER_FAULT = "Something went wrong on the server, so there is no result."
BUSY = "The server is busy. Try again in a few seconds."
_MESSAGES = {
    404: "There is no page at this address.",
    405: "This address does not take that kind of request.",
}
_TYPES = {413: "too_large", 500: "server_error"}


class Fault(BaseModel):
    loc: list[str]
    msg: str
    type: str


class Refusal(BaseModel):
    detail: list[Fault]


def unavailable(message: str, *, was_stopped: bool = False) -> HTTPException:
    """The page tries again by itself, but not with a job that would only be stopped again."""
    stopped = {"Fourfold-Job": "stopped"} if was_stopped else {}
    return HTTPException(503, message, headers={"Retry-After": "5"} | stopped)


async def on_input_error(request: Request, error: InputError) -> Response:
    place = "body" if request.method == "POST" else "query"
    faults = [
        Fault(
            loc=[place] if problem.field is None else [place, problem.field],
            msg=problem.message,
            type=problem.type,
        )
        for problem in error.problems
    ]
    return JSONResponse(Refusal(detail=faults).model_dump(), 422)


async def on_http_error(request: Request, error: HTTPException) -> Response:
    status, message = error.status_code, _MESSAGES.get(error.status_code, error.detail)
    response: Response
    if "hx-request" in request.headers:
        response = render(request, "alert.html", status, message=message)
    elif "text/html" in request.headers.get("accept", ""):
        wait = _wait_before_reloading(request, error)
        response = render(request, "error.html", status, message=message, wait=wait)
    else:
        place = ["body"] if status == 413 else []
        fault = Fault(loc=place, msg=message, type=_TYPES.get(status, f"http_{status}"))
        response = JSONResponse(Refusal(detail=[fault]).model_dump(), status)
    response.headers.update(error.headers or {})
    if status == 405:
        response.headers["Allow"] = _allowed_methods(request)
    return response


def _wait_before_reloading(request: Request, error: HTTPException) -> str | None:
    """A browser reloads by GET, which would lose what was posted."""
    headers = error.headers or {}
    will_pass = request.method == "GET" and "Fourfold-Job" not in headers
    return headers.get("Retry-After") if will_pass else None


def _allowed_methods(request: Request) -> str:
    """FastAPI names those of the first route only, and an address can have several."""
    path = request.scope["path"].removeprefix(root_of(request))
    routes = [each for each in request.app.routes if getattr(each, "path", None) == path]
    return ", ".join(sorted({"GET", "HEAD"}.union(*(route.methods for route in routes))))


class QuietErrors:
    """Answer 500 to an unexpected exception, and log where it arose but not what it said.

    An exception handler would not do: Starlette raises the exception again for the server to log.
    """

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        answering = False

        async def watching_send(message: Message) -> None:
            nonlocal answering
            answering = True
            await send(message)

        try:
            await self.app(scope, receive, watching_send)
        except ClientDisconnect:
            # Routine: the page abandons a request whenever the user types on.
            pass
        except Exception as error:
            logger.error("A request failed.\n%s", describe_without_values(error))
            if not answering:
                response = await on_http_error(Request(scope), HTTPException(500, SERVER_FAULT))
                await response(scope, receive, send)


def describe_without_values(error: BaseException) -> str:
    """Give the types and tracebacks of an exception and its causes. Messages may quote input."""
    chain = [error]
    for link in chain:
        members = link.exceptions if isinstance(link, BaseExceptionGroup) else ()
        for cause in (link.__cause__ or link.__context__, *members):
            if cause is not None and cause not in chain:
                chain.append(cause)
    return "Caused by ".join(
        f"{type(link).__qualname__}:\n{''.join(traceback.format_tb(link.__traceback__))}"
        for link in chain
    ).rstrip()
