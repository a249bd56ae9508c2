// The form's conveniences: messages beside their fields, the grid's totals, and pasting a table.
(() => {
  const byId = (id) => document.getElementById(id);
  const all = (selector) => [...document.querySelectorAll(selector)];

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

  // Only plain counts are added up here. The server reads the rest, and a blank is no guess.
  function showTotals() {
    const plain = /^(\d+|[1-9]\d{0,2}([, ]\d{3})+)$/;
    for (const cell of all("[data-sum]")) {
      const texts = cell.dataset.sum.split(" ").map((name) => byId(name).value.trim());
      const sum = texts.reduce((total, text) => total + Number(text.replace(/\D/g, "")), 0);
      // The last column has no room for more digits than this.
      const fits = sum < (cell.nextElementSibling ? 1e10 : 1e6);
      cell.textContent = fits && texts.every((text) => plain.test(text)) ? sum.toLocaleString("en-GB") : "–";
    }
  }

  // A form taller than the window scrolls to its end before it sticks.
  const MARGIN = 12;
  const stick = () => (byId("inputs").style.top = `${Math.min(MARGIN, innerHeight - byId("inputs").offsetHeight - MARGIN)}px`);
  const resizes = new ResizeObserver(stick);
  addEventListener("resize", stick);

  document.addEventListener("fourfold:shown", () => {
    resizes.disconnect();
    resizes.observe(byId("inputs"));
    placeProblems();
    showTotals();
  });

  document.addEventListener("input", showTotals);

  // Typing replaces a number, as in a spreadsheet, and does not append to the example's.
  document.addEventListener("focusin", ({ target }) => {
    if (target.matches("input.numeric")) target.select();
  });

  document.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain");
    const namesCells = text.match(/\b([tf][pn]|(true|false)[ -](positive|negative))s?\b/gi)?.length >= 4;
    const isTable = namesCells || /[\t\n\r]/.test(text.trim());
    if (!event.target.closest(".grid") || !byId("pasted") || !isTable) return;
    event.preventDefault();
    byId("pasted").value = text;
    byId("inputs").requestSubmit(byId("edit-paste"));
  });

  // A jump to the field would add to the history, and to the host's when the page is embedded.
  document.addEventListener("click", (event) => {
    const name = event.target.closest(".problems [data-field] a")?.parentElement.dataset.field;
    if (!name || !byId(name)) return;
    event.preventDefault();
    byId(name).focus();
  });
})();
