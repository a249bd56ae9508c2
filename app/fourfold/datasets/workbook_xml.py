"""Walk a workbook's XML without keeping it, and forgive the slips that calamine forgives."""

import re
from collections.abc import Callable
from typing import TypeVar
from xml.parsers import expat

_CONTROL = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]|&#(?:x0*1?[0-9a-fA-F]|0*[0-2]?\d|0*3[01]);")
_ROOT = re.compile(rb"<\w")


class XmlScan:
    """Tags lose their prefixes, so that strict and transitional workbooks read alike."""

    text = ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def end(self, tag: str) -> None:
        raise NotImplementedError

    def characters(self, text: str) -> None:
        self.text = text.strip() or self.text


_Scan = TypeVar("_Scan", bound=XmlScan)


def scanned(xml: bytes, new_scan: Callable[[], _Scan]) -> _Scan:
    try:
        return _walk(xml, new_scan())
    except (expat.ExpatError, ValueError, LookupError):  # The last two are an unknown encoding's.
        pass
    root = _ROOT.search(xml)
    inside = xml[root.start() if root else 0 : xml.rfind(b">") + 1]
    return _walk(_CONTROL.sub(b" ", inside).decode(errors="replace").encode(), new_scan())


def _walk(xml: bytes, scan: _Scan) -> _Scan:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = lambda tag, given: scan.start(tag.rpartition(":")[2], given)
    parser.EndElementHandler = lambda tag: scan.end(tag.rpartition(":")[2])
    parser.CharacterDataHandler = scan.characters
    parser.Parse(xml, True)
    return scan


def children(xml: bytes, parent: str, tag: str) -> list[dict[str, str]]:
    """The attributes of each `tag` inside a `parent`. They lose their prefixes too."""
    return scanned(xml, lambda: _ChildScan(parent, tag)).found


class _ChildScan(XmlScan):
    def __init__(self, parent: str, tag: str) -> None:
        self.parent, self.tag = parent, tag
        self.inside = False
        self.found: list[dict[str, str]] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self.inside and tag == self.tag:
            self.found.append({key.rpartition(":")[2]: text for key, text in attributes.items()})
        self.inside |= tag == self.parent

    def end(self, tag: str) -> None:
        self.inside &= tag != self.parent


def is_same_name(in_xml: str | None, from_calamine: str) -> bool:
    """An XML parser reads a tab or a line end in an attribute as a space. Calamine keeps it."""
    return in_xml in (from_calamine, re.sub(r"\r\n|[\x00-\x1f]", " ", from_calamine))
