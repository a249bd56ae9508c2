"""Refuse bodies that are too large, and fail without logging what the user entered."""

import asyncio
import logging
import traceback
from contextlib import suppress
from html import escape

from starlette.datastructures import Headers
from starlette.requests import ClientDisconnect
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

logger = logging.getLogger("fourfold")

_DISCARD_SECONDS = 3


class BodyLimit:
    """Answer 413 to a body that is too large, whether it says its size or not."""

    def __init__(self, app: ASGIApp, max_bytes: int) -> None:
        self.app = app
        self.max_bytes = max_bytes

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        headers = Headers(scope=scope)
        declared = headers.get("content-length", "")
        if declared.isdecimal() and int(declared) > self.max_bytes:
            # A client that expects leave to continue has sent nothing yet.
            if "expect" not in headers:
                await _discard_body(receive)
            return await self._refusal(scope)(scope, receive, send)

        received = 0
        answering = False

        async def counting_receive() -> Message:
            nonlocal received
            if received <= self.max_bytes:
                message = await receive()
                received += len(message.get("body", b""))
                if received <= self.max_bytes:
                    return message
                if not answering:
                    if message.get("more_body"):
                        await _discard_body(receive)
                    await self._refusal(scope)(scope, receive, send)
            # To the app the client has left, so it never works on part of a body.
            return {"type": "http.disconnect"}

        async def send_unless_refused(message: Message) -> None:
            nonlocal answering
            if received <= self.max_bytes:
                answering = True
                await send(message)

        try:
            await self.app(scope, counting_receive, send_unless_refused)
        except ClientDisconnect:
            if received <= self.max_bytes:
                raise

    def _refusal(self, scope: Scope) -> Response:
        message = (
            f"The request is larger than this server's limit of {self.max_bytes / 2**20:g} MiB."
        )
        return error_response(scope, 413, loc=["body"], message=message, kind="too_large")


async def _discard_body(receive: Receive) -> None:
    """Let the sender finish, within reason. Cut off, it sees a broken connection and no 413."""
    with suppress(TimeoutError):
        async with asyncio.timeout(_DISCARD_SECONDS):
            while (await receive()).get("more_body"):
                pass


class QuietErrors:
    """Answer 500 to an unexpected exception, and log where it arose but not what it said."""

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
                message = "Something went wrong on the server, so there is no result."
                response = error_response(scope, 500, loc=[], message=message, kind="server_error")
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


def error_response(
    scope: Scope, status: int, *, loc: list[str], message: str, kind: str
) -> Response:
    """Answer a program in the API's error shape, and a person in words."""
    headers = Headers(scope=scope)
    alert = f'<p role="alert">{escape(message)}</p>'
    if "hx-request" in headers:
        # The page's script shows the text of this alert.
        return HTMLResponse(alert, status)
    if "text/html" in headers.get("accept", ""):
        head = '<meta name="viewport" content="width=device-width"><title>Fourfold</title>'
        return HTMLResponse(f'<!doctype html><html lang="en">{head}{alert}</html>', status)
    return JSONResponse({"detail": [{"loc": loc, "msg": message, "type": kind}]}, status)
