"""One loaded page, checked by axe in light and dark, at 200% zoom and on a small phone."""

import os
from functools import cache
from pathlib import Path

import pytest

AXE = Path(__file__).parents[2] / "node_modules/axe-core/axe.min.js"

# Zooming a window of 1280 by 720 to 200% gives the page half of each.
ZOOMED = {"width": 640, "height": 360}
SMALL_PHONE = {"width": 320, "height": 640}

COLOUR_RULES = ["color-contrast", "link-in-text-block"]
LAYOUT_RULES = ["scrollable-region-focusable"]


@cache
def _axe_source():
    if not AXE.exists():
        required = os.environ.get("FOURFOLD_REQUIRE_BROWSER") == "1"
        (pytest.fail if required else pytest.skip)("axe-core is missing: run `npm ci`.")
    return AXE.read_text(encoding="utf-8")


def _violations(page, when, **options):
    # Axe cannot tell the contrast of text in a chart, and takes long to find that out.
    run = """async (options) =>
        (await axe.run({ exclude: options.runOnly ? [".plot"] : [] }, options)).violations"""
    found = page.evaluate(run, {"resultTypes": ["violations"], "preload": False, **options})
    return [
        f"{when}: {rule['id']} at {node['target']}: {node['failureSummary']}"
        for rule in found
        for node in rule["nodes"]
    ]


def _sideways(page, window):
    page.set_viewport_size(window)
    width = page.evaluate("document.documentElement.scrollWidth")
    return [f"{width} px wide in a window of {window['width']}"] if width > window["width"] else []


def faults(page):
    page.evaluate(_axe_source())
    # Charts are clipped to their slots, so redrawing them at each change would only cost time.
    page.evaluate("() => { if (window.Plotly) Plotly.react = async () => {}; }")
    found = _violations(page, "light", rules={rule: {"enabled": False} for rule in COLOUR_RULES})
    found += _violations(page, "light", runOnly=COLOUR_RULES)
    page.emulate_media(color_scheme="dark")
    found += _violations(page, "dark", runOnly=COLOUR_RULES)
    found += _sideways(page, ZOOMED) + _sideways(page, SMALL_PHONE)
    return found + _violations(page, "phone", runOnly=LAYOUT_RULES)
