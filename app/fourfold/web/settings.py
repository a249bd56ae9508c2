"""The server's settings, read from FOURFOLD_* environment variables and command-line options."""

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ANY_ORIGIN = ("*",)

_ORIGIN = re.compile(r"https?://(\*\.)?[a-z0-9-]+(\.[a-z0-9-]+)*(:([0-9]{1,5}|\*))?")
# Kubernetes and Docker links set NAME_PORT to such an address, for each service called NAME.
_SERVICE_LINK = re.compile(r"(tcp|udp|sctp)://\S+")
_PATH_SEGMENT = re.compile(r"(?!\.+$)[A-Za-z0-9._~-]+")


class SettingError(ValueError):
    """A setting has a value that cannot be used. The message names it and says what would do."""


@dataclass(frozen=True, kw_only=True)
class Settings:
    host: str = "127.0.0.1"
    port: int = 8000
    workers: int = 1
    root_path: str = ""
    """Empty, or like "/tools/fourfold"."""
    frame_ancestors: tuple[str, ...] = ANY_ORIGIN
    """Who may frame the pages, as Content-Security-Policy sources."""
    allow_origins: tuple[str, ...] = ()
    """The sites whose scripts may call the API."""
    max_body_mib: int = 64
    config: Path | None = None
    """The site's `site.toml`."""

    @property
    def max_body_bytes(self) -> int:
        return self.max_body_mib * 1024 * 1024

    @classmethod
    def from_environment(cls, options: Mapping[str, str] | None = None) -> "Settings":
        """Read the variables. Command-line `options`, keyed by setting, win over them."""
        options = options or {}
        values: dict[str, Any] = {}
        for name, parse in _PARSERS.items():
            if name in options:
                source, text = option_name(name), options[name]
            else:
                source = variable_name(name)
                text = "" if is_service_link(source) else os.environ.get(source, "")
            # Container tools often pass an unset variable as an empty one.
            if not text.strip():
                continue
            try:
                values[name] = parse(text.strip())
            except SettingError as error:
                raise SettingError(f"{source} is {text!r}, but it must be {error}.") from None
        return cls(**values)


def variable_name(setting: str) -> str:
    return f"FOURFOLD_{setting.upper()}"


def is_service_link(variable: str) -> bool:
    return variable.endswith("_PORT") and bool(_SERVICE_LINK.fullmatch(os.getenv(variable, "")))


def option_name(setting: str) -> str:
    return f"--{setting.replace('_', '-')}"


def _whole_number(lowest: int, highest: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (re.fullmatch(r"[0-9]{1,9}", text) and lowest <= int(text) <= highest):
            raise SettingError(f"a whole number from {lowest} to {highest}")
        return int(text)

    return parse


def _host(text: str) -> str:
    host = text.removeprefix("[").removesuffix("]")
    # An IPv6 address has two colons or more; a single one introduces a port.
    if host.count(":") == 1 or not re.fullmatch(r"[\w.:%-]+", host, re.ASCII):
        raise SettingError("a host name or IP address without a port, such as 127.0.0.1")
    return host


def _root_path(text: str) -> str:
    segments = text.strip("/").split("/") if text.strip("/") else []
    if not all(_PATH_SEGMENT.fullmatch(segment) for segment in segments):
        raise SettingError("a path of letters, digits and - . _ ~, such as /tools/fourfold")
    return "".join(f"/{segment}" for segment in segments)


def _words(text: str) -> list[str]:
    return [word.strip("'").removesuffix("/") for word in text.lower().replace(",", " ").split()]


def _allow_origins(text: str) -> tuple[str, ...]:
    words = _words(text)
    if words == ["none"]:
        return ()
    if words != ["*"] and not (words and all(map(_ORIGIN.fullmatch, words))):
        raise SettingError(
            "* alone, none alone, or a list of origins without paths, "
            "such as: https://intranet.example.org https://*.example.net"
        )
    # A browser leaves out its scheme's usual port.
    return tuple(re.sub(r"^(http://.*):80$|^(https://.*):443$", r"\1\2", word) for word in words)


def _frame_ancestors(text: str) -> tuple[str, ...]:
    words = _words(text)
    if words == ["*"]:
        return ANY_ORIGIN
    if words == ["none"]:
        return ("'none'",)
    if not words or not all(word == "self" or _ORIGIN.fullmatch(word) for word in words):
        raise SettingError(
            "* alone, none alone, or a list of origins without paths, "
            "such as: self https://intranet.example.org https://*.example.net"
        )
    return tuple("'self'" if word == "self" else word for word in words)


_PARSERS: dict[str, Callable[[str], object]] = {
    "host": _host,
    "port": _whole_number(0, 65535),
    "workers": _whole_number(1, 256),
    "root_path": _root_path,
    "frame_ancestors": _frame_ancestors,
    "allow_origins": _allow_origins,
    "max_body_mib": _whole_number(1, 4096),
    "config": Path,
}
