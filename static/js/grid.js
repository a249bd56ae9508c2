// What every grid does as a spreadsheet does: the arrow keys, Enter, and pasting at a cell.
(() => {
  const { all } = fourfold;
  const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

  // A form's grids count as one, so that the keys lead from one into the next.
  function placeOf(box) {
    const rows = all("[data-grid] tr:has(input)").map((row) => all("input[type=text]", row).filter(({ offsetParent }) => offsetParent));
    const row = rows.findIndex((boxes) => boxes.includes(box));
    return { rows, row, column: rows[row].indexOf(box) };
  }

  // Within a cell's text, left and right move the caret.
  function leavesCell({ selectionStart: start, selectionEnd: end, value }, across) {
    return across === 0 || end - start === value.length || (start === end && start === (across < 0 ? 0 : value.length));
  }

  function afterEnter({ rows, row, column }, isUp) {
    if (isUp) return rows[row - 1]?.[column];
    const below = rows[row + 1];
    if (!below) return rows[0][column + 1];
    const startsARow = column === below.length - 1 && below.every(({ value }) => !value);
    return below[startsARow ? 0 : column];
  }

  document.addEventListener("keydown", (event) => {
    const { target: box, key } = event;
    if (!box.matches("[data-grid] input[type=text]") || event.isComposing || event.altKey || event.ctrlKey || event.metaKey) return;
    const place = placeOf(box);
    let next;
    if (key === "Enter") {
      next = afterEnter(place, event.shiftKey);
    } else if (key in MOVES && !event.shiftKey && leavesCell(box, MOVES[key][1])) {
      next = place.rows[place.row + MOVES[key][0]]?.[place.column + MOVES[key][1]];
      if (next) event.preventDefault();
    }
    next?.focus();
    next?.select();
  });

  // The server is the only reader of tables.
  document.addEventListener("paste", (event) => {
    const { target: box } = event;
    if (!box.matches?.("[data-grid] input[type=text]")) return;
    const pasted = event.clipboardData.getData("text/plain");
    const namesCells = pasted.match(/\b([tf][pn]|(true|false)[ -](positive|negative))s?\b/gi)?.length >= 4;
    if (!namesCells && !/[\t\n\r]/.test(pasted.trim())) return;
    event.preventDefault();
    const { row, column } = placeOf(box);
    const at = box.name === "cell" ? `${row}.${column}` : box.name;
    fourfold.press(box.closest("[data-grid]").dataset.grid, { values: [["pasted", pasted], ["at", at]] });
  });

  // A refusal stands under the grid, which may be out of sight.
  fourfold.on("settled", ({ edit }) => {
    const refusal = edit && fourfold.byId("pasted-error");
    if (refusal?.textContent) refusal.scrollIntoView({ block: "nearest" });
  });
})();
