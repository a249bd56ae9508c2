"""Time a first visit and a keystroke on a slow line and an old computer, beside the baseline.

Run with `python benchmarks/slow_line.py`, or name some calculators. It needs Playwright, and
Chromium on PATH. Chromium slows only a page's main thread, so work on its other threads, such as
compiling a script as it arrives, costs less here than on an old computer.
"""

import statistics
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from typing import NamedTuple

import httpx
from baseline import RELEASE, versions
from page_timing import LINK, Shown, running_chromium, time_keystroke, time_visit
from playwright.sync_api import Browser, Page
from serving import running_server

MEGABITS, LATENCY_MS, SLOWDOWN = 10, 100, 4
VISITS = 7
KEYS = "234"


class Case(NamedTuple):
    """Each of the keys, typed over `box`, gives a new result."""

    path: str
    box: str


CASES = {
    "calculate": Case(LINK, "#tp"),
    "post-test": Case("/post-test", "#pretest_pct"),
    "meta": Case("/meta", "#cell-tp-2"),
    "prevalence": Case("/prevalence", "#fp"),
    "study": Case("/study", "#positive-3-value"),
}


@contextmanager
def slow_page(browser: Browser) -> Iterator[Page]:
    """A page with an empty cache."""
    with browser.new_page() as page:
        session = page.context.new_cdp_session(page)
        speed = MEGABITS * 1e6 / 8
        line = {"latency": LATENCY_MS, "downloadThroughput": speed, "uploadThroughput": speed}
        session.send("Network.enable")
        session.send("Network.emulateNetworkConditions", {"offline": False, **line})
        session.send("Emulation.setCPUThrottlingRate", {"rate": SLOWDOWN})
        yield page


def time_case(browser: Browser, sites: Mapping[str, str], case: Case) -> None:
    # This request also leaves each server with its templates compiled.
    having = {name: site for name, site in sites.items() if httpx.get(site + case.path).is_success}
    visits: dict[str, list[Shown]] = {version: [] for version in having}
    keystrokes: dict[str, list[Shown]] = {version: [] for version in having}
    # In turn, so that other work on the machine slows both alike.
    for _ in range(VISITS):
        for version, site in having.items():
            with slow_page(browser) as page:
                visits[version].append(time_visit(page, site + case.path))
                keystrokes[version] += [time_keystroke(page, case.box, key) for key in KEYS]
    report("first visit", visits)
    report("keystroke", keystrokes)


def report(action: str, times: Mapping[str, Sequence[Shown]]) -> None:
    for part in Shown._fields:
        medians = {
            version: statistics.median(getattr(each, part) for each in shown)
            for version, shown in times.items()
        }
        figures = ", ".join(f"{version} {median:.0f} ms" for version, median in medians.items())
        ratio = f" ({medians['now'] / medians[RELEASE]:.2f})" if RELEASE in medians else ""
        print(f"  {action}, {part.replace('_', ' ')}: {figures}{ratio}", flush=True)


def main() -> None:
    print(f"{MEGABITS} Mbit/s, {LATENCY_MS} ms latency, a {SLOWDOWN}× slower processor; medians")
    with versions() as environments, ExitStack() as servers, running_chromium() as browser:
        sites = {
            version: servers.enter_context(running_server(**environment)).address
            for version, environment in environments.items()
        }
        for name in sys.argv[1:] or CASES:
            print(name)
            time_case(browser, sites, CASES[name])


if __name__ == "__main__":
    main()
