// The form's conveniences: messages beside their fields, the grid's totals, examples and saved inputs.
(() => {
  const { byId, all, on } = fourfold;

  function placeProblems() {
    const problems = all("#result [data-field]");
    for (const slot of all("[data-error-for]:not([data-error-for=pasted], [data-error-for=saved])")) {
      const name = slot.dataset.errorFor;
      const problem = problems.find((each) => each.dataset.field === name);
      const isFault = Boolean(problem) && problem.dataset.type !== "missing";
      slot.textContent = problem?.textContent ?? "";
      slot.classList.toggle("waiting", !isFault);
      if (isFault) byId(name)?.setAttribute("aria-invalid", "true");
      else byId(name)?.removeAttribute("aria-invalid");
      if (problem) slot.closest("details")?.setAttribute("open", "");
    }
  }

  // toLocaleString would first load the locale's data, which holds up a slow computer's first page.
  const withCommas = (count) => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

  // Only plain counts are added up here. The server reads the rest, and a blank is no guess.
  function showTotals() {
    const plain = /^(\d+|[1-9]\d{0,2}([, ]\d{3})+)$/;
    for (const cell of all("[data-sum]")) {
      const texts = cell.dataset.sum.split(" ").map((name) => byId(name).value.trim());
      const sum = texts.reduce((total, text) => total + Number(text.replace(/\D/g, "")), 0);
      // The last column has no room for more digits than this.
      const fits = sum < (cell.nextElementSibling ? 1e10 : 1e6);
      cell.textContent = fits && texts.every((text) => plain.test(text)) ? withCommas(sum) : "–";
    }
  }

  // A form taller than the window scrolls to its end before it sticks.
  const MARGIN = 12;
  const stick = () => (byId("inputs").style.top = `${Math.min(MARGIN, innerHeight - byId("inputs").offsetHeight - MARGIN)}px`);
  const resizes = new ResizeObserver(stick);
  addEventListener("resize", stick);

  on("settled", () => {
    resizes.disconnect();
    resizes.observe(byId("inputs"));
    showTotals();
  });
  on("shown", placeProblems);
  on("shown", () => {
    const { heading } = byId("result").dataset;
    document.title = heading + document.title.slice(byId("heading").textContent.length);
    byId("heading").textContent = heading;
  });

  function markPresets() {
    if (!document.querySelector(".presets")) return;
    const typed = new URLSearchParams(fourfold.texts().filter(([, value]) => value));
    for (const preset of all(".presets button")) {
      const own = new URLSearchParams(preset.value.replace("choose:", ""));
      preset.ariaPressed = [...own.keys()].every((name) => String(own.getAll(name)) === String(typed.getAll(name)));
    }
  }

  on("changed", () => {
    showTotals();
    markPresets();
    byId("edit-message")?.classList.add("outdated");
    if (!byId("pasted")) byId("pasted-error")?.replaceChildren();
  });

  // Typing replaces a number, as in a spreadsheet, and does not append to the example's.
  // WebKit would drop the selection when the button comes up, after even the click's listeners.
  let entered;
  document.addEventListener("focusin", ({ target }) => target.matches("input.numeric") && target.select());
  document.addEventListener("mousedown", ({ target }) => {
    entered = target.matches("input.numeric") && target !== document.activeElement ? target : undefined;
  });
  document.addEventListener("mouseup", (event) => {
    if (event.target !== entered) return;
    event.preventDefault();
    if (entered.selectionStart === entered.selectionEnd) entered.select();
  });

  // Chromium's own insertion takes time as the square of the lines: many seconds for 30,000.
  // This is on the window, so that other scripts first see what is about to be replaced.
  const LONG_PASTE = 10_000;
  addEventListener("beforeinput", (event) => {
    const { target: box, inputType, data } = event;
    if (inputType !== "insertFromPaste" || !box.matches("#inputs textarea") || !(data?.length > LONG_PASTE)) return;
    event.preventDefault();
    box.setRangeText(data.replace(/\r\n?/g, "\n"), box.selectionStart, box.selectionEnd, "end");
    fourfold.change(box);
  });

  // As an edit, an example can be undone.
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[data-edit]");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    fourfold.press(link.dataset.edit);
  });

  async function load(chosen) {
    const content = await chosen.text();
    const calculator = content.match(/"calculator":\s*"([^"]*)"/)?.[1];
    const isAnotherPage = (calculator && calculator !== byId("inputs").dataset.calculator) || /"ask":/.test(content);
    if (isAnotherPage) byId("inputs").requestSubmit(byId("load-button"));
    else fourfold.press("load", { values: [["saved", new File([content], chosen.name)]] });
  }

  document.addEventListener("input", (event) => {
    if (event.target.id !== "saved") return;
    event.stopPropagation();
    if (event.target.files.length) load(event.target.files[0]);
  }, true);
  // Back may bring the page as it was left, and the same file could then not be chosen again.
  addEventListener("pageshow", () => byId("saved") && (byId("saved").value = ""));

  // A jump to the field would add to the history, and to the host's when the page is embedded.
  document.addEventListener("click", (event) => {
    const name = event.target.closest(".problems [data-field] a")?.parentElement.dataset.field;
    if (!name || !byId(name)) return;
    event.preventDefault();
    const cell = name === "data" && (document.querySelector(".rows-grid .current [name=cell]") ?? document.querySelector(".rows-grid [name=cell]"));
    if (!cell) byId(name).closest("details")?.setAttribute("open", "");
    (cell || byId(name)).focus();
  });
})();
