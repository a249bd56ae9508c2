"""The wandering user's actions. Each checks what its own change must and must not do."""

import json
import random
import re
from dataclasses import replace
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

from browser.wandering import rules
from browser.wandering.sight import look
from fourfold.catalogue import CALCULATORS
from fourfold.tables.table_inputs import WithPatientRows

MISTAKES = ["1o", "30,000", "1.000", "-4", "", "½", "7 & 8", "12%%", " 9"]
CARRIED = ["test_name", "condition_name", "design", "confidence", "ratio_method"]
CARRIED += ["indeterminate_cases", "indeterminate_controls", "tp", "fp", "fn", "tn"]
_AT_REST = """() => document.readyState === "complete"
    && (document.getElementById("failure") && !document.querySelector("#result[aria-busy]")
        || !document.querySelector("#result.stale, .pending"))"""
_PASTE = """(box, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    box.focus();
    box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
}"""


class Wanderer:
    """An action gives False where the page offers it nothing to do."""

    def __init__(self, page, api, seed):
        self.page, self.api, self.chance = page, api, random.Random(seed)
        self.files, self.addresses, self.warnings, self.done = {}, [], [], []
        # Each value that the user has given or accepted, in any box.
        self.own = set()
        page.on("request", lambda request: self.addresses.append(request.url))
        page.on("dialog", lambda dialog: (self.warnings.append(dialog.type), dialog.accept()))
        self.rest()

    def step(self):
        while True:
            (action,) = self.chance.choices(list(_ACTIONS), list(_ACTIONS.values()))
            self.done.append(action.__name__)
            if action(self) is not False:
                break
            self.done.pop()
        self.rest()
        assert not self.now.is_stale
        rules.one_set_of_numbers(self.now, self.api, self.files)
        rules.no_example_unmarked(self.now, self.own)
        rules.no_rows_escape(self.page, self.addresses)

    def rest(self):
        self.page.wait_for_function(_AT_REST, timeout=60_000)
        self.now = look(self.page)
        return self.now

    def pick(self, selector):
        self.page.evaluate(
            "document.querySelectorAll('#inputs .group').forEach(g => g.open = true)"
        )
        found = self.page.locator(selector).filter(visible=True)
        return found.nth(self.chance.randrange(count)) if (count := found.count()) else None

    @property
    def takes_patients(self):
        return issubclass(CALCULATORS[self.now.calculator].inputs, WithPatientRows)

    @property
    def has_own_rows(self):
        return self.takes_patients and bool(self.now.file or rules.SECRET in self.now.text)

    def _has_boxes(self):
        """A network has none while its columns are in question."""
        return bool(self.now.values)

    def _key_in(self, text, selector="#inputs input[type=text]"):
        box = self.pick(selector)
        name = box.get_attribute("id")
        text = self._fitting(name, box.input_value()) if text is None else text
        self.done[-1] += f"({name}={text!r})"
        self.own.add(text)
        box.select_text()
        self.page.keyboard.press("Backspace")
        self.page.keyboard.type(text)
        return name, text

    def _fitting(self, name, old):
        if "name" in name or name.startswith(("cell-study", "cell-level", "cell-test")):
            return f"Mine {self.chance.randrange(99)}"
        if name.startswith(("cell-node", "cell-given")):
            return old
        if name in ("confidence", "assurance_pct") or "sensitivity" in name or "specif" in name:
            return str(self.chance.randrange(81, 99))
        return str(self.chance.randrange(2, 20))

    def type(self, text=None):
        if not self._has_boxes():
            return False
        before = self.now
        name, text = self._key_in(text)
        after = self.rest()
        assert after.values.get(name, "") == text
        was_empty = not before.values[name] and not text
        assert after.marked == {k: v for k, v in before.marked.items() if k != name or was_empty}
        return True

    def mistype(self):
        return self.type(self.chance.choice(MISTAKES))

    def choose(self):
        control = self.pick("#inputs :is(select, [type=checkbox], [type=radio])")
        if control is None:
            return False
        self.done[-1] += f"({control.get_attribute('id')})"
        if control.get_attribute("type"):
            control.click()
        else:
            control.select_option(index=self.chance.randrange(control.locator("option").count()))
        return True

    def _undoably(self, act):
        """Rule 2: whatever replaces or clears input can be undone, and done again."""
        before = self.now
        act()
        after = self.rest()
        if after.typed != before.typed and self.chance.random() < 0.7:
            self.page.click("#undo")
            assert (self.rest().typed, self.now.file) == (before.typed, before.file)
            if self.chance.random() < 0.5:
                self.page.click("#redo")
                assert (self.rest().typed, self.now.file) == (after.typed, after.file)
        return after

    def _press(self, selector):
        button = self.pick(selector)
        if button is None:
            return False
        self.done[-1] += f"({button.get_attribute('id')})"
        return self._undoably(button.click)

    def clear(self):
        assert not self._press("#edit-clear").has_example

    def swap(self):
        before, after = self.now, self._press("#edit-swap")
        assert not after or sorted(after.marked.values()) == sorted(before.marked.values())
        return after

    def load_example(self):
        after = self._press("#edit-example, a[data-edit]")
        assert not after or after.has_example
        return after

    def settle_example(self):
        self.own |= set(self.now.marked.values())
        after = self._press("#example-message button")
        assert not after or not after.has_example
        return after

    def rearrange(self):
        cell = self.pick(".rows-grid [name=cell]")
        if cell is None:
            return False
        cell.focus()
        return self._press("[data-row], .remove-row")

    def paste(self):
        cell = self.pick("[data-grid] [type=text]")
        if cell is None:
            return False
        height, width = self.chance.choice([(1, 2), (2, 1), (2, 2), (3, 1), (3, 4)])
        cells = [[str(self.chance.randrange(2, 99)) for _ in range(width)] for _ in range(height)]
        text = "\r\n".join(map("\t".join, cells))
        before, name = self.now, cell.get_attribute("id")
        self.done[-1] += f"({name}={text!r})"
        after = self._undoably(lambda: cell.evaluate(_PASTE, text))
        self.own |= {text for row in cells for text in row}
        if after.rows is not None and width == 1:
            _, column, number = name.split("-")
            rows = [row.copy() for row in before.rows] + [[""] * len(before.columns) for _ in cells]
            boxes = cell.page.locator(".rows-grid tbody tr:first-child [name=cell]").all()
            at = [box.get_attribute("id") for box in boxes].index(f"cell-{column}-1")
            for row, (pasted,) in zip(rows[int(number) - 1 :], cells, strict=False):
                row[at] = pasted
            assert after.table == replace(before, rows=rows).table
        return True

    def undo(self):
        self.page.keyboard.press(self.chance.choice(["Control+z", "Control+z", "Control+y"]))

    def switch_tab(self):
        tab = self.pick(".tabs:not(#sheet-moves) [aria-pressed=false]")
        if tab is None:
            return False
        before, own = self.now, tab.locator("xpath=../*[@aria-pressed='true']")
        back = f"#{own.get_attribute('id')}"
        self.done[-1] += f"({tab.get_attribute('id')})"
        tab.click()
        self.rest()
        # An empty tab has nothing to lose, and may be filled from the other.
        is_filled = any(
            name not in self.now.values and text for name, text in before.values.items()
        )
        if self.chance.random() < 0.6 and is_filled:
            self.done[-1] += " and back"
            if self.chance.random() < 0.3:
                self.page.reload()
                self.rest()
            self.page.click(back)
            assert self.rest().typed == before.typed
        return True

    def move_sheet(self):
        if not self.has_own_rows:
            return False
        before, after = self.now, self._press("#sheet-moves [aria-pressed=false]")
        assert after.calculator != before.calculator
        assert (after.file, after.text) == (before.file, before.text)
        assert after.values["confidence"] == before.values["confidence"]
        return True

    def type_ahead(self):
        """Typing while a button's answer is held back cancels neither."""
        button = self.pick("#edit-swap, #edit-clear, .tabs [aria-pressed=false]")
        if self.takes_patients or not self.page.locator("#confidence").count():
            return False
        before, name, held = self.now, button.get_attribute("value"), []
        self.page.route("**/*", lambda route, _: held.append(route), times=1)
        button.click()
        while not held:
            self.page.wait_for_timeout(10)
        _, text = self._key_in(None, "#confidence")
        self.done[-1] += name
        held[0].continue_()
        after = self.rest()
        assert after.values["confidence"] == text
        if name == "swap":
            assert after.values["fp"] == before.values["fn"]
        else:
            assert not after.has_example if name == "clear" else name in after.tabs
        return True

    def slide(self):
        slider = self.pick(".slider input")
        if slider is None:
            return False
        slider.press(self.chance.choice(["ArrowLeft", "ArrowRight", "PageUp", "PageDown"]))
        self.rest()
        rule = self.page.locator(".slider output").first.inner_text()
        expect(self.page.locator("#report")).to_contain_text(rule)
        return True

    def _new_table(self):
        if not self.takes_patients:
            example = CALCULATORS[self.now.calculator].example.get("data")
            return example[0] if example else "name,tp,fp,fn,tn\nA,31,6,9,94\nB,12,3,4,50"
        lines = ["id,disease,sex,level,risk"]
        for number in range(40):
            ill, draw = number % 2, self.chance.random
            level, risk = round(10 * draw() + 4 * ill, 1), round(0.1 + 0.5 * draw() + 0.3 * ill, 2)
            lines.append(f"{rules.SECRET}{number},{ill},{round(draw())},{level},{risk}")
        return "\n".join(lines)

    def choose_file(self):
        if self.now.text is None:
            return False
        # Under the first name, even a small table goes back and forth as an extract.
        ending = "csv" if len(self.files) % 2 else "dat"
        name, content = f"table-{len(self.files)}.{ending}", self._new_table().encode()
        self.files[name] = content
        self.own |= set(re.split(r"[,\n]", content.decode()))
        file = {"name": name, "mimeType": "text/csv", "buffer": content}
        after = self._undoably(lambda: self.page.set_input_files("#file", file))
        assert (after.file, after.has_example) == (name, False)
        assert ["marker", "sex"] not in after.boxes
        assert not any(text for field, text in after.boxes if field == "positive_when")
        return True

    def paste_patients(self):
        if not self.takes_patients:
            return False
        self.page.evaluate("document.getElementById('as-text').open = true")
        assert not self._undoably(lambda: self.page.fill("#data", self._new_table())).has_example
        return True

    def _leave_and_return(self, travel):
        before, had_rows, warned = self.now, self.has_own_rows, len(self.warnings)
        travel()
        after = self.rest()
        assert len(self.warnings) - warned == had_rows
        if had_rows:
            assert (after.text, after.file, after.has_example) == ("", None, False)
            assert after.values["confidence"] == before.values["confidence"]
        else:
            assert after.typed == before.typed_in_the_address

    def reload(self):
        self._leave_and_return(self.page.reload)

    def go_back(self):
        def travel():
            with self.page.expect_navigation():
                self.page.click(".brand")
            self.page.go_back()

        # A link to the very same address adds nothing to the history.
        return urlsplit(self.page.url)[2:4] != ("/", "") and self._leave_and_return(travel)

    def read_the_guide(self):
        def travel():
            self.page.click("footer a")
            with self.page.expect_navigation():
                self.page.click("#way-back")

        if self.has_own_rows or not urlsplit(self.page.url).query:
            return False
        return self._leave_and_return(travel)

    def hand_over(self):
        link = self.pick("#result .next:not(.handout) a:not([download])")
        if link is None:
            return False
        before, address = self.now, link.get_attribute("href")
        self.done[-1] += f"({address})"
        kept = " ".join(box.input_value() for box in self.page.locator("[name=kept]").all())
        if link.get_attribute("target"):
            self.page.goto(str(self.api.base_url.join(address)))
        else:
            with self.page.expect_navigation():
                link.click()
        after = self.rest()
        assert set(after.problems) <= {"missing"}
        if not before.has_example:
            self.own |= set(after.values.values())
        sent, arrived = before.fields(), after.fields()
        assert set(parse_qs(urlsplit(address).query).get("caution", [])) == set(
            arrived.get("caution", [])
        )
        assert self.takes_patients or set(sent.get("caution", [])) <= set(
            arrived.get("caution", [])
        )
        same_test = {before.calculator, after.calculator} <= _OF_ONE_TEST
        if before.has_example and not after.has_example:
            # Only the stakes or the costs were the example's, and they are out of sight.
            assert same_test
        elif after.has_example and not before.has_example:
            # Those come back with their marks.
            assert all(f"example={name}" in kept for name in after.marked)
            assert after.marked
        for name in CARRIED if same_test else ["confidence", "condition_name"]:
            if sent.get(name, [""])[0].strip().isalnum() and name in arrived:
                assert arrived[name][0] == sent[name][0].strip(), name
                assert (name in after.marked) == (name in before.marked), name
        return True

    def lose_the_network(self):
        if not self._has_boxes():
            return False
        before = self.now
        self.page.context.set_offline(True)
        if not self.takes_patients and self.chance.random() < 0.5:
            self.page.click("#edit-clear")
            expect(self.page.locator("#failure")).to_be_visible()
        name, text = self._key_in(str(self.chance.randrange(20, 80)))
        expect(self.page.locator("#failure")).to_be_visible()
        offline = self.rest()
        assert (offline.is_stale, offline.values[name]) == (True, text)
        assert offline.tabs == before.tabs
        self.page.context.set_offline(False)
        if self.has_own_rows or self.chance.random() < 0.5:
            self.page.click("#failure button")
            assert self.rest().typed == offline.typed
        else:
            self.page.reload()
            assert self.rest().typed == offline.typed_in_the_address
        return True

    def download(self):
        if self.now.problems:
            return False
        suffix = self.chance.choice(["json", "fourfold"])
        with self.page.expect_download() as download:
            self.page.click("#download-summary")
            self.page.click(f"#download-{suffix}")
        content = download.value.path().read_bytes()
        if suffix == "fourfold":
            content = self.api.post(
                f"/{self.now.calculator}.json", files={"saved": content}
            ).content
        expected = rules.one_set_of_numbers(self.now, self.api, self.files)
        rules.same_result(json.loads(content), expected, self.now)
        return True


_OF_ONE_TEST = {"calculate", "post-test", "decision", "cost"}
_ACTIONS = {
    Wanderer.type: 8,
    Wanderer.mistype: 1,
    Wanderer.choose: 2,
    Wanderer.paste: 2,
    Wanderer.clear: 1,
    Wanderer.swap: 1,
    Wanderer.load_example: 3,
    Wanderer.settle_example: 1,
    Wanderer.rearrange: 2,
    Wanderer.undo: 2,
    Wanderer.switch_tab: 4,
    Wanderer.move_sheet: 4,
    Wanderer.type_ahead: 1,
    Wanderer.slide: 4,
    Wanderer.choose_file: 2,
    Wanderer.paste_patients: 1,
    Wanderer.reload: 2,
    Wanderer.go_back: 1,
    Wanderer.read_the_guide: 1,
    Wanderer.hand_over: 4,
    Wanderer.lose_the_network: 1,
    Wanderer.download: 2,
}
