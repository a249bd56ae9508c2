"""Any calculator's page, as a user handles it."""

from playwright.sync_api import expect

# Whether each of the 2×2 page's six forest marks is in the middle of its own row's track.
MARKS_ARE_LEVEL = """(() => {
    const middles = (selector) => [...document.querySelectorAll(selector)]
        .map((each) => each.getBoundingClientRect())
        .map(({ top, bottom }) => (top + bottom) / 2);
    const [marks, rows] = [middles(".plot .point"), middles("[data-track]")];
    return marks.length === 6 && marks.every((y, at) => Math.abs(y - rows[at]) < 1.5);
})()"""


class CalculatorPage:
    """`frame` is the frame that holds the calculator, when that is not the page itself."""

    def __init__(self, page, frame=None):
        self.page = page
        self.find = (frame or page).locator
        self.result = self.find("#result")
        self.lead = self.find("#result > .lead")

    def field(self, name):
        return self.find(f"#inputs [name={name}]")

    def error(self, name):
        return self.find(f"#{name}-error")

    def measure(self, key):
        return self.find(f"[data-measure={key}] .figures")

    def fold(self, key):
        return self.find(f"#fold-{key}")

    def type(self, **texts):
        """Type over each field, key by key."""
        for name, text in texts.items():
            self.field(name).select_text()
            self.field(name).press("Backspace")
            self.field(name).press_sequentially(str(text))

    def press(self, label):
        self.find("body").get_by_role("button", name=label, exact=True).click()

    def toggle(self, key):
        self.find(f"#fold-{key}-summary").click()

    def choose(self, selector):
        """Press the first such item of a menu, which is opened if need be."""
        item = self.find(selector).first
        if not item.is_visible():
            item.locator("xpath=ancestor::details[1]/summary").click()
        item.click()

    def paste(self, name, text):
        self.paste_at(self.field(name), text)

    def paste_at(self, box, text):
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        box.click()
        self.page.keyboard.press("ControlOrMeta+v")

    def choose_file(self, name, content):
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
        self.field("file").set_input_files(file)

    def rows(self):
        """The grid's cells, joined by commas."""
        return self.find(".rows-grid tbody tr").evaluate_all(
            "rows => rows.map(row => [...row.querySelectorAll('[name=cell]')]"
            ".map(c => c.value).join())"
        )

    def clipboard(self):
        return self.page.evaluate("navigator.clipboard.readText()")

    def expect_fields(self, **texts):
        for name, text in texts.items():
            expect(self.field(name)).to_have_value(str(text))

    def wait_for_result(self):
        expect(self.result).not_to_contain_class("stale")

    def wait_for_charts(self):
        expect(self.find(".plot:visible:not(:has(.main-svg))")).to_have_count(0)

    def hold_requests(self):
        return HeldRequests(self.page)

    def stop_clock(self):
        """This holds the page in the pause that follows a second keystroke. A first is sent."""
        self.page.clock.install(time=0)
        self.page.clock.pause_at(3600)


class HeldRequests:
    """A slow network whose answers arrive when the test says so."""

    def __init__(self, page):
        self.page = page
        self.routes = []
        page.route(lambda url: "?" in url and "/static/" not in url, self._hold)

    def _hold(self, route):
        self.routes.append(route)

    def finish(self, end):
        """Call a route's `abort` or `continue_`, and wait until the page has dealt with it."""
        self.page.evaluate("""() => {
            window.finished = new Promise((done) => addEventListener("htmx:finally:request", done));
        }""")
        end()
        self.page.evaluate("finished.then(() => {})")

    def take(self, part):
        """Wait for a request with this in its address, and give its route."""
        for _ in range(1000):
            for route in self.routes:
                if part in route.request.url:
                    self.routes.remove(route)
                    return route
            self.page.wait_for_timeout(10)
        raise AssertionError(f"No request has {part!r} in its address.")
