// The grid that grows: adding, removing and moving its rows. It writes its cells into `data`.
(() => {
  const { byId, all } = fourfold;
  const rows = () => all(".rows-grid tbody tr");
  const cellsOf = (row) => all("[name=cell]", row);
  const tickOf = (row) => row.querySelector("[name=ticked]");
  const isBlank = (row) => cellsOf(row).every(({ value }) => !value.trim());
  let column = 0;

  // As tables/grid_cells.py writes it.
  function gridText() {
    const quoted = (text) => (/["\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
    const filled = rows().slice(0, rows().findLastIndex((row) => !isBlank(row)) + 1);
    const names = all(".rows-grid [data-name]").map(({ dataset }) => dataset.name);
    const lines = [names, ...filled.map((row) => cellsOf(row).map(({ value }) => value))];
    const extras = all(".rows-grid th.extra").length;
    const ticks = filled.map((row) => (tickOf(row)?.checked === false && !isBlank(row) ? "yes" : ""));
    if (extras || ticks.includes("yes")) {
      const column = [document.querySelector("[data-ticks]").dataset.ticks, ...ticks];
      const at = names.length - extras;
      lines.forEach((line, index) => line.splice(at, 0, column[index]));
    }
    const text = lines.map((line) => line.map(quoted).join("\t")).join("\n");
    return filled.length ? text : extras ? `${text}\n` : "";
  }

  function blankRow() {
    const row = rows()[0].cloneNode(true);
    row.className = "";
    for (const cell of cellsOf(row)) {
      cell.value = cell.defaultValue = "";
      cell.classList.remove("still-example");
    }
    if (tickOf(row)) tickOf(row).checked = true;
    return row;
  }

  function renumber() {
    rows().forEach((row, index) => {
      if (row.cells[0].textContent === String(index + 1)) return;
      const numbered = (text) => text.replace(/\d+$/, index + 1);
      row.cells[0].textContent = index + 1;
      for (const control of all("input, button", row)) {
        control.setAttribute("aria-label", numbered(control.getAttribute("aria-label")));
        if (control.id) control.id = numbered(control.id);
      }
      if (tickOf(row)) tickOf(row).value = index + 1;
    });
  }

  function endInOneBlankRow() {
    if (!isBlank(rows().at(-1))) rows().at(-1).after(blankRow());
    while (rows().length > 1 && rows().slice(-2).every(isBlank) && !rows().at(-1).contains(document.activeElement)) rows().at(-1).remove();
    renumber();
  }

  // From now on the grid is the table, in place of any file or text.
  document.addEventListener("input", ({ target }) => {
    if (!target.closest(".rows-grid")) return;
    endInOneBlankRow();
    byId("data").value = gridText();
    fourfold.setFile(undefined);
    fourfold.setUnseen("shown", []);
    byId("sheet")?.closest(".field").remove();
    byId("column")?.remove();
  });

  // Each gives the row to be in afterwards.
  const ACTIONS = {
    insert(row) {
      if (!isBlank(row)) row.before(blankRow());
      return isBlank(row) ? row : row.previousElementSibling;
    },
    up(row) {
      if (row.nextElementSibling) row.previousElementSibling?.before(row);
      return row;
    },
    down(row) {
      if (row.nextElementSibling?.nextElementSibling) row.nextElementSibling.after(row);
      return row;
    },
    remove(row) {
      const next = row.nextElementSibling;
      if (next) row.remove();
      return next ?? row;
    },
  };

  function act(action, row) {
    // A paste that is on its way names its row by number.
    if (fourfold.isWaiting()) return;
    const grid = row.closest("table");
    const cell = cellsOf(ACTIONS[action](row))[action === "insert" ? 0 : column];
    renumber();
    cell.focus();
    fourfold.change(grid);
  }

  document.addEventListener("focusin", ({ target }) => {
    if (!target.matches(".rows-grid input")) return;
    document.querySelector(".rows-grid .current")?.classList.remove("current");
    target.closest("tr").classList.add("current");
    column = Math.max(0, cellsOf(target.closest("tr")).indexOf(target));
  });

  document.addEventListener("click", ({ target }) => {
    if (target.matches(".remove-row")) act("remove", target.closest("tr"));
    else if (target.matches("[data-row]")) act(target.dataset.row, document.querySelector(".rows-grid .current") ?? rows().at(-1));
  });

  document.addEventListener("keydown", (event) => {
    const action = event.altKey && { ArrowUp: "up", ArrowDown: "down" }[event.key];
    if (!action || !event.target.matches(".rows-grid input")) return;
    event.preventDefault();
    act(action, event.target.closest("tr"));
  });

  fourfold.gridText = gridText;
})();
