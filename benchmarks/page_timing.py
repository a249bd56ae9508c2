"""Chromium for the benchmarks, and when it has a result and its charts on screen."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from playwright.sync_api import Browser, Page, sync_playwright

LINK = "/calculate?tp=30&fp=5&fn=10&tn=95"

# A message posted from an animation frame arrives once that frame has been rendered.
WHEN_SHOWN = """(isThere) => new Promise((resolve, reject) => {
    setTimeout(reject, 60_000, new Error("Nothing was shown within a minute."));
    const check = () => {
        if (!isThere()) return requestAnimationFrame(check);
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => resolve(performance.now());
        port2.postMessage(null);
    };
    requestAnimationFrame(check);
})"""

# Times the next result. A chart counts once it holds the marks of the figure sent with it.
_WATCH_RESULT = """() => {
    const whenShown = WHEN_SHOWN;
    const earlier = document.querySelector("#result");
    const hasNumbers = () => document.querySelector("#result .actions") && !earlier?.isConnected;
    const slots = () => [...document.querySelectorAll(".plot:not(details:not([open]) *)")];
    // The page moves a forest plot's marks up or down, to their rows.
    const marks = (slot, traces) =>
        String(traces.map(({ x, y }) => (slot.matches(".track > *") ? x : [x, y])));
    const sent = new WeakMap();
    const isDrawn = (slot) => {
        const drawn = slot.querySelector(".js-plotly-plot")?.data;
        if (!drawn) return false;
        if (!sent.has(slot)) sent.set(slot, JSON.parse(slot.nextElementSibling.textContent).data);
        return marks(slot, drawn) === marks(slot, sent.get(slot));
    };
    let start = 0;
    addEventListener("keydown", ({ timeStamp }) => (start = timeStamp), { once: true });
    window.timing = Promise.all([
        whenShown(hasNumbers),
        whenShown(() => hasNumbers() && isDrawn(slots()[0])),
        whenShown(() => hasNumbers() && slots().every(isDrawn)),
    ]).then((times) => times.map((time) => time - start));
}""".replace("WHEN_SHOWN", WHEN_SHOWN)


class Shown(NamedTuple):
    """Milliseconds until each was on screen."""

    numbers: float
    first_chart: float
    all_charts: float


@contextmanager
def running_chromium() -> Iterator[Browser]:
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None:
        raise SystemExit("This benchmark needs Chromium on PATH.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=path, args=["--disable-background-networking"]
        )


def time_visit(page: Page, address: str) -> Shown:
    page.add_init_script(f"({_WATCH_RESULT})()")
    page.goto(address, wait_until="commit")
    return Shown(*page.evaluate("timing"))


def time_keystroke(page: Page, box: str, key: str) -> Shown:
    """Type one key over all that a box holds."""
    # A calculator's slow part would pass for the new result.
    page.locator(".pending").first.wait_for(state="detached")
    page.locator(box).select_text()
    # The time that it takes to move to another box.
    page.wait_for_timeout(300)
    page.evaluate(_WATCH_RESULT)
    page.keyboard.press(key)
    return Shown(*page.evaluate("timing"))
