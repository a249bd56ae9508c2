"""The pages of docs/ that the site also serves, so that both show one text."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from markupsafe import Markup, escape

from fourfold.content import prose

SERVED = ("methods", "validation")

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the folder inside the package; a checkout keeps it beside app/.
_FOLDER = _PACKAGE / "docs" if (_PACKAGE / "docs").is_dir() else _PACKAGE.parents[1] / "docs"
_HEADING = re.compile(r"^(#{1,3}) (.+)\n", re.MULTILINE)
_SERVED_LINK = re.compile(rf"\]\(({'|'.join(SERVED)})\.md")


def anchor_of(title: str) -> str:
    """GitHub's rule, so that one link works there and here."""
    return re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-")


@dataclass(frozen=True)
class Section:
    """A heading, and the Markdown up to the next one. Level 1 is the page's own title."""

    level: int
    title: str
    markdown: str

    @property
    def anchor(self) -> str:
        return anchor_of(self.title)

    @property
    def opening(self) -> str:
        """The first paragraph, as plain text."""
        paragraph = self.markdown.strip().partition("\n\n")[0]
        return re.sub(r"\[([^]]+)\]\([^)]+\)", r"\1", paragraph).replace("`", "").replace("**", "")

    def html(self, root: str) -> Markup:
        html = str(prose.to_html(_SERVED_LINK.sub(r"](/\1", self.markdown), root))
        # On a phone a wide table scrolls in its own box, which a keyboard must be able to reach.
        box = f'<div class="wide" tabindex="0" role="group" aria-label="{escape(self.title)}">'
        return Markup(
            html.replace("<table>", f"{box}<table>").replace("</table>", "</table></div>")
        )


@cache
def sections(page: str) -> list[Section]:
    _, *parts = _HEADING.split((_FOLDER / f"{page}.md").read_text(encoding="utf-8"))
    return [
        Section(len(marks), title, markdown)
        for marks, title, markdown in zip(parts[::3], parts[1::3], parts[2::3], strict=True)
    ]


def openings(anchors: Sequence[str]) -> list[str]:
    """Plain paragraphs on these methods, for an export."""
    by_anchor = {section.anchor: section for section in sections("methods")}
    return [by_anchor[anchor].opening for anchor in anchors]
