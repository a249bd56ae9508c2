"""The Jinja environment, and what every page can use."""

from collections.abc import Mapping, Sequence
from typing import Any, get_args
from urllib.parse import urlencode

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from starlette.responses import HTMLResponse

from fourfold import __version__
from fourfold.calculator import Topic
from fourfold.catalogue import CALCULATORS, HOME
from fourfold.common.ways import way_of
from fourfold.content import explanations, guide, library
from fourfold.formats.exports import EXPORTS
from fourfold.formats.html import TEMPLATE_HELPERS
from fourfold.web.assets import TEMPLATES, static_url

Menu = dict[str, list[tuple[str, str]]]


def query(fields: Mapping[str, Sequence[str]]) -> str:
    return urlencode(fields, doseq=True)


def _menus() -> Menu:
    menus = {
        topic: [
            (f"/{each.name}", each.title) for each in CALCULATORS.values() if each.topic == topic
        ]
        for topic in get_args(Topic)
    }
    menus["Learn"] = [
        ("/guide", "Guide"),
        ("/cases", "Case studies"),
        ("/faq", "Questions and answers"),
        ("/docs", "API for programs"),
    ]
    return {topic: links for topic, links in menus.items() if links}


_ENVIRONMENT = Environment(
    loader=FileSystemLoader(TEMPLATES),
    autoescape=True,
    # Checking every template for edits would cost a tenth of a request.
    auto_reload=False,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_ENVIRONMENT.globals.update(
    TEMPLATE_HELPERS,
    static_url=static_url,
    query=query,
    way_of=way_of,
    library=library,
    guide=guide,
    explanations=explanations,
    menus=_menus(),
    home=HOME,
    exports=EXPORTS,
    version=__version__,
)


def render(root: str, template: str, status: int = 200, **context: Any) -> HTMLResponse:
    context = {"root": root, "embed": False, "here": "", **context}
    return HTMLResponse(_ENVIRONMENT.get_template(template).render(context), status)
