"""Split a query string or a form's body into its fields, all in memory."""

import logging
import re
from binascii import a2b_qp

from fourfold.inputs.errors import InputError
from fourfold.inputs.upload import Upload

_MOST_FIELDS = 5000
_BARE_PERCENT = re.compile(rb"%(?![0-9A-Fa-f]{2})")

# The parser's warnings quote bytes of a malformed upload.
logging.getLogger("python_multipart").setLevel(logging.CRITICAL)


def _unreadable(cause: str) -> InputError:
    return InputError(None, f"The form could not be read: {cause}.")


def urlencoded_fields(content: bytes) -> list[tuple[str, str]]:
    if content.count(b"&") >= _MOST_FIELDS:
        raise _unreadable(f"it has over {_MOST_FIELDS:,} fields")
    pairs = (pair.partition(b"=") for pair in content.replace(b"+", b" ").split(b"&") if pair)
    return [(_unescaped(name), _unescaped(value)) for name, _, value in pairs]


def _unescaped(content: bytes) -> str:
    """urllib makes objects for each %2C, which for a large table take gigabytes.

    Quoted-printable spells the same byte =2C, and its decoder makes none.
    """
    if b"%" not in content:
        return _text(content)
    escaped = _BARE_PERCENT.sub(b"%25", content).replace(b"=", b"%3D")
    return _text(a2b_qp(escaped.replace(b"%", b"=")))


def multipart_fields(content_type: str, body: bytes) -> list[tuple[str, str | Upload]]:
    from python_multipart import FormParser
    from python_multipart.exceptions import FormParserError
    from python_multipart.multipart import Field, File, parse_options_header

    found: list[tuple[str, str | Upload]] = []
    ended = []

    def keep(name: bytes | None, value: str | Upload) -> None:
        if len(found) >= _MOST_FIELDS:
            raise _unreadable(f"it has over {_MOST_FIELDS:,} fields")
        found.append((_text(name), value))

    def on_field(part: Field) -> None:
        keep(part.field_name, _text(part.value))

    def on_file(part: File) -> None:
        part.file_object.seek(0)
        upload = Upload(_text(part.file_name), part.file_object.read())
        # A browser sends a nameless, empty file when none was chosen.
        keep(part.field_name, upload if upload.name or upload.content else "")

    boundary = parse_options_header(content_type)[1].get(b"boundary")
    try:
        parser = FormParser(
            "multipart/form-data",
            on_field,
            on_file,
            on_end=lambda: ended.append(True),
            boundary=boundary,
            # Nothing may spill to disk.
            config={"MAX_MEMORY_FILE_SIZE": len(body) + 1},
        )
        parser.write(body)
    except (FormParserError, ValueError):
        raise _unreadable("it is not valid multipart data") from None
    if not ended:
        raise _unreadable("it was cut short")
    return found


def _text(content: bytes | None) -> str:
    return (content or b"").decode(errors="replace")
