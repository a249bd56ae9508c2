"""From a text file's bytes to its text."""

import codecs
import re

from fourfold.datasets.byte_search import CHUNK
from fourfold.document.blocks import Note
from fourfold.inputs.errors import InputError

SAVE_AS = "Save the table as CSV, xlsx, xls, ods, sav or dta."

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_OTHER_FILES = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    **dict.fromkeys((b"\x1f\x8b", b"\xfd7zXZ", b"BZh91AY&SY"), "compressed, or an R file"),
    **dict.fromkeys((b"X\n\0\0\0", b"RDX2\n", b"RDX3\n"), "an R file"),
    bytes(12) + b"\xc2\xea\x81": "a SAS file",
    b"HEADER RECORD*******LIB": "a SAS transport file",
    b"{\\rtf": "a rich-text document",
}
_SPSS_WITH_PASSWORD = b"\x1c" + bytes(7) + b"ENCRYPTED"
# Its name for itself follows a table of characters, in lines of 80.
_SPSS_PORTABLE = re.compile(rb".{440,480}SPSSPORT", re.DOTALL)
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")
_LOOKED_AT = 4096


def decode(content: bytes) -> tuple[str, list[Note]]:
    text, notes = in_utf8(content)
    return text.decode(), notes


def in_utf8(content: bytes) -> tuple[bytes, list[Note]]:
    """Most files are in UTF-8 already, and are not copied."""
    for start, kind in _OTHER_FILES.items():
        if content.startswith(start):
            raise InputError("data", f"The file is {kind}, which cannot be read. {SAVE_AS}")
    if content.startswith(_SPSS_WITH_PASSWORD):
        raise InputError("data", "The SPSS file has a password. Save a copy without one.")
    if _SPSS_PORTABLE.match(content):
        message = f"The file is an SPSS portable file, which cannot be read. {SAVE_AS}"
        raise InputError("data", message)
    if wide := _wide_encoding(content):
        try:
            return content.decode(wide).encode(), []
        except UnicodeDecodeError:
            raise InputError("data", f"The file is damaged or cut short. {SAVE_AS}") from None
    content = content.rstrip(b"\x00")
    if _CONTROL.search(content, 0, _LOOKED_AT):
        raise InputError("data", f"The file is neither text nor a workbook. {SAVE_AS}")
    if _is_utf8(content):
        return content, []
    text, notes = _decode_legacy(content.removeprefix(codecs.BOM_UTF8))
    return text.encode(), notes


def _is_utf8(content: bytes) -> bool:
    """A chunk at a time, since the whole as text can take four times the memory."""
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for offset in range(0, len(content), CHUNK):
            decoder.decode(content[offset : offset + CHUNK])
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    return True


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte beside each digit and separator.
    head = content[:_LOOKED_AT]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) < max(even, odd) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_legacy(content: bytes) -> tuple[str, list[Note]]:
    """Numbers are the same in every such encoding, so a wrong choice only garbles letters."""
    if b"\r" in content and b"\n" not in content:
        name, text = "Mac Roman", content.decode("mac-roman")
    else:
        try:
            name, text = "Windows-1252", content.decode("cp1252")
        except UnicodeDecodeError:
            name, text = "Latin-1", content.decode("latin-1")
    message = (
        f"The file is not UTF-8, and was read as {name}. If letters look wrong, save it as "
        "“CSV UTF-8” or as a workbook."
    )
    return text, [Note("encoding_assumed", message, "info")]
