"""Change one option in Chromium, with a wide 20 MB file at 10 Mbit/s, beside an earlier release.

It counts the bytes of every request until the result is whole. It needs Chromium on PATH.
"""

import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from baseline import versions
from page_timing import running_chromium
from playwright.sync_api import Browser, Page
from serving import running_server

ROWS, MARKERS = 20_000, 140
BYTES_A_SECOND, LATENCY_MS = 10e6 / 8, 100
IS_SHOWN = "!document.querySelector('#result.stale')"
IS_WHOLE = "!document.querySelector('#result.stale, .pending')"
COUNT_BYTES = """
const send = fetch;
window.bytesSent = 0;
window.fetch = (address, options) => {
    if (options?.body) new Response(options.body).blob().then(({ size }) => (bytesSent += size));
    return send(address, options);
};
"""


def wide_csv() -> bytes:
    random = np.random.default_rng(1)
    is_case = random.random(ROWS) < 0.3
    values = random.normal(is_case[:, None] + 5.0, 1, (ROWS, MARKERS))
    lines = [",".join(["id", "disease", *(f"m{at}" for at in range(MARKERS))])]
    for row, (case, cells) in enumerate(zip(is_case, values.tolist(), strict=True)):
        lines.append(",".join([f"P{row}", "yes" if case else "no", *(f"{v:.4f}" for v in cells)]))
    return "\n".join(lines).encode()


def report(page: Page, what: str, size: int, act: Callable[[], object]) -> None:
    page.evaluate("bytesSent = 0")
    started = time.perf_counter()
    act()
    page.wait_for_function(f"() => {IS_SHOWN}")
    shown = time.perf_counter() - started
    page.wait_for_function(f"() => {IS_WHOLE}")
    whole, sent = time.perf_counter() - started, page.evaluate("bytesSent")
    print(
        f"    {what}: {sent / 1e6:.2f} MB, {sent / size:.1%} of the file; "
        f"result at {shown:.1f} s, whole at {whole:.1f} s",
        flush=True,
    )


def use(browser: Browser, address: str, calculator: str, file: Path) -> None:
    size = file.stat().st_size
    with browser.new_page() as page:
        page.set_default_timeout(240_000)
        page.add_init_script(COUNT_BYTES)
        page.goto(f"{address}/{calculator}")
        line = {"downloadThroughput": BYTES_A_SECOND, "uploadThroughput": BYTES_A_SECOND}
        page.context.new_cdp_session(page).send(
            "Network.emulateNetworkConditions", {"offline": False, "latency": LATENCY_MS} | line
        )

        def upload() -> None:
            page.locator("#file").set_input_files(file)
            page.locator("#review", has_text="m0").wait_for()

        def choose(column: str) -> None:
            if calculator == "roc":
                page.get_by_label(f"Use {column}", exact=True).check()
            else:
                page.locator("[data-adds]").select_option(column)
                page.locator(".test-card", has_text=column).locator("[type=text]").first.fill("5.5")

        def set_level() -> None:
            page.locator("#confidence").evaluate("box => (box.value = 90)")
            page.locator("#confidence").dispatch_event("input")

        report(page, "the upload", size, upload)
        report(page, "the last column, chosen at once", size, lambda: choose(f"m{MARKERS - 1}"))
        # The rest of the table is still arriving at first.
        page.wait_for_timeout(8000)
        report(page, "the confidence level", size, set_level)
        report(page, "a second column", size, lambda: choose("m70"))


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        versions() as found,
        running_chromium() as browser,
    ):
        (file := Path(folder, "wide.csv")).write_bytes(wide_csv())
        print(f"{ROWS:,} rows, {file.stat().st_size / 1e6:.0f} MB (target: a tenth for an option)")
        for label, environment in found.items():
            with running_server(**environment) as server:
                for calculator in ["roc", "study"] if label == "now" else ["roc"]:
                    print(f"  {label}, {calculator}")
                    use(browser, server.address, calculator, file)


if __name__ == "__main__":
    main()
