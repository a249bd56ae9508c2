"""Time the page in Chromium on loopback: from the last keystroke to the new table on screen.

Run with `python benchmarks/page_speed.py`. It needs Playwright, Chromium on PATH, and Rscript
with Shiny and epiR.
"""

import shutil
import statistics
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright
from serving import running_server

TARGET_MS = 150
KEYSTROKES = 40
SHINY_APP = Path(__file__).with_name("shiny_app.R")
FIRST_LOADS = 5
LINK = "/calculate?tp=30&fp=5&fn=10&tn=95"
LAST_CHART = ".plot >> nth=-1 >> .main-svg"

# A message posted from an animation frame arrives once that frame has been rendered.
TIME_NEXT_KEYSTROKE = """(expected) => {
    window.timing = new Promise((resolve) => {
        let pressed;
        addEventListener("keydown", (event) => (pressed = event.timeStamp), { once: true });
        const check = () => {
            const lead = document.querySelector("#result:not(.stale) > .lead, .shiny-text-output");
            if (!lead?.textContent.includes(expected)) return requestAnimationFrame(check);
            const { port1, port2 } = new MessageChannel();
            port1.onmessage = () => resolve(performance.now() - pressed);
            port2.postMessage(null);
        };
        requestAnimationFrame(check);
    });
}"""

# Notes when the first frame that holds the table was rendered, and when Plotly had been run.
TIME_FIRST_LOAD = """
window.tableShown = new Promise((resolve) => {
    const check = () => {
        if (!document.querySelector("#result .actions")) return requestAnimationFrame(check);
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => resolve(performance.now());
        port2.postMessage(null);
    };
    requestAnimationFrame(check);
});
window.plotlyLoaded = new Promise((resolve) => {
    const note = ({ target }) => target.src?.includes("plotly") && resolve(performance.now());
    document.addEventListener("load", note, true);
});
"""


def time_keystroke(page: Page, digit: int) -> float:
    page.locator("#tp").select_text()
    page.evaluate(TIME_NEXT_KEYSTROKE, f"the test found {digit}.")
    page.keyboard.press(str(digit))
    return float(page.evaluate("timing"))


def time_typing(browser: Browser, address: str, ready: str = LAST_CHART) -> list[float]:
    with browser.new_page() as page:
        page.goto(address)
        page.locator(ready).first.wait_for()
        times = []
        for index in range(KEYSTROKES):
            # The time that it takes to move to another field.
            page.wait_for_timeout(300)
            times.append(time_keystroke(page, 2 + index % 8))
        return times


def time_first_load(browser: Browser, address: str) -> tuple[float, float]:
    """When the table was on screen, and when Plotly had loaded, with an empty cache."""
    with browser.new_page() as page:
        page.add_init_script(TIME_FIRST_LOAD)
        page.goto(address)
        table, plotly = page.evaluate("Promise.all([tableShown, plotlyLoaded])")
        return table, plotly


def first_page_bytes(browser: Browser, address: str) -> int:
    """Everything that the home page fetches but Plotly, compressed, as the browser counts it."""
    with browser.new_page() as page:
        page.goto(address, wait_until="networkidle")
        entries = page.evaluate("performance.getEntries().map((entry) => entry.toJSON())")
        return sum(e.get("encodedBodySize", 0) for e in entries if "plotly" not in e["name"])


def main() -> None:
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        raise SystemExit("This benchmark needs Chromium on PATH.")
    with running_server() as server, sync_playwright() as playwright:
        site = server.address
        browser = playwright.chromium.launch(
            executable_path=chromium, args=["--disable-background-networking"]
        )
        print(f"Last keystroke to new table, {KEYSTROKES} times (target: {TARGET_MS} ms)")
        with running_server(["Rscript", str(SHINY_APP)], TZ="UTC") as shiny:
            peer = statistics.median(time_typing(browser, shiny.address, "#measures table"))
        print(f"  Shiny with epiR: median {peer:.0f} ms")
        for label, suffix in [("folds closed", ""), ("all folds open", "&open=all")]:
            times = time_typing(browser, site + LINK + suffix)
            median, p95 = statistics.median(times), statistics.quantiles(times, n=20)[-1]
            share = f"{median / peer:.2f} of Shiny's (target 0.33)"
            print(f"  {label}: median {median:.0f} ms, {share}; 95th percentile {p95:.0f} ms")

        loads = [time_first_load(browser, site + LINK) for _ in range(FIRST_LOADS)]
        table, plotly = map(statistics.median, zip(*loads, strict=True))
        ahead = sum(shown < loaded for shown, loaded in loads)
        print(f"First load: table at {table:.0f} ms, Plotly at {plotly:.0f} ms (medians)")
        print(f"  the table came first in {ahead} of {FIRST_LOADS} loads")
        print(f"  {first_page_bytes(browser, site) / 1000:.0f} KB before Plotly (target 60)")


if __name__ == "__main__":
    main()
