import os
from dataclasses import fields
from pathlib import Path

import pytest

from fourfold.web.settings import SettingError, Settings, option_name, variable_name


@pytest.fixture(autouse=True)
def clean_environment(monkeypatch):
    for name in [name for name in os.environ if name.startswith("FOURFOLD_")]:
        monkeypatch.delenv(name)


def test_by_default_only_this_machine_can_connect_and_any_site_may_embed():
    assert Settings.from_environment() == Settings(
        host="127.0.0.1",
        port=8000,
        workers=1,
        root_path="",
        frame_ancestors=("*",),
        allow_origins=(),
        max_body_mib=64,
    )


@pytest.mark.parametrize(
    ("setting", "text", "expected"),
    [
        ("host", "localhost", "localhost"),
        ("host", "[::1]", "::1"),
        ("port", " 9000\n", 9000),
        ("port", "", 8000),
        ("port", "tcp://10.0.0.7:80", 8000),
        (
            "allow_origins",
            "https://A.example:443/, http://b:81",
            ("https://a.example", "http://b:81"),
        ),
        ("allow_origins", "none", ()),
        ("config", "conf/site.toml", Path("conf/site.toml")),
        ("workers", "4", 4),
        ("max_body_mib", "8", 8),
        ("root_path", "/tools/fourfold", "/tools/fourfold"),
        ("root_path", "tools/", "/tools"),
        ("root_path", "/", ""),
        ("frame_ancestors", "*", ("*",)),
        ("frame_ancestors", "'none'", ("'none'",)),
        ("frame_ancestors", "self, https://A.example/", ("'self'", "https://a.example")),
        ("frame_ancestors", "http://*.a.example:81", ("http://*.a.example:81",)),
    ],
)
def test_a_variable_is_read(monkeypatch, setting, text, expected):
    monkeypatch.setenv(variable_name(setting), text)

    assert getattr(Settings.from_environment(), setting) == expected


@pytest.mark.parametrize(
    ("variable", "text", "advice"),
    [
        ("FOURFOLD_HOST", "localhost:8000", "without a port"),
        ("FOURFOLD_PORT", "eighty", "from 0 to 65535"),
        ("FOURFOLD_PORT", "65536", "from 0 to 65535"),
        ("FOURFOLD_ALLOW_ORIGINS", "intranet.example.org", "list of origins"),
        ("FOURFOLD_WORKERS", "0", "from 1 to"),
        ("FOURFOLD_MAX_BODY_MIB", "64MB", "a whole number"),
        ("FOURFOLD_ROOT_PATH", "https://a.example/tools", "such as /tools/fourfold"),
        ("FOURFOLD_ROOT_PATH", "/a/../b", "such as /tools/fourfold"),
        ("FOURFOLD_FRAME_ANCESTORS", "a.example", "list of origins"),
        ("FOURFOLD_FRAME_ANCESTORS", "https://a.example/page", "without paths"),
        ("FOURFOLD_FRAME_ANCESTORS", "https://a.example; https://b.example", "list of origins"),
        ("FOURFOLD_FRAME_ANCESTORS", "none https://a.example", "none alone"),
        ("FOURFOLD_FRAME_ANCESTORS", ",", "list of origins"),
    ],
)
def test_a_bad_value_is_named_with_what_would_do(monkeypatch, variable, text, advice):
    monkeypatch.setenv(variable, text)

    with pytest.raises(SettingError, match=advice) as raised:
        Settings.from_environment()
    assert str(raised.value).startswith(f"{variable} is {text!r}")


def test_an_option_wins_over_its_variable_even_a_bad_one(monkeypatch):
    monkeypatch.setenv("FOURFOLD_PORT", "eighty")

    assert Settings.from_environment({"port": "81"}).port == 81


@pytest.mark.parametrize("setting", [field.name for field in fields(Settings)])
def test_every_setting_is_documented(setting):
    manual = (Path(__file__).parents[2] / "docs" / "deployment.md").read_text(encoding="utf-8")

    assert f"`{option_name(setting)}` | `{variable_name(setting)}`" in manual
