"""One finished calculation, as the formats receive it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from pydantic import BaseModel

from fourfold.document.blocks import Block, Sheet


@dataclass(frozen=True, kw_only=True)
class Report:
    """Blocks and the sheet are built on demand, since each format needs only one of them."""

    title: str
    result: BaseModel
    # The fields of the share link; None where it would hold patient rows.
    link: dict[str, list[str]] | None
    blocks: Callable[[], Sequence[Block]]
    sheet: Callable[[], Sheet]
