"""Markdown with live figures. No number in the prose is typed in where it can be computed."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from fourfold import __version__
from fourfold.catalogue import CALCULATORS
from fourfold.document import rounding
from fourfold.document.query import to_query
from fourfold.document.rounding import Kind
from fourfold.inputs.decode import from_fields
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
    return f"/{name}?{to_query(checked_inputs(name, **values).as_fields())}"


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
