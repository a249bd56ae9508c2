"""Read `site.toml`. Any fault is told with its line and its cause."""

import codecs
import re
import tomllib
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from fourfold.inputs.asking import PAGE_FIELDS
from fourfold.inputs.errors import printable, quoted
from fourfold.site.config import Logo, Site, SiteTest
from fourfold.site.file_format import FORMAT_VERSION, SiteFile, SiteSection, TestSection, as_written
from fourfold.site.key_lines import Key, line_of
from fourfold.site.trial import faults_of

_LARGEST_FILE, _LARGEST_LOGO = 4 * 2**20, 2**20
_IMAGES = {
    "image/png": rb"\x89PNG\r\n",
    "image/jpeg": rb"\xff\xd8\xff",
    "image/gif": rb"GIF8[79]a",
    "image/webp": rb"RIFF....WEBP",
    "image/svg+xml": rb"(\xef\xbb\xbf)?\s*(<[?!].{0,4000})?<svg[\s>]",
}
_SLIPS = {
    "[“”]": 'Use straight quotes ("), not curly ones.',
    r'"[^"]*\\[^"\\nt]': "In a path, write / for each backslash.",
    r"= *[0-9.]+ *%": "Write a percentage without its % sign.",
    r"= *[0-9]+,[0-9]": "Write a number without commas, as 1038 or 16.6.",
    r"\{[^}]*$": "Keep { … } on one line, or give each its own line, as in fields.tp = 190.",
    r"^ *[\w-]+ *= *[^\W\d]": "Put text in quotes.",
}
_KINDS = {"string_type": "text in quotes", "dict_type": "a table", "model_type": "a table"}


class SiteError(Exception):
    """The message names the file, the line and the cause."""


class _BadKeyError(Exception):
    def __init__(self, key: Key, cause: str) -> None:
        self.key, self.cause = key, cause


def read_site(path: Path) -> Site:
    text = _text_of(path)
    try:
        return _site(tomllib.loads(text, parse_float=as_written), path.parent)
    except tomllib.TOMLDecodeError as error:
        raise _fault(path, *_syntax_fault(str(error), text)) from None
    except RecursionError:
        raise SiteError(f"{path}: its lists or tables are nested too deeply.") from None
    except _BadKeyError as error:
        key = ".".join(str(part) for part in error.key if part != "[key]")
        raise _fault(path, line_of(error.key, text), f"{key}: {error.cause}") from None


def _fault(path: Path, line: int, cause: str) -> SiteError:
    return SiteError(printable(f"{path}, line {line}: {cause}"))


def _bytes_of(path: Path, most: int) -> bytes:
    """Raises ValueError with the cause."""
    try:
        with path.open("rb") as file:
            content = file.read(most + 1)
    except OSError as error:
        raise ValueError(f"cannot read {path}: {error.strerror}.") from None
    if len(content) > most:
        raise ValueError(f"{path} is over the limit of {most // 2**20} MiB.")
    return content


def _text_of(path: Path) -> str:
    try:
        content = _bytes_of(path, _LARGEST_FILE)
    except ValueError as error:
        raise SiteError(str(error)) from None
    # Notepad and PowerShell write these marks, which TOML does not allow for.
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return content.decode("utf-16" if is_wide else "utf-8-sig").replace("\r\n", "\n")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise _fault(path, line, "this is not UTF-8. Save the file in that encoding.") from None


def _syntax_fault(message: str, text: str) -> tuple[int, str]:
    cause, _, place = message.rpartition(" (at ")
    lines = text.rstrip().split("\n")
    found = re.match(r"line (\d+)", place)
    number = min(int(found[1]), len(lines)) if found else len(lines)
    advice = [said for slip, said in _SLIPS.items() if re.search(slip, lines[number - 1])]
    return number, " ".join(
        [f"this is not valid TOML: {cause[:1].lower()}{cause[1:]}.", *advice[:1]]
    )


def _site(content: dict[str, Any], folder: Path) -> Site:
    version = content.get("format_version")
    if type(version) is int and version > FORMAT_VERSION:
        raise _BadKeyError(["format_version"], f"version {version} needs a newer Fourfold.")
    if type(version) is not int or version != FORMAT_VERSION:
        raise _BadKeyError(
            ["format_version"], f"start the file with format_version = {FORMAT_VERSION}."
        )
    try:
        file = SiteFile.model_validate(content)
    except ValidationError as error:
        # A misspelt key explains a missing one.
        detail = min(error.errors(), key=lambda each: each["type"] == "missing")
        raise _BadKeyError(detail["loc"], _cause(detail)) from None
    for name in file.tests:
        if (first := next(each for each in file.tests if each.lower() == name.lower())) != name:
            raise _BadKeyError(["tests", name], f"it has the same address as {quoted(first)}.")
    return Site(
        name=file.site.name,
        logo=_logo(folder / file.site.logo) if file.site.logo else None,
        accent=file.site.accent,
        notice=file.site.notice,
        tests={name: _test(name, section) for name, section in file.tests.items()},
    )


def _cause(detail: ErrorDetails) -> str:
    kind, key = detail["type"], detail["loc"]
    if kind == "extra_forbidden":
        section = SiteFile if len(key) == 1 else SiteSection if key[0] == "site" else TestSection
        known = list(section.model_fields)
        nearest = get_close_matches(str(key[-1]), known, n=1)
        advice = f"Did you mean {nearest[0]}?" if nearest else f"Use {', '.join(known)}."
        return f"there is no such key here. {advice}"
    if kind == "value_error":
        return str(detail["ctx"]["error"])
    return f"it must be {_KINDS[kind]}." if kind in _KINDS else "this key is needed."


def _logo(path: Path) -> Logo:
    try:
        content = _bytes_of(path, _LARGEST_LOGO)
    except ValueError as error:
        raise _BadKeyError(["site", "logo"], str(error)) from None
    for media_type, start in _IMAGES.items():
        if re.match(start, content, re.DOTALL):
            return Logo(content, media_type)
    raise _BadKeyError(["site", "logo"], f"{path} is not a PNG, JPEG, GIF, WebP or SVG image.")


def _test(name: str, section: TestSection) -> SiteTest:
    key = ["tests", name]
    if misplaced := [each for each in PAGE_FIELDS if each in section.fields]:
        raise _BadKeyError([*key, "fields", misplaced[0]], "put this beside fields, not in it.")
    headings = {"title": [section.title], "source": [section.source], "ask": section.ask}
    test = SiteTest(
        name=name,
        calculator_name=section.calculator,
        fields={
            each: texts for each, texts in (section.fields | headings).items() if "".join(texts)
        },
        presets=section.presets,
    )
    for problem in faults_of(test, {}):
        field = [problem.field] if problem.field else []
        place = field if problem.field in PAGE_FIELDS else ["fields", *field]
        raise _BadKeyError([*key, *place], problem.message)
    for label, preset in section.presets.items():
        if fixed := [each for each in preset if each not in test.open_fields]:
            cause = f"a preset only fills boxes, and {quoted(fixed[0])} is not in ask."
            raise _BadKeyError([*key, "presets", label, fixed[0]], cause)
        for problem in faults_of(test, preset):
            if problem.field in section.fields.keys() - preset.keys():
                cause = f"{problem.message} This is with the preset {quoted(label)}."
                raise _BadKeyError([*key, "fields", str(problem.field)], cause)
            field = [problem.field] if problem.field in preset else []
            raise _BadKeyError([*key, "presets", label, *field], problem.message)
    return test
