"""Serve static files: compressed once, and cached for good when the address names the content."""

import gzip
import mimetypes
import os
from functools import lru_cache
from pathlib import Path

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers, QueryParams
from starlette.responses import FileResponse, Response
from starlette.staticfiles import StaticFiles
from starlette.types import Scope

from fourfold.web.assets import Revision, content, content_hash, parts_of

# Not left to `mimetypes`: Windows may call a script text/plain, which browsers then refuse.
_TEXT_TYPES = {
    ".css": "text/css",
    ".js": "text/javascript",
    ".json": "application/json",
    ".svg": "image/svg+xml",
    ".txt": "text/plain",
}


class CompressedStaticFiles(StaticFiles):
    """Starlette finds the files and refuses bad paths; this class builds the response."""

    async def get_response(self, path: str, scope: Scope) -> Response:
        paths = []
        for part in parts_of(Path(path).as_posix()):
            found = await super().get_response(part, scope)
            assert isinstance(found, FileResponse)
            paths.append(Path(found.path))
        return await run_in_threadpool(_respond, paths, scope)

    def file_response(
        self,
        full_path: str | os.PathLike[str],
        stat_result: os.stat_result,
        scope: Scope,
        status_code: int = 200,
    ) -> Response:
        # Starlette would answer 304 by the file's date, which differs between replicas.
        return FileResponse(full_path)


def _respond(paths: list[Path], scope: Scope) -> Response:
    request_headers = Headers(scope=scope)
    revisions = tuple(map(Revision.of, paths))
    version = content_hash(revisions)
    names_content = QueryParams(scope["query_string"]).get("v") == version
    headers = {
        "Cache-Control": "public, max-age=31536000, immutable" if names_content else "no-cache",
        # Weak, because the plain and the compressed form share it.
        "ETag": f'W/"{version}"',
        "Vary": "Accept-Encoding",
    }
    if f'"{version}"' in request_headers.get("if-none-match", ""):
        return Response(status_code=304, headers=headers)
    text_type = _TEXT_TYPES.get(paths[0].suffix)
    if text_type and "gzip" in request_headers.get("accept-encoding", ""):
        headers["Content-Encoding"] = "gzip"
        return Response(_compressed(revisions), headers=headers, media_type=text_type)
    media_type = text_type or mimetypes.guess_type(paths[0])[0] or "application/octet-stream"
    return Response(content(revisions), headers=headers, media_type=media_type)


@lru_cache(maxsize=64)
def _compressed(revisions: tuple[Revision, ...]) -> bytes:
    return gzip.compress(content(revisions), compresslevel=6, mtime=0)
