"""Time the page in Chromium on loopback: from the last keystroke to the new table on screen.

Run with `python benchmarks/page_speed.py`. It needs Playwright, Chromium on PATH, and Rscript
with Shiny and epiR.
"""

import statistics
from pathlib import Path

from page_timing import LINK, WHEN_SHOWN, Shown, running_chromium, time_visit
from playwright.sync_api import Browser, Page
from serving import running_server

TARGET_MS = 150
KEYSTROKES = 40
SHINY_APP = Path(__file__).with_name("shiny_app.R")
FIRST_LOADS = 5
LAST_CHART = ".plot >> nth=-1 >> .main-svg"

TIME_NEXT_KEYSTROKE = """(expected) => {
    const whenShown = WHEN_SHOWN;
    const lead = () => document.querySelector("#result:not(.stale) > .lead, .shiny-text-output");
    let pressed;
    addEventListener("keydown", ({ timeStamp }) => (pressed = timeStamp), { once: true });
    window.timing = whenShown(() => lead()?.textContent.includes(expected))
        .then((time) => time - pressed);
}""".replace("WHEN_SHOWN", WHEN_SHOWN)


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


def time_first_load(browser: Browser, address: str) -> Shown:
    with browser.new_page() as page:
        return time_visit(page, address)


def first_page_bytes(browser: Browser, address: str) -> int:
    """Everything that the home page fetches but Plotly, compressed, as the browser counts it."""
    with browser.new_page() as page:
        page.goto(address, wait_until="networkidle")
        entries = page.evaluate("performance.getEntries().map((entry) => entry.toJSON())")
        return sum(e.get("encodedBodySize", 0) for e in entries if "plotly" not in e["name"])


def main() -> None:
    with running_server() as server, running_chromium() as browser:
        site = server.address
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
        table, chart, _ = map(statistics.median, zip(*loads, strict=True))
        ahead = sum(load.numbers < load.first_chart for load in loads)
        print(f"First load: table at {table:.0f} ms, first chart at {chart:.0f} ms (medians)")
        print(f"  the table came first in {ahead} of {FIRST_LOADS} loads")
        print(f"  {first_page_bytes(browser, site) / 1000:.0f} KB without Plotly (target 60)")


if __name__ == "__main__":
    main()
