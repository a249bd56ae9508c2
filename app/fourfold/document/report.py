"""One finished calculation, as the formats receive it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from pydantic import BaseModel

from fourfold.document.blocks import Block, Sheet
from fourfold.document.query import to_query
from fourfold.inputs.model import Fields

# Proxies commonly refuse a longer address.
_LONGEST_LINK = 8000


@dataclass(frozen=True, kw_only=True)
class Report:
    """Most parts are built on demand, since each format needs only some."""

    name: str
    title: str
    result: BaseModel
    blocks: Callable[[], Sequence[Block]]
    sheet: Callable[[], Sheet]
    # Such as "95% CI"; empty where there are no intervals.
    level: str
    # Each input's label and value, apart from any table.
    settings: Callable[[], list[tuple[str, str]]]
    # None where a link would hold patient rows.
    link_fields: Callable[[], Fields | None]
    all_fields: Callable[[], Fields]

    def link_query(self) -> str | None:
        """The query of the share link, where there can be one."""
        fields = self.link_fields()
        if fields is None or any(len(text) > _LONGEST_LINK for text in fields.get("data", ())):
            return None
        query = to_query(fields)
        return query if len(query) <= _LONGEST_LINK else None
