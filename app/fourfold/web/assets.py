"""Where the templates and static files are, and the addresses that pages use for them."""

import hashlib
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from urllib.parse import quote

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries both folders inside the package; a checkout keeps them beside app/.
_HOME = _PACKAGE if (_PACKAGE / "static").is_dir() else _PACKAGE.parents[1]

TEMPLATES: Path = _HOME / "templates"
STATIC: Path = _HOME / "static"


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


@lru_cache(maxsize=256)
def content_hash(revision: Revision) -> str:
    with revision.path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:12]


def static_url(name: str) -> str:
    """Give a static file's address, without the root path. It changes when the file does."""
    return f"/static/{quote(name)}?v={content_hash(Revision.of(STATIC / name))}"
