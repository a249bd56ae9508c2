"""The keys of `site.toml`. Sites store it, so every later release must read every version."""

import re
from functools import partial
from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, PlainValidator

from fourfold.catalogue import CALCULATORS
from fourfold.inputs.errors import quoted
from fourfold.inputs.fields import Name, to_name
from fourfold.inputs.model import as_text

FORMAT_VERSION = 1
_LONGEST_NOTICE = 1000


def as_written(number: str) -> str:
    """A number with a point stays text: 98.0 was rounded more finely than 98."""
    return number.replace("_", "")


def _to_texts(value: object) -> list[str]:
    values = value if isinstance(value, list) else [value]
    if not all(isinstance(each, str | int) for each in values):
        raise ValueError("give a number, text in quotes, or a list of them.")
    return [as_text(each) for each in values]


def _colour(text: str) -> str:
    if not re.fullmatch(r"#([0-9a-f]{3}){1,2}", text.lower()):
        raise ValueError(f"{quoted(text)} is not a colour such as #005eb8.")
    return text.lower() if len(text) > len("#rgb") else "#" + "".join(2 * c for c in text[1:])


def _calculator(name: str) -> str:
    if name not in CALCULATORS:
        raise ValueError(f"there is no calculator {quoted(name)}. Use {', '.join(CALCULATORS)}.")
    return name


def _in_an_address(name: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]{0,59}", name):
        raise ValueError("a test's name is its address: use up to 60 letters, digits, - and _.")
    return name


def _label(text: str) -> str:
    if not to_name(text):
        raise ValueError("a preset needs a name.")
    return text


_Texts = Annotated[list[str], PlainValidator(_to_texts)]


class _Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class SiteSection(_Section):
    name: Name = ""
    logo: str = ""
    accent: Annotated[str, AfterValidator(_colour)] = ""
    notice: Annotated[str, BeforeValidator(partial(to_name, longest=_LONGEST_NOTICE))] = ""


class TestSection(_Section):
    calculator: Annotated[str, AfterValidator(_calculator)]
    title: str = ""
    source: str = ""
    ask: _Texts = []
    fields: dict[str, _Texts] = {}
    presets: dict[Annotated[str, AfterValidator(_label)], dict[str, _Texts]] = {}


class SiteFile(_Section):
    format_version: Literal[1]
    site: SiteSection = SiteSection()
    tests: dict[Annotated[str, AfterValidator(_in_an_address)], TestSection] = {}
