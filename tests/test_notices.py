"""The third-party notices that the build assembles, against the list in the docs."""

import json
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PINNED = json.loads((ROOT / "package.json").read_text(encoding="utf-8"))["dependencies"]
DOC = (ROOT / "docs/third-party.md").read_text(encoding="utf-8")
# Words from the body of each licence, which a mere mention of its name lacks.
TERMS = {
    "Apache-2.0": "TERMS AND CONDITIONS FOR USE, REPRODUCTION, AND DISTRIBUTION",
    "BSD-0-Clause": "Permission to use, copy, modify, and/or distribute",
    "BSD-3-Clause": "Redistributions in binary form must reproduce",
    "MIT": "Permission is hereby granted, free of charge",
    "Zlib": "The origin of this software must not be misrepresented",
}
WITHOUT_TERMS = {"has-hover", "native-promise-only"}


@pytest.fixture(scope="module")
def notices() -> dict[str, str]:
    """Each package's heading and text, on one line."""
    text = (ROOT / "static/vendor/third-party-notices.txt").read_text(encoding="utf-8")
    parts = re.split(r"={80}\n(\S+) (.+)\n={80}\n", text)[1:]
    return {
        name: " ".join(f"{heading} {body}".split())
        for name, heading, body in zip(parts[::3], parts[1::3], parts[2::3], strict=True)
    }


@pytest.mark.parametrize("name", ["htmx.org", "plotly.js-basic-dist-min", "swagger-ui-dist"])
def test_the_list_was_made_for_the_pinned_version(name: str) -> None:
    assert f"`{name}` {PINNED[name]} " in DOC, "Redo the list: see docs/third-party.md"


def test_every_listed_package_has_a_notice_with_its_terms(notices: dict[str, str]) -> None:
    rows = re.findall(r"^\| (`.+?) \| (\S+) \|", DOC, re.MULTILINE)
    listed = {name: licence for names, licence in rows for name in re.findall("`(.+?)`", names)}

    assert set(listed) == set(PINNED) == set(notices)
    for name, licence in listed.items():
        assert notices[name].startswith(f"{PINNED[name]} ({licence})"), name
        assert name in WITHOUT_TERMS or TERMS[licence] in notices[name], name


@pytest.mark.parametrize("name", PINNED)
def test_licence_files_are_given_whole(notices: dict[str, str], name: str) -> None:
    for path in (ROOT / "node_modules" / name).glob("[Ll][Ii][Cc]*"):
        assert " ".join(path.read_text(encoding="utf-8").split()) in notices[name]


@pytest.mark.parametrize(
    ("name", "holder"),
    [
        ("@plotly/d3", r"Copyright \(c\) [-\d]+, Michael Bostock"),
        ("has-hover", "Dima Yv"),
        ("is-mobile", "Copyright .+ Julian Gruber"),
        ("native-promise-only", r"\(c\) Kyle Simpson"),
        ("swagger-ui-dist", "SmartBear .+ Facebook"),
        ("world-calendars", "Keith Wood"),
    ],
)
def test_the_holder_is_named(notices: dict[str, str], name: str, holder: str) -> None:
    assert re.search(holder, notices[name])
