"""The application factory."""

import gc
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import FastAPI
from starlette.exceptions import HTTPException

from fourfold.catalogue import CALCULATORS, HOME
from fourfold.web.calculator_routes import add_calculator_routes
from fourfold.web.dispatch import Dispatcher
from fourfold.web.errors import http_error_response
from fourfold.web.middleware import QUIET_FASTAPI_OPTIONS, install
from fourfold.web.settings import Settings
from fourfold.web.site_routes import add_site_routes


def create_app(settings: Settings | None = None) -> FastAPI:
    settings = settings or Settings.from_environment()
    dispatcher = Dispatcher()

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        # Scanning the libraries' objects for garbage would pause every request for 0.1 s.
        gc.freeze()
        yield
        gc.unfreeze()
        dispatcher.workers.close()

    # The stock API docs need a CDN, and a redirect would name the host behind the proxy.
    app = FastAPI(
        openapi_url=None, redirect_slashes=False, lifespan=lifespan, **QUIET_FASTAPI_OPTIONS
    )
    app.state.dispatcher = dispatcher
    for calculator in CALCULATORS.values():
        add_calculator_routes(app, dispatcher, calculator, *(["/"] if calculator is HOME else []))
    add_site_routes(app)
    app.add_exception_handler(HTTPException, http_error_response)
    install(app, settings)
    return app
