"""The application: the routes, and everything that stands between them and the server."""

import gc
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import FastAPI
from fastapi.middleware.gzip import GZipMiddleware

from fourfold.site.config import Site
from fourfold.site.read import read_site
from fourfold.web.assets import STATIC
from fourfold.web.errors import QuietErrors
from fourfold.web.extract_reply import MOSTLY_COLUMNS
from fourfold.web.headers import SecurityHeaders, allowing_scripts
from fourfold.web.jobs import Jobs
from fourfold.web.middleware import Normalise
from fourfold.web.own_site import SiteTests
from fourfold.web.routes import create_routes
from fourfold.web.settings import Settings
from fourfold.web.static_files import CompressedStaticFiles
from fourfold.web.workers import Workers


def create_app(settings: Settings | None = None) -> FastAPI:
    settings = settings or Settings.from_environment()
    workers = Workers()

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        # Scanning the libraries' objects for garbage would pause every request for 0.1 s.
        gc.freeze()
        async with workers.running():
            yield
        gc.unfreeze()

    app = create_routes(lifespan)
    app.state.workers = workers
    app.mount("/static", CompressedStaticFiles(directory=STATIC), name="static")
    # Each goes around those added before it.
    app.add_middleware(Jobs, workers=workers, max_bytes=settings.max_body_bytes)
    app.add_middleware(
        GZipMiddleware,
        minimum_size=1024,
        compresslevel=4,
        exclude_content_types=("image/png", MOSTLY_COLUMNS),
    )
    app.add_middleware(QuietErrors)
    app.add_middleware(allowing_scripts, origins=settings.allow_origins)
    app.add_middleware(SecurityHeaders, frame_ancestors=settings.frame_ancestors)
    app.add_middleware(SiteTests, site=read_site(settings.config) if settings.config else Site())
    app.add_middleware(Normalise, prefix=settings.root_path)
    return app
