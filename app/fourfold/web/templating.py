"""The Jinja environment, and what every page can use."""

from typing import Any

from fastapi import Request
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from pydantic_core import to_json
from starlette.responses import HTMLResponse

from fourfold import __version__
from fourfold.catalogue import HOME
from fourfold.content import explanations, guide, library
from fourfold.document import rounding
from fourfold.document.blocks import VERDICT_SIGNS, cell_parts, cell_text
from fourfold.document.empty_limits import telling_chance
from fourfold.document.phrases import source_line, typed_chance
from fourfold.formats.exports import EXPORTS, WIDTHS_MM
from fourfold.formats.plotly import figure, has_figure, panel_figure
from fourfold.stats.method_names import METHOD_NAMES
from fourfold.web.assets import PLOTLY, TEMPLATES, bundle_url, static_url
from fourfold.web.navigation import MENUS, QUESTIONS
from fourfold.web.request_facts import root_of, site_of
from fourfold.web.result_page import (
    ResultPage,
    by_panel,
    emphasised,
    is_crowded,
    is_wide,
    slider_stops,
)
from fourfold.web.sheet_moves import ON_A_SHEET

_ENVIRONMENT = Environment(
    loader=FileSystemLoader(TEMPLATES),
    autoescape=True,
    # Checking every template for edits would cost a tenth of a request.
    auto_reload=False,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
# For `tojson`. What cannot be drawn is a gap.
_ENVIRONMENT.policies["json.dumps_function"] = lambda data, **_: to_json(
    data, inf_nan_mode="null"
).decode()
_ENVIRONMENT.globals.update(
    kind_of=lambda part: type(part).__name__,
    ResultPage=ResultPage,
    cell_text=cell_text,
    cell_parts=cell_parts,
    figure=figure,
    has_figure=has_figure,
    panel_figure=panel_figure,
    by_panel=by_panel,
    emphasised=emphasised,
    figure_widths=WIDTHS_MM,
    is_wide=is_wide,
    verdict_signs=VERDICT_SIGNS,
    is_crowded=is_crowded,
    slider_stops=slider_stops,
    rounding=rounding,
    chance=telling_chance,
    typed_chance=typed_chance,
    source_line=source_line,
    method_names=METHOD_NAMES,
    exports=EXPORTS,
    static_url=static_url,
    bundle_url=bundle_url,
    plotly=PLOTLY,
    library=library,
    guide=guide,
    explanations=explanations,
    menus=MENUS,
    questions=QUESTIONS,
    on_a_sheet=ON_A_SHEET,
    home=HOME,
    version=__version__,
)


def render(request: Request, template: str, status: int = 200, **context: Any) -> HTMLResponse:
    usual = {"root": root_of(request), "site": site_of(request), "embed": False, "here": ""}
    return HTMLResponse(render_text(template, **(usual | context)), status)


def render_text(template: str, **context: Any) -> str:
    return _ENVIRONMENT.get_template(template).render(context)


def compile_templates() -> None:
    """Or else the first user of each waits for it."""
    for name in _ENVIRONMENT.list_templates():
        _ENVIRONMENT.get_template(name)
