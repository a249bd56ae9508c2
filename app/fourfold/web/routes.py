"""Every route, and nothing around them. The server and its workers each build this."""

from fastapi import FastAPI
from starlette.exceptions import HTTPException
from starlette.types import Lifespan

from fourfold import __version__
from fourfold.catalogue import CALCULATORS, HOME
from fourfold.datasets.extract_grid import ExtractLacksError
from fourfold.inputs.errors import InputError
from fourfold.web import guide_routes, own_site, site_routes
from fourfold.web.api_routes import api_router
from fourfold.web.embed_routes import embed_router
from fourfold.web.errors import on_http_error, on_input_error
from fourfold.web.extract_reply import on_extract_lacks
from fourfold.web.openapi import INTRODUCTION, DescribedApp
from fourfold.web.page_routes import page_router
from fourfold.web.patient_routes import patient_router


def create_routes(lifespan: Lifespan[FastAPI] | None = None) -> FastAPI:
    app = DescribedApp(
        title="Fourfold",
        version=__version__,
        description=INTRODUCTION,
        openapi_tags=[{"name": c.name, "description": c.description} for c in CALCULATORS.values()],
        # The stock API docs need a CDN, and a redirect would name the host behind the proxy.
        openapi_url=None,
        redirect_slashes=False,
        # An environment variable, or an agent on the host, could export every query string.
        telemetry={
            "auto_configure": False,
            "logs": False,
            "metrics": False,
            "operation_spans": False,
            "tracing": False,
        },
        exception_handlers={
            HTTPException: on_http_error,
            InputError: on_input_error,
            ExtractLacksError: on_extract_lacks,
        },
        lifespan=lifespan,
    )
    for calculator in CALCULATORS.values():
        aliases = ["/"] if calculator is HOME else []
        # `include_router` would build each of these routes twice, and match it three times.
        app.routes.extend(page_router(calculator, *aliases).routes)
        app.routes.extend(api_router(calculator, *aliases).routes)
    for calculator in CALCULATORS.values():
        app.routes.extend([*embed_router(calculator).routes, *patient_router(calculator).routes])
    app.include_router(own_site.router)
    app.include_router(guide_routes.router)
    app.include_router(site_routes.router)
    return app
