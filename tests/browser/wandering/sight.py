"""What a user can see of a calculator's page. The page's own hidden fields have no say in it."""

from dataclasses import dataclass

from fourfold.calculators.study.inputs import CARD_BOXES
from fourfold.inputs.model import without

_LOOK = """() => {
    const all = (selector, within = document) => [...within.querySelectorAll(selector)];
    const form = document.getElementById("inputs");
    const isTick = ({ type }) => type === "checkbox" || type === "radio";
    // That tick is a fold, and holds no input. The grid's ticks are read with its rows.
    const controls = all("input:is([type=text], :checked), select, #pasted", form)
        .filter(({ id, name }) => id !== "show-limits" && name !== "ticked");
    const result = document.getElementById("result");
    const shown = (selector, card) => all(selector, card).filter((box) => !box.closest("[hidden]"));
    const rulesOf = (card, side) => {
        const column = card.querySelector("b").textContent.replace(" (not in the table)", "");
        const [ticks, [sign], [cutoff]] = ["when", "operator", "value"]
            .map((part) => shown(`[name=${side}_${part}]`, card));
        if (cutoff) return [`${column} ${sign.value} ${cutoff.value}`];
        const labels = ticks.filter(({ checked }) => checked)
            .map((tick) => tick.nextElementSibling.firstChild.textContent.trim());
        if (ticks.length && !labels.length) labels.push("");
        return labels.map((label) => `${column} = ${label}`);
    };
    const cards = all(".test-card:not([hidden]):has([name=test_used]:checked)");
    const names = shown("[name=test_name]", form).map(({ value }) => value.trim());
    return {
        rules: document.getElementById("test_column") && {
            positive_when: cards.flatMap((card) => rulesOf(card, "positive")),
            negative_when: cards.flatMap((card) => rulesOf(card, "negative")),
            test_name: names.some(Boolean)
                ? names.map((name, at) => name || cards[at].querySelector("b").textContent)
                : [],
            chosen_from_data: shown("[name=chosen_from_data]:checked", form).map((b) => b.value),
        },
        calculator: form.dataset.calculator,
        boxes: controls
            .filter((box) => box.name !== "cell" && !box.hidden && (box.value || !isTick(box)))
            .map(({ name, value }) => [name, value]),
        rows: document.querySelector(".rows-grid") && all(".rows-grid tbody tr")
            .map((row) => all("[name=cell]", row).map(({ value }) => value)),
        ticks: all("[name=ticked]").map(({ checked }) => checked),
        columns: all(".rows-grid [data-name]").map(({ dataset }) => dataset.name),
        cutoffs: all("[data-slider-box]:not([hidden])").map((box) => box.dataset.sliderBox),
        text: document.getElementById("data")?.value ?? null,
        file: document.getElementById("file")?.files[0]?.name ?? null,
        tabs: all(".tabs [aria-pressed=true]").map(({ value }) => value),
        marked: Object.fromEntries(all(".still-example").map(({ id, value }) => [id, value])),
        values: Object.fromEntries(all("input[type=text]", form).map((b) => [b.id, b.value])),
        is_synthetic: form.textContent.includes("This example is synthetic"),
        is_stale: result.matches(".stale"),
        problems: all(".problems [data-type]").map(({ dataset }) => dataset.type),
        link: document.getElementById("share-link")?.getAttribute("href") ?? null,
        html: result.outerHTML,
    };
}"""


@dataclass(frozen=True)
class Sight:
    calculator: str
    boxes: list
    # What the cards of a study say.
    rules: dict | None
    rows: list | None
    ticks: list
    columns: list
    cutoffs: list
    text: str | None
    file: str | None
    tabs: list
    marked: dict
    values: dict
    is_synthetic: bool
    is_stale: bool
    problems: list
    link: str | None
    html: str

    @property
    def table(self):
        """Without the blank rows at the end."""
        if self.rows is None:
            return self.text
        rows = list(self.rows)
        while rows and not "".join(rows[-1]).strip():
            rows.pop()
        return rows

    @property
    def unticked(self):
        """An empty row's tick means nothing."""
        pairs = enumerate(zip(self.ticks, self.rows or (), strict=False))
        return [at for at, (is_ticked, row) in pairs if not is_ticked and "".join(row).strip()]

    @property
    def typed(self):
        """What must come back after a reload or an Undo."""
        boxes = [box for box in self.boxes if box[1]]
        table = {"table": self.table, "unticked": self.unticked}
        return table | {"boxes": boxes, "tabs": self.tabs, "marked": self.marked}

    @property
    def typed_in_the_address(self):
        """Codes for missing can name a user's columns, even before the file is chosen."""
        boxes = [box for box in self.typed["boxes"] if self.text or box[0] != "missing"]
        return self.typed | {"boxes": boxes}

    @property
    def has_example(self):
        return bool(self.marked) or self.is_synthetic

    def fields(self):
        """The boxes, as a program would send them."""
        fields = {}
        for name, value in self.boxes:
            if name != "pasted":
                fields.setdefault(name, []).append(value)
        if self.rules:
            fields = without(fields, CARD_BOXES) | self.rules
        if self.cutoffs:
            fields["positive_when_marker"] = self.cutoffs
        if "truth" in fields and self.calculator == "roc":
            fields.setdefault("marker", [""])
        if self.rows is not None:
            rows = [self.columns, *self.table]
            if self.ticks:
                ticks = ["yes" if at in self.unticked else "" for at in range(len(self.table))]
                pairs = zip(rows, ["unticked", *ticks], strict=True)
                rows = [[*row[:5], tick, *row[5:]] for row, tick in pairs]
            lines = ["\t".join(row) for row in rows]
            fields |= {"data": ["\n".join(lines) if self.table else ""], "grid_numbering": ["true"]}
        elif self.text is not None:
            fields["data"] = [self.text]
        return fields


def look(page):
    return Sight(**page.evaluate(_LOOK))
