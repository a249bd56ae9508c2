"""The `fourfold serve` command."""

import argparse
import os
import socket
import sys
from contextlib import suppress

from fourfold.site.read import SiteError, read_site
from fourfold.web.settings import (
    SettingError,
    Settings,
    is_service_link,
    option_name,
    variable_name,
)

APP_FACTORY = "fourfold.web.app:create_app"

# Setting: (placeholder, help).
_OPTIONS = {
    "host": ("ADDRESS", f"where to listen; 0.0.0.0 for all networks (default {Settings.host})"),
    "port": ("NUMBER", f"the port; 0 picks a free one (default {Settings.port})"),
    "workers": ("NUMBER", f"how many processes answer requests (default {Settings.workers})"),
    "root_path": ("/PREFIX", "the path that a proxy serves Fourfold under (default none)"),
    "frame_ancestors": ("ORIGINS", "the sites that may embed the pages (default any)"),
    "allow_origins": ("ORIGINS", "the sites whose scripts may call the API (default none)"),
    "max_body_mib": ("NUMBER", f"the largest request, in MiB (default {Settings.max_body_mib})"),
    "config": ("FILE", "a site.toml, with the site's name, look and tests (default none)"),
}


def add_serve_arguments(parser: argparse.ArgumentParser) -> None:
    for name, (placeholder, description) in _OPTIONS.items():
        parser.add_argument(
            option_name(name), metavar=placeholder, help=f"{description}; or {variable_name(name)}"
        )


def serve(arguments: argparse.Namespace) -> None:
    """Serve until interrupted. Exits with 2 on a bad setting or site, and 1 if it cannot listen."""
    options = {name: text for name in _OPTIONS if (text := getattr(arguments, name)) is not None}
    try:
        settings = Settings.from_environment(options)
        if settings.config:
            read_site(settings.config)
    except (SettingError, SiteError) as error:
        print(f"fourfold serve: {error}", file=sys.stderr)
        raise SystemExit(2) from None
    ignores_port = is_service_link(variable_name("port"))
    # Each worker builds its own app, and reads its settings from the environment.
    os.environ.update({variable_name(name): text for name, text in options.items()})

    try:
        listener = _listen(settings.host, settings.port)
    except (OSError, UnicodeError) as error:
        raise SystemExit(
            f"fourfold serve: cannot listen on {settings.host}, port {settings.port}: "
            f"{getattr(error, 'strerror', error)}. Choose another with --host or --port."
        ) from None
    with listener:
        address = _address(settings, listener.getsockname()[1])
        print(f"Fourfold is at {address} (Ctrl+C stops it)", flush=True)
        if ignores_port:
            print("FOURFOLD_PORT was ignored: it holds a service's address.", flush=True)
        _run(listener, settings.workers)


def _listen(host: str, port: int) -> socket.socket:
    """Listen before the app loads, so that the printed address is true from the start."""
    # IPv4 sorts first, as "localhost" on IPv6 alone would turn some clients away.
    family, kind, protocol, _, address = min(
        socket.getaddrinfo(host, port, type=socket.SOCK_STREAM, proto=socket.IPPROTO_TCP)
    )
    listener = socket.socket(family, kind, protocol)
    try:
        # On Windows this option would let two servers share the port.
        if os.name == "posix":
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind(address)
        listener.listen()
    except OSError:
        listener.close()
        raise
    return listener


def _address(settings: Settings, port: int) -> str:
    # A browser cannot open the wildcard addresses.
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(settings.host, settings.host)
    if ":" in host:
        host = f"[{host}]"
    return f"http://{host}:{port}{settings.root_path}/"


def _run(listener: socket.socket, workers: int) -> None:
    import uvicorn
    from uvicorn.supervisors import Multiprocess

    config = uvicorn.Config(
        APP_FACTORY,
        factory=True,
        workers=workers,
        ws="none",
        # The access log would record each link, and so the user's inputs.
        access_log=False,
        log_level="warning",
        server_header=False,
        timeout_graceful_shutdown=5,
    )
    with suppress(KeyboardInterrupt):
        if workers > 1:
            Multiprocess(config, sockets=[listener]).run()
        else:
            uvicorn.Server(config).run(sockets=[listener])
