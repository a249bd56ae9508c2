// Forms that take a table: dropping a file, the editable grid, and the review of what was read.
// The server is the only reader of tables. The grid just writes its cells into the text box.
(() => {
  const byId = (id) => document.getElementById(id);
  const all = (selector) => [...document.querySelectorAll(selector)];
  const changed = (input) => input.dispatchEvent(new Event("input", { bubbles: true }));
  // The grid that the user is typing in is ahead of the server's copy.
  let gridIsSource = false;

  function gridText() {
    const quote = (text) => (/["\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
    const rows = all(".rows-grid tbody tr").map((row) => [...row.querySelectorAll("input")].map(({ value }) => quote(value)));
    if (!rows.flat().some((text) => text.trim())) return "";
    return [all(".rows-grid [data-name]").map(({ dataset }) => dataset.name), ...rows].map((row) => row.join("\t")).join("\n");
  }

  function keepABlankRow() {
    const last = document.querySelector(".rows-grid tbody tr:last-child");
    if (![...last.querySelectorAll("input")].some(({ value }) => value)) return;
    const row = last.cloneNode(true);
    const number = Number(row.cells[0].textContent) + 1;
    row.cells[0].textContent = number;
    for (const input of row.querySelectorAll("input")) {
      input.value = input.defaultValue = "";
      input.id = input.id.replace(/\d+$/, number);
      input.ariaLabel = input.ariaLabel.replace(/\d+$/, number);
    }
    last.after(row);
  }

  // Choices name a table's columns and labels, so they do not carry over to another table.
  function forgetChoices(selector) {
    for (const part of all(selector)) {
      for (const control of part.querySelectorAll("[name]")) control.disabled = true;
    }
  }

  // The example's own numbers, such as its threshold, leave with its rows.
  function forgetExample() {
    const message = document.querySelector(".until-new-table");
    if (!message) return;
    message.remove();
    for (const input of all("#inputs input.numeric:not(.group input)")) if (input.value === input.defaultValue) input.value = "";
  }

  document.addEventListener("input", ({ target }) => {
    if (!byId("data")) return;
    if (target.closest(".rows-grid")) {
      gridIsSource = true;
      keepABlankRow();
      byId("data").value = gridText();
      byId("file").value = "";
      byId("sheet")?.closest(".field").remove();
    } else if (target.id === "file" || target.id === "data") {
      gridIsSource = false;
      byId(target.id === "file" ? "data" : "file").value = "";
      if (target.id === "file" || target.dataset.replaced !== "no") forgetChoices("#review");
      forgetExample();
    } else if (target.id === "sheet") {
      gridIsSource = false;
      forgetChoices("#review > :not(:has(#sheet))");
    } else if (target.id === "truth") {
      forgetChoices("[data-about=truth]");
      // The truth cannot be a marker or a subgroup as well.
      for (const box of all("#review [type=checkbox]")) box.checked &&= box.value !== target.value;
      for (const select of all("#review select:not(#truth, #sheet)")) if (select.value === target.value) select.value = "";
    } else if (target.checked && target.closest("[data-one-of]")) {
      for (const other of target.closest("[data-one-of]").querySelectorAll("input")) other.checked = other === target;
    }
  });

  // Correcting a cell keeps the choices; a new first line means a new table.
  document.addEventListener("beforeinput", ({ target }) => {
    if (target.id !== "data") return;
    const headingEnd = target.value.indexOf("\n");
    target.dataset.replaced = headingEnd >= 0 && target.selectionStart > headingEnd ? "no" : "yes";
  });

  document.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain");
    if (!event.target.closest(".rows-grid") || !/[\t\n\r]/.test(text.trim())) return;
    event.preventDefault();
    byId("data").value = text;
    changed(byId("data"));
  });

  document.addEventListener("click", ({ target }) => {
    if (target.id === "clear-rows") {
      byId("data").value = "";
      changed(byId("data"));
    } else if (target.matches("[data-grade]")) {
      const order = byId(target.getAttribute("aria-controls"));
      const others = order.value.split(" < ").filter((word) => word.trim() && word !== target.dataset.grade);
      order.value = [...others, target.dataset.grade].join(" < ");
      changed(order);
    }
  });

  const dragsFile = (event) => byId("file") && event.dataTransfer.types.includes("Files");
  document.addEventListener("dragover", (event) => {
    if (!dragsFile(event)) return;
    event.preventDefault();
    byId("inputs").classList.add("dropping");
  });
  document.addEventListener("dragleave", () => byId("inputs").classList.remove("dropping"));
  document.addEventListener("drop", (event) => {
    if (!dragsFile(event)) return;
    event.preventDefault();
    byId("inputs").classList.remove("dropping");
    const first = new DataTransfer();
    first.items.add(event.dataTransfer.files[0]);
    byId("file").files = first.files;
    changed(byId("file"));
  });

  function replaceReview(next) {
    const focused = document.activeElement;
    const wasInside = byId("review").contains(focused);
    const { id, selectionStart, selectionEnd } = focused;
    byId("review").replaceWith(next.content.firstElementChild);
    const again = wasInside && (byId(id) ?? document.querySelector(".rows-grid input"));
    if (!again) return;
    again.focus({ preventScroll: true });
    if (id && again.type === "text") again.setSelectionRange(selectionStart, selectionEnd);
  }

  // A network's findings follow its nodes, also while the user types in the grid.
  function replaceFindings(next) {
    const findings = next.content.firstElementChild;
    const gone = [...findings.querySelectorAll("[data-gone]")];
    for (const row of gone) row.remove();
    const names = (table) => [...table.querySelectorAll("[name=present]")].map(({ value }) => value).join("\n");
    // The same list stays in place, and so keeps the focus and any click that is under way.
    if (names(findings) !== names(byId("findings"))) byId("findings").replaceWith(findings);
    next.remove();
    if (!gone.length) return;
    const cleared = gone.map(({ dataset }) => `“${dataset.gone}”`).join(", ");
    byId("findings-cleared").append(`Cleared, as no longer in the network: ${cleared}. `);
    // Later than the swap, which is still restoring the page.
    setTimeout(changed, 0, byId("findings"));
  }

  document.addEventListener("change", ({ target }) => target.closest("#findings") && byId("findings-cleared").replaceChildren());

  document.addEventListener("fourfold:shown", () => {
    if (!byId("data")) return;
    if (byId("next-findings")) replaceFindings(byId("next-findings"));
    const next = byId("next-review");
    if (next && !gridIsSource) replaceReview(next);
    next?.remove();
    // A new form starts with the grid alone; the text shows when there is no grid to show.
    const hasGrid = document.querySelector(".rows-grid") !== null;
    if (!next) gridIsSource = false;
    if (byId("clear-rows") && (!next || !hasGrid)) byId("as-text").open = !hasGrid;
  });
})();
