// Typing in a box makes it the user's. The field `example` lists the boxes that are still not.
(() => {
  const { byId, all, on } = fourfold;
  const isFilled = ({ value }) => value.trim() !== "";
  const isMarked = (box) => box.classList.contains("still-example");

  // As inputs/example_marks.py reads them: a whole, or else its parts, counting only filled ones.
  function marksOf(name, parts, marksOfPart) {
    const found = parts.flatMap((part, index) => marksOfPart(part, `${name}.${index + 1}`));
    const isWhole = parts.length > 0 && parts.every((_, index) => found[index] === `${name}.${index + 1}`);
    return isWhole ? [name] : found;
  }

  function marksOfRow(row, mark) {
    const cells = all("[name=cell]", row).filter(isFilled);
    if (cells.every(isMarked)) return [mark];
    return cells.filter(isMarked).map(({ id }) => `${mark}.${id.split("-")[1]}`);
  }

  function marksOfTable() {
    if (document.querySelector(".preview") && !byId("synthetic")) return [];
    // While the text is ahead of the grid, only the server can tell which rows have changed.
    if (!document.querySelector(".rows-grid") || fourfold.unseen("shown").length) return fourfold.tableMarks();
    const rows = all(".rows-grid tbody tr").filter((row) => all("[name=cell]", row).some(isFilled));
    return marksOf("data", rows, marksOfRow);
  }

  function listMarks() {
    const names = new Set(all("#inputs .still-example:not([name=cell])").map(({ name }) => name));
    const ofField = (name) => marksOf(name, all(`#inputs [name=${name}]`).filter(isFilled), (box, mark) => (isMarked(box) ? [mark] : []));
    const marks = [...marksOfTable(), ...[...names].flatMap(ofField)];
    fourfold.setUnseen("example", marks);
    byId("example-message")?.classList.toggle("outdated", marks.length === 0);
  }

  on("changed", ({ box }) => {
    box.classList.remove("still-example");
    listMarks();
  });
  on("settled", listMarks);
})();
