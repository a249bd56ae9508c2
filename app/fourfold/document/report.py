"""One finished calculation, as the formats receive it."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass

from pydantic import BaseModel

from fourfold.document.blocks import Block, Sheet
from fourfold.document.phrases import interval_label
from fourfold.document.query import to_query
from fourfold.inputs.model import Inputs, WithConfidence

# Proxies commonly refuse a longer address.
LONGEST_LINK = 8000
# What a document for reading holds: rows of each table, and figures in all.
MOST_TABLE_ROWS, MOST_FIGURES = 1000, 40


def interval_label_of(inputs: Inputs) -> str:
    """Such as "95% CI"; empty where there are no intervals."""
    return interval_label(inputs.level) if isinstance(inputs, WithConfidence) else ""


@dataclass(frozen=True, kw_only=True)
class Report:
    """Most parts are built on demand, since each format needs only some."""

    name: str
    title: str
    result: BaseModel
    blocks: Callable[[], Sequence[Block]]
    sheet: Callable[[], Sheet]
    # As they were understood.
    inputs: Inputs

    @property
    def level(self) -> str:
        return interval_label_of(self.inputs)

    def link(self, site: str) -> str:
        """The whole share link, where there can be one."""
        return f"{site}/{self.name}?{query}" if (query := self.link_query()) else ""

    def link_query(self) -> str | None:
        """The query of the share link, where there can be one."""
        fields = self.inputs.link_fields()
        if fields is None or any(len(text) > LONGEST_LINK for text in fields.get("data", ())):
            return None
        query = to_query(fields)
        return query if len(query) <= LONGEST_LINK else None


@dataclass(frozen=True, kw_only=True)
class MethodsUsed:
    """What ends an export. `sources` gives each method its citations, as "Wilson 1927"."""

    paragraphs: Sequence[str]
    sources: Mapping[str, str]
    references: Sequence[str]


# From a report, and the folds that an export opens in it.
FindMethods = Callable[[Report, Collection[str]], MethodsUsed]
