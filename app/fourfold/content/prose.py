"""Markdown with live figures. No number in the prose is typed in where it can be computed."""

import tomllib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from fourfold import __version__
from fourfold.catalogue import CALCULATORS
from fourfold.document import rounding
from fourfold.document.query import to_query
from fourfold.document.rounding import Kind
from fourfold.inputs.decode import from_fields
from fourfold.inputs.example_marks import as_example
from fourfold.inputs.model import Inputs, to_fields
from fourfold.result import Result
from fourfold.stats.estimate import Estimate


def checked_inputs(name: str, /, **values: object) -> Inputs:
    inputs: Inputs = from_fields(CALCULATORS[name].inputs, to_fields(**values))
    return inputs


def run(name: str, /, **values: object) -> Result:
    calculator, inputs = CALCULATORS[name], checked_inputs(name, **values)
    result: Result = calculator.compute(inputs)
    if calculator.finish:
        result = calculator.finish(inputs, result)
    return result


def link(name: str, /, **values: object) -> str:
    """Opens a calculator with these values, marked as an example's."""
    inputs = checked_inputs(name, **values)
    return f"/{name}?{to_query(as_example(type(inputs), inputs.as_fields(), values))}"


def _figure(kind: Kind, value: Estimate | float) -> str:
    return rounding.show(value.estimate if isinstance(value, Estimate) else value, kind)


_FILTERS: dict[str, Callable[..., str]] = {
    "percent": partial(_figure, "percent"),
    "ratio": partial(_figure, "ratio"),
    "index": partial(_figure, "index"),
    "count": partial(_figure, "count"),
    "fixed": rounding.fixed,
    "ci": lambda measure, kind="percent": rounding.with_limits(measure, kind),
    "limits": lambda measure, kind="percent": rounding.limits(measure, kind),
}

# The output is Markdown, whose own renderer escapes it.
_ENVIRONMENT = Environment(
    loader=PackageLoader("fourfold.content", "."),
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_ENVIRONMENT.filters.update(_FILTERS)
_ENVIRONMENT.globals.update(run=run, link=link, version=__version__)


def fill_in(source: str, **context: Any) -> str:
    return _ENVIRONMENT.from_string(source).render(context)


@cache
def to_html(markdown: str, root: str) -> Markup:
    """Render Markdown, with the site's own links under the root path."""
    from markdown_it import MarkdownIt

    options = {"html": False, "xhtmlOut": False}
    html = MarkdownIt("commonmark", options).enable("table").render(markdown)
    html = html.replace('<a href="/', f'<a href="{escape(root)}/')
    # The content security policy allows no style attribute.
    return Markup(html.replace('style="text-align:right"', 'class="number"'))


@dataclass(frozen=True)
class Text:
    markdown: str

    def html(self, root: str) -> Markup:
        return to_html(self.markdown, root)


def pages_in(folder: str) -> Iterator[dict[str, Any]]:
    """Each file is `NN-slug.md`, and opens with TOML between `+++` lines."""
    for path in sorted(Path(__file__).with_name(folder).glob("*.md")):
        _, heading, source = path.read_text(encoding="utf-8").split("+++\n", 2)
        yield tomllib.loads(heading) | {"slug": path.stem.partition("-")[2], "source": source}
