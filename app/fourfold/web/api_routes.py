"""A calculator for programs and for downloads: its JSON, and a route for each export."""

import operator
from collections.abc import Awaitable, Callable
from functools import partial, reduce
from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response

from fourfold.calculator import AnyCalculator
from fourfold.content.sources import methods_used
from fourfold.formats.exports import EXPORTS, ExportOptions
from fourfold.inputs.model import Inputs
from fourfold.web.errors import Refusal
from fourfold.web.inputs_route import inputs_route
from fourfold.web.request_facts import origin_of, root_of, site_of, site_test_of
from fourfold.web.single_file import write_html

_CHART = "Which chart to draw; by default the main one. A wrong name lists the others."
_WIDTH = "85 for one column of a journal, or 170 for two. By default, the figure's own."
_REFUSALS: dict[int | str, dict[str, Any]] = {
    413: {"model": Refusal, "description": "The body is too large."},
    422: {"model": Refusal, "description": "Bad input, with its field and cause."},
    503: {"model": Refusal, "description": "Too busy; see Retry-After."},
}


def api_router(calculator: AnyCalculator, *aliases: str) -> APIRouter:
    name = calculator.name
    router = APIRouter(
        tags=[name],
        route_class=inputs_route(calculator),
        responses=_REFUSALS,
        strict_content_type=False,
    )
    results = reduce(operator.or_, calculator.other_results, calculator.result)

    def add(method: str, path: str, suffix: str, identifier: str, **options: Any) -> None:
        export = EXPORTS[suffix]
        if suffix == "json":
            options["response_model"] = results
        else:
            options["response_class"] = Response
            options["responses"] = {200: {"content": {export.media_type.partition(";")[0]: {}}}}
        router.add_api_route(
            path,
            _endpoint(calculator, suffix),
            methods=[method],
            operation_id=identifier.replace("-", "_"),
            response_description=f"The result, or its file: {export.label}.",
            **options,
        )

    add("POST", f"/{name}", "json", name, summary=calculator.title)
    for path in aliases:
        add("POST", path, "json", name, include_in_schema=False)
    # Routes are tried in turn, so the one that programs ask for most comes first.
    for suffix, export in ({"json": EXPORTS["json"]} | EXPORTS).items():
        for method in ("GET", "POST"):
            identifier = f"{method.lower()}_{name}_{suffix}"
            add(method, f"/{name}.{suffix}", suffix, identifier, summary=export.label)
    return router


def _endpoint(calculator: AnyCalculator, suffix: str) -> Callable[..., Awaitable[Response]]:
    # FastAPI reads the model from the annotation, which mypy cannot follow.
    model: Any = calculator.inputs

    async def file(request: Request, inputs: model) -> Response:
        return _export(request, calculator, inputs, suffix)

    async def figure(
        request: Request,
        inputs: model,
        chart: Annotated[str, Query(description=_CHART)] = "",
        width_mm: Annotated[str, Query(description=_WIDTH)] = "",
    ) -> Response:
        return _export(request, calculator, inputs, suffix, chart, width_mm)

    return figure if EXPORTS[suffix].is_figure else file


def _export(
    request: Request,
    calculator: AnyCalculator,
    inputs: Inputs,
    suffix: str,
    chart: str = "",
    width_mm: str = "",
) -> Response:
    export, site = EXPORTS[suffix], origin_of(request) + root_of(request)
    test = site_test_of(request)
    html = partial(write_html, site=site_of(request), test=test)
    options = ExportOptions(
        chart=chart, width_mm=width_mm, site=site, methods=methods_used, html=html
    )
    content = export.write(calculator.run(inputs), options)
    # A chart's key and width are the server's own text by now: any other has been refused.
    name = "-".join(
        filter(
            None,
            [
                test.name if test else f"fourfold-{calculator.name}",
                chart,
                width_mm and f"{width_mm}mm",
            ],
        )
    )
    disposition = "inline" if suffix == "json" else "attachment"
    headers = {"Content-Disposition": f'{disposition}; filename="{name}.{suffix}"'}
    return Response(content, media_type=export.media_type, headers=headers)
