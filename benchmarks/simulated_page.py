"""A page's requests without a browser, so that dozens of users fit beside the server."""

import asyncio
import statistics
import time
from collections import defaultdict
from collections.abc import Mapping

import httpx

Fields = Mapping[str, str | list[str]]
_SCRIPT = {"HX-Request": "true", "HX-Request-Type": "partial", "Fourfold-Extract": "1"}


class Tally:
    """By kind of request: the seconds of those that were answered, and how many were refused."""

    def __init__(self) -> None:
        self.seconds: dict[str, list[float]] = defaultdict(list)
        self.refused: dict[str, int] = defaultdict(int)

    def describe(self, kind: str) -> str:
        seconds, refused = self.seconds[kind], self.refused[kind]
        text = f"{kind}: {refused} of {len(seconds) + refused} refused"
        if len(seconds) < 2:
            return text
        p99 = statistics.quantiles(seconds, n=100, method="inclusive")[-1]
        return f"{text}; median {statistics.median(seconds):.2f} s, p99 {p99:.2f} s"


class SimulatedPage:
    """It never tries again, so every refusal counts. Any file is small, and goes with all parts."""

    def __init__(
        self, client: httpx.AsyncClient, tally: Tally, path: str, file: bytes | None = None
    ) -> None:
        self.client, self.tally, self.path, self.file = client, tally, path, file
        self._parts = b""
        self._slow_part: asyncio.Task[object] | None = None

    async def change(self, kind: str, fields: Fields) -> None:
        """As in the page, this abandons the last result's slow part, and asks for its own."""
        if self._slow_part:
            self._slow_part.cancel()
        page = await self._post(kind, self.path, fields, _SCRIPT)
        if b'class="pending' in page:
            asking = self._post("slow part", self.path, {**fields, "finish": "1"}, _SCRIPT)
            self._slow_part = asyncio.create_task(asking)

    async def download(self, kind: str, suffix: str, fields: Fields) -> None:
        await self._post(kind, f"{self.path}.{suffix}", fields, {})

    async def leave(self) -> None:
        if self._slow_part:
            await asyncio.wait([self._slow_part])

    async def _post(self, kind: str, path: str, fields: Fields, headers: dict[str, str]) -> bytes:
        texts = ((n, v if isinstance(v, list) else [v]) for n, v in fields.items())
        parts = [(name, (None, text.encode())) for name, each in texts for text in each]
        files = [("file", ("class.xlsx", self.file))] if self.file else []
        started = time.perf_counter()
        response = await self.client.post(path, files=[*files, *parts], headers=headers)
        if response.status_code == 503:
            self.tally.refused[kind] += 1
            return b""
        self.tally.seconds[kind].append(time.perf_counter() - started)
        content = response.raise_for_status().content
        if "Fourfold-Extract" not in response.headers:
            return content
        page, index, head = map(int, response.headers["Fourfold-Extract"].split(","))
        self._parts = content[page + index + head :] or self._parts
        self.file = content[page + index :][:head] + self._parts
        return content[:page]
