"""Read a request's body within the limits on its size and its time.

Starlette's own limit answers in plain text, not in the API's error shape. It also cuts the
sender off, who then sees a broken connection and no 413.
"""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import suppress

from fastapi import HTTPException, Request

LARGE_BODY = 128 * 1024
SILENCE_SECONDS = 20.0
UPLOAD_SECONDS = 600.0
DISCARD_SECONDS = 3.0
# Between the chunks of large bodies that arrive together, so that fast senders leave the loop to
# others. One alone takes little of each turn.
_PAUSE_SECONDS = 0.001
_arriving: set[object] = set()


async def read_body(request: Request, max_bytes: int, admit: Callable[[], object]) -> bytes:
    """`admit` is called once the body proves large, and may refuse it with an HTTPException."""
    too_large = f"The request is larger than this server's limit of {max_bytes / 2**20:g} MiB."
    declared, stream = request.headers.get("content-length", ""), request.stream()
    if declared.isdecimal() and int(declared) > max_bytes:
        # A client that expects leave to continue has sent nothing yet.
        if "expect" not in request.headers:
            await _discard(stream)
        raise HTTPException(413, too_large)

    chunks, size, refusal = [], 0, None
    loop = asyncio.get_running_loop()
    latest = loop.time() + UPLOAD_SECONDS
    try:
        async with asyncio.timeout(SILENCE_SECONDS) as patience:
            async for chunk in stream:
                size += len(chunk)
                if size > max_bytes:
                    await _discard(stream)
                    raise HTTPException(413, too_large)
                if size - len(chunk) <= LARGE_BODY < size:
                    refusal = _refusal_by(admit)
                    _arriving.add(stream)
                # A refused body is still read: the server would otherwise drain it unpaced.
                if refusal is None:
                    chunks.append(chunk)
                if size > LARGE_BODY:
                    await asyncio.sleep(_PAUSE_SECONDS if len(_arriving) > 1 else 0)
                patience.reschedule(min(loop.time() + SILENCE_SECONDS, latest))
    except TimeoutError:
        message = "The upload stalled, so it was dropped. Try again."
        raise HTTPException(408, message, headers={"Connection": "close"}) from None
    finally:
        _arriving.discard(stream)
    if refusal:
        raise refusal
    # Copying megabytes would hold up the loop.
    return await asyncio.to_thread(b"".join, chunks) if size > LARGE_BODY else b"".join(chunks)


def _refusal_by(admit: Callable[[], object]) -> HTTPException | None:
    try:
        admit()
    except HTTPException as refusal:
        return refusal
    return None


async def _discard(stream: AsyncIterator[bytes]) -> None:
    """Let the sender finish, within reason, so that it can read the refusal."""
    with suppress(TimeoutError):
        async with asyncio.timeout(DISCARD_SECONDS):
            async for _ in stream:
                pass
