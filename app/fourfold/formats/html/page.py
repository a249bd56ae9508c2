"""The page that a result stands on, and the links that depend on it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from html import escape

from markupsafe import Markup

from fourfold.document.blocks import Link
from fourfold.document.charts import Chart
from fourfold.document.query import to_query
from fourfold.formats.exports import EXPORTS

_FIGURES = {suffix: each.label for suffix, each in EXPORTS.items() if each.is_figure}
_FILES = {suffix: each.label for suffix, each in EXPORTS.items() if not each.is_figure}


@dataclass(frozen=True, kw_only=True)
class ResultPage:
    root: str
    calculator: str
    # The share link's query, or None where there can be no link.
    query: str | None
    # The address that explains a measure's key or a note's code, and one for a heading.
    explain_name: Callable[[str], str | None]
    explain_heading: Callable[[str], str | None]
    opened: Sequence[str] = ()
    embedded: bool = False
    is_example: bool = False
    # A part for htmx needs nothing for browsers without a script.
    is_part: bool = False
    # An excerpt, as in the guide, has no buttons to take it away.
    is_excerpt: bool = False

    @cached_property
    def path(self) -> str:
        return escape(f"{self.root}/{self.calculator}")

    @cached_property
    def fields(self) -> str:
        return escape(self.query or "")

    @property
    def _embed(self) -> str:
        return "&amp;embed=1" if self.embedded else ""

    def explanation(self, address: str | None, html: str, style: str = "why") -> str:
        """Leaving the page must not lose the user's file, nor move a host's frame."""
        if address is None:
            return ""
        stays = self.embedded or self.query is None
        target = ' target="_blank" title="Opens in a new tab"' if stays else ""
        return f'<a class="{style}" href="{escape(self.root)}{address}"{target}>{html}</a>'

    def handover(self, link: Link) -> str:
        query = to_query(link.fields) + "&draft=1" * link.draft
        address = escape(f"{self.root}/{link.calculator}?{query}") + self._embed
        # Leaving a page that has no link of its own would lose the user's file.
        target, remark = (' target="_blank"', " (new tab)") if self.query is None else ("", "")
        anchor = f'<a href="{address}"{target}>{escape(link.text)}{remark}</a>'
        caveat = f' <span class="aside">{escape(link.caveat)}</span>' if link.caveat else ""
        return f'<p class="next">{anchor}{caveat}</p>'

    def fold_opener(self, key: str) -> str:
        """What opens a fold in a browser without a script."""
        if self.is_part:
            return ""
        if self.query is None:
            button = 'class="button without-script" form="inputs" name="open" value="all"'
            return f"<button {button}>Show all parts</button>"
        opened = escape(to_query({"open": [*self.opened, key]}))
        address = f"{self.path}?{self.fields}&amp;{opened}{self._embed}#fold-{key}"
        return f'<a class="without-script" href="{address}">Show this part</a>'

    def file_downloads(self, holds_patients: bool) -> Markup:
        labels = (
            _FILES | {"fourfold": "Save inputs with the patient rows"} if holds_patients else _FILES
        )
        return Markup(
            "".join(
                self._download(suffix, label, f'id="download-{suffix}" class="button"')
                for suffix, label in labels.items()
            )
        )

    def figure_downloads(self, chart: Chart) -> str:
        title = escape(chart.title)
        return "".join(
            self._download(suffix, label, f'aria-label="{label} of {title}"', f"chart={chart.key}")
            for suffix, label in _FIGURES.items()
        )

    def _download(self, suffix: str, label: str, attributes: str, more: str = "") -> str:
        """Where no link can carry the inputs, a button sends the form again."""
        if self.query is None:
            action = f"{self.path}.{suffix}?{more}".removesuffix("?")
            sends = f'form="inputs" formaction="{action}" data-native'
            return f"<button {attributes} {sends}>{label}</button> "
        address = f"{self.path}.{suffix}?{self.fields}&amp;{more}".removesuffix("&amp;")
        return f'<a {attributes} href="{address}" download>{label}</a> '
