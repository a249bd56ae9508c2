"""Split a multipart body into its fields and files, all in memory."""

import io
import logging

from fourfold.inputs.upload import Upload
from fourfold.inputs.urlencoded import check_field_count, unreadable_form

_CHUNK = 1 << 18

# The parser's warnings quote bytes of a malformed upload.
logging.getLogger("python_multipart").setLevel(logging.CRITICAL)


def multipart_fields(content_type: str, body: bytes) -> list[tuple[str, str | Upload]]:
    from python_multipart import FormParser
    from python_multipart.exceptions import FormParserError
    from python_multipart.multipart import Field, File, parse_options_header

    found: list[tuple[str, str | Upload]] = []
    ended = []

    def keep(name: bytes | None, value: str | Upload) -> None:
        check_field_count(len(found) + 1)
        found.append((_text(name), value))

    def on_field(part: Field) -> None:
        keep(part.field_name, _text(part.value))

    def on_file(part: File) -> None:
        assert isinstance(part.file_object, io.BytesIO)
        # Unlike reading it, this makes no copy.
        upload = Upload(_text(part.file_name), part.file_object.getvalue())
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
        # The parser copies what it is given, and small copies use the same memory again.
        for offset in range(0, len(body), _CHUNK):
            parser.write(body[offset : offset + _CHUNK])
    except (FormParserError, ValueError):
        raise unreadable_form("it is not valid multipart data") from None
    if not ended:
        raise unreadable_form("it was cut short")
    return found


def _text(content: bytes | None) -> str:
    return (content or b"").decode(errors="replace")
