"""Why a file that starts like a workbook cannot be opened. Calamine has one answer for all."""

import io
import zipfile
from contextlib import suppress
from struct import iter_unpack, unpack_from

from fourfold.datasets.workbook_xls import container, has_password

SAVE_AGAIN = "If a spreadsheet program opens it, save a new copy there."
_DAMAGED = f"The workbook is damaged. {SAVE_AGAIN}"
_CUT_SHORT = "The file is cut short. Download or copy it again."
_PASSWORD = "The file has a password. Save a copy without one."
_PROTECTED = "The file is locked by a sensitivity label. Save a copy without one."
_NUMBERS = "The file is from Apple Numbers, Pages or Keynote. Export the table as CSV or xlsx."
_ARCHIVE = "The file is a zip archive. Unpack it, and give the table inside."
_OTHER = "The file is {}, not a workbook. Copy the table and paste it, or save it as CSV."
_WORD = _OTHER.format("a Word document")
_SLIDES = _OTHER.format("a PowerPoint presentation")
_OPEN_DOCUMENT = b"application/vnd.oasis.opendocument."
_OPEN_DOCUMENTS = {
    b"spreadsheet": _DAMAGED,
    b"text": _OTHER.format("a text document"),
    b"presentation": _OTHER.format("a presentation"),
}
# By the start of a part's name, or by a stream's name. The first that is found decides.
_PARTS = {
    "xl/": _DAMAGED,
    "word/document": _WORD,
    "ppt/presentation": _SLIDES,
    "index/document.iwa": _NUMBERS,
    "index.zip": _NUMBERS,
    "content.xml": _DAMAGED,
    "[content_types].xml": _DAMAGED,
}
_STREAMS = {
    "encryptedpackage": _PASSWORD,
    "__properties_version1.0": "The file is an Outlook message. Give its attachment instead.",
    "worddocument": _WORD,
    "powerpoint document": _SLIDES,
}
_ZIP_END, _ZIP_END_SIZE = b"PK\x05\x06", 22
_FREE_SECTOR = 0xFFFFFFFF


def why_unopened(content: bytes) -> str:
    with suppress(Exception):
        return _zip_cause(content) if content.startswith(b"PK") else _container_cause(content)
    return _DAMAGED


def _zip_cause(content: bytes) -> str:
    # A zip ends with its list of parts. An earlier end may be that of a zip inside it.
    end = content.rfind(_ZIP_END)
    if not 0 <= end <= len(content) - _ZIP_END_SIZE or b"PK\x03\x04" in content[end:]:
        return _CUT_SHORT
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = [name.replace("\\", "/").lstrip("/").lower() for name in archive.namelist()]
        if any(part.flag_bits & 1 for part in archive.infolist()):
            return _ARCHIVE
        if b"encryption-data" in _start_of(archive, "META-INF/manifest.xml"):
            return _PASSWORD
        media_type = _start_of(archive, "mimetype").strip()
    if media_type.startswith(_OPEN_DOCUMENT):
        kind = media_type.removeprefix(_OPEN_DOCUMENT).partition(b"-")[0]
        return _OPEN_DOCUMENTS.get(kind, _OTHER.format("another kind of document"))
    for start, cause in _PARTS.items():
        if any(name.startswith(start) for name in names):
            return cause
    return _ARCHIVE


def _start_of(archive: zipfile.ZipFile, name: str) -> bytes:
    if name not in archive.namelist():
        return b""
    with archive.open(name) as part:
        return part.read(2**20)


def _container_cause(content: bytes) -> str:
    if _lacks_sectors(content):
        return _CUT_SHORT
    document = container(content)
    # A workbook may hold a Word document, and the other way about, so the top level decides.
    top = {document.dirlist[each].name.lower() for each in document.dirlist[0].children}
    if any(entry.name == "DRMEncryptedDataSpace" for entry in document.dirlist):
        return _PROTECTED
    for name, cause in _STREAMS.items():
        if name in top:
            return cause
    return _PASSWORD if has_password(document) else _DAMAGED


def _lacks_sectors(content: bytes) -> bool:
    """Whether the container's table of sectors uses any beyond the end of the file."""
    if len(content) < 512:
        return True
    size = {9: 512, 12: 4096}[content[30]]
    present = len(content) // size - 1
    for page, sector in enumerate(unpack_from("<109I", content, 76)):
        if sector == _FREE_SECTOR:
            break
        if sector >= present:
            return True
        entries = iter_unpack("<I", content[(sector + 1) * size : (sector + 2) * size])
        for number, (entry,) in enumerate(entries, start=page * size // 4):
            if number >= present and entry != _FREE_SECTOR:
                return True
    return False
