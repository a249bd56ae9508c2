"""The parts of an xlsx or xlsb, which are found by their links and may have any names."""

import codecs
import io
import posixpath
import re
import shutil
import zipfile
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree import ElementTree

from fourfold.datasets.workbook_xml import children

_SHARED = ("styles", "sharedStrings")
# Excel lists some macro modules as sheets with no part, and calamine then opens nothing.
_MODULE = re.compile(rb'<(?:\w+:)?sheet [^<>]*:id=""[^<>]*/>')
_UTF16 = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


class PartLink(NamedTuple):
    """`path` is the name in the archive of the part that `target` means, if it is there."""

    key: str
    relation: str
    target: str
    path: str | None

    @property
    def kind(self) -> str:
        return self.relation.rpartition("/")[2]


def _plain(path: str) -> str:
    return posixpath.normpath(path.replace("\\", "/")).lstrip("/").lower()


class Package:
    """`main` is the workbook's own part, and is empty in any other archive."""

    def __init__(self, content: bytes) -> None:
        self.archive = zipfile.ZipFile(io.BytesIO(content))
        self._paths = {_plain(path): path for path in self.archive.namelist()}
        named = [link.path for link in self._links_of("") if link.kind == "officeDocument"]
        self.main = ""
        self.links: list[PartLink] = []
        for path in filter(None, [*named, *map(self.find, ["xl/workbook.xml", "xl/workbook.bin"])]):
            links = self._links_of(path)
            if any(link.kind.endswith("sheet") for link in links):
                self.main, self.links = path, links
                break
        self.ending = "bin" if self.main.lower().endswith(".bin") else "xml"

    def find(self, *paths: str) -> str | None:
        return next(filter(None, (self._paths.get(_plain(path)) for path in paths)), None)

    def read(self, path: str | None) -> bytes:
        part = self.archive.read(path or "")
        if part.startswith(_UTF16):
            return re.sub(r"^<\?xml[^>]*>", "", part.decode("utf-16")).encode()
        return part

    def is_utf16(self, path: str) -> bool:
        with self.archive.open(path) as part:
            return part.read(2) in _UTF16

    def linked(self, key: str) -> bytes:
        return self.read({link.key: link.path for link in self.links}[key])

    def shared(self, kind: str) -> str | None:
        """The path of the styles or the strings, which some writers leave without a link."""
        linked = (link.path for link in self.links if link.kind == kind and link.path)
        beside = posixpath.join(posixpath.dirname(_plain(self.main)), f"{kind}.{self.ending}")
        return self.find(*linked, beside)

    def _links_of(self, path: str) -> list[PartLink]:
        folder, name = posixpath.split(_plain(path)) if path else ("", "")
        listing = self.find(f"{folder}/_rels/{name}.rels")
        links = []
        for each in (
            children(self.read(listing), "Relationships", "Relationship") if listing else []
        ):
            target = each.get("Target", "")
            place = posixpath.join(folder, target.replace("\\", "/"))
            found = self.find(place, unquote(place), target)
            links.append(PartLink(each.get("Id", ""), each.get("Type", ""), target, found))
        return links


def in_usual_layout(content: bytes) -> bytes:
    """Move the parts to where Excel puts them, if they are elsewhere.

    Calamine looks for the styles by name, and without them reads a date as a number. It takes
    a sheet in UTF-16 for an empty one.
    """
    package = Package(content)
    if not package.main:
        return content
    book = package.read(package.main)
    if _is_usual(package) and not _MODULE.search(book):
        return content
    ending = package.ending
    sheets = [
        link._replace(target=f"{link.kind}s/sheet{number}.{ending}")
        for number, link in enumerate(package.links)
        if link.kind.endswith("sheet")
    ]
    moves = {link.target: link.path for link in sheets}
    moves |= {f"{kind}.{ending}": package.shared(kind) for kind in _SHARED}
    main = PartLink("main", f"{_OFFICE}/officeDocument", f"xl/workbook.{ending}", None)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("_rels/.rels", _listing([main]))
        archive.writestr(main.target, _MODULE.sub(b"", book))
        archive.writestr(f"xl/_rels/workbook.{ending}.rels", _listing(sheets))
        for target, path in moves.items():
            if path and package.is_utf16(path):
                archive.writestr(f"xl/{target}", package.read(path))
            elif path:
                with package.archive.open(path) as old, archive.open(f"xl/{target}", "w") as new:
                    shutil.copyfileobj(old, new)
    return packed.getvalue()


def _is_usual(package: Package) -> bool:
    ending = package.ending
    sheets = [link for link in package.links if link.kind.endswith("sheet")]
    paths = [package.main, *map(package.shared, _SHARED), *(link.path for link in sheets)]
    return (
        package.main == f"xl/workbook.{ending}"
        and package.find("_rels/.rels") == "_rels/.rels"
        and all(package.shared(kind) in (None, f"xl/{kind}.{ending}") for kind in _SHARED)
        and all(
            link.path == f"xl/{link.target}" or (ending == "xml" and link.target == f"/{link.path}")
            for link in sheets
        )
        and not any(map(package.is_utf16, filter(None, paths)))
    )


def _listing(links: list[PartLink]) -> bytes:
    root = ElementTree.Element("Relationships")
    for key, relation, target, _ in links:
        ElementTree.SubElement(root, "Relationship", Id=key, Type=relation, Target=target)
    return ElementTree.tostring(root)
