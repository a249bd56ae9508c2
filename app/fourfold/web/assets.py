"""Where the templates and static files are, and the addresses that pages use for them."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from urllib.parse import quote

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries both folders inside the package; a checkout keeps them beside app/.
_HOME = _PACKAGE if (_PACKAGE / "static").is_dir() else _PACKAGE.parents[1]

TEMPLATES: Path = _HOME / "templates"
STATIC: Path = _HOME / "static"

PLOTLY = "vendor/plotly-basic.min.js"
# Chromium then compiles Plotly as it arrives, on another thread. Otherwise it parses the whole
# file twice more on the page's own thread, while typing waits.
_COMPILE_AT_ONCE = b"//# allFunctionsCalledOnLoad\n"

# Only Fourfold's own small files can be joined, so no address can ask for much.
_BUNDLE = re.compile(r"(js|css)/([a-z-]+(?:,[a-z-]+)+)\.\1")


@dataclass(frozen=True)
class Revision:
    """A file as it is now. Caches are keyed on this, so they notice an edit."""

    path: Path
    modified_ns: int
    size: int

    @classmethod
    def of(cls, path: Path) -> "Revision":
        status = path.stat()
        return cls(path, status.st_mtime_ns, status.st_size)


def content(revisions: Sequence[Revision]) -> bytes:
    hint = _COMPILE_AT_ONCE if revisions[0].path == STATIC / PLOTLY else b""
    return hint + b"\n".join(revision.path.read_bytes() for revision in revisions)


@lru_cache(maxsize=256)
def content_hash(revisions: tuple[Revision, ...]) -> str:
    return hashlib.sha256(content(revisions)).hexdigest()[:12]


def static_url(name: str) -> str:
    """Give a static file's address, without the root path. It changes when the file does."""
    revisions = tuple(Revision.of(STATIC / part) for part in parts_of(name))
    return f"/static/{quote(name, safe='/,')}?v={content_hash(revisions)}"


def bundle_url(kind: str, names: Sequence[str]) -> str:
    """One address for several files of `js` or `css`, as a browser asks for only six at a time."""
    return static_url(f"{kind}/{','.join(names)}.{kind}")


def parts_of(name: str) -> list[str]:
    """The files that a name stands for: `js/a,b.js` is `js/a.js` and then `js/b.js`."""
    if not (bundle := _BUNDLE.fullmatch(name)):
        return [name]
    kind, names = bundle.groups()
    return [f"{kind}/{each}.{kind}" for each in dict.fromkeys(names.split(","))]
