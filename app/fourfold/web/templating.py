"""The Jinja environment, and what every page can use."""

from functools import partial
from typing import Any, get_args

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from starlette.responses import HTMLResponse

from fourfold import __version__
from fourfold.accuracy.ways import way_of
from fourfold.calculator import Topic
from fourfold.catalogue import CALCULATORS, HOME
from fourfold.content import explanations, guide, library, methods
from fourfold.formats.html.blocks import write_blocks
from fourfold.formats.html.page import ResultPage
from fourfold.web.assets import TEMPLATES, static_url

Menu = dict[str, list[tuple[str, str]]]

result_page = partial(
    ResultPage, explain_name=explanations.for_name, explain_heading=explanations.for_heading
)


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
        ("/methods", "Methods"),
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
    kind_of=lambda part: type(part).__name__,
    write_blocks=write_blocks,
    result_page=result_page,
    static_url=static_url,
    way_of=way_of,
    library=library,
    guide=guide,
    methods_link=methods.methods_link,
    explanations=explanations,
    menus=_menus(),
    home=HOME,
    version=__version__,
)


def render(root: str, template: str, status: int = 200, **context: Any) -> HTMLResponse:
    context = {"root": root, "embed": False, "here": "", **context}
    return HTMLResponse(_ENVIRONMENT.get_template(template).render(context), status)
