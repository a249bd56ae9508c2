// A new table: chosen, dropped or pasted. A file's bytes are kept in the page's memory alone.
(() => {
  const { byId } = fourfold;
  // Far over any server's limit, so not worth holding.
  const LARGEST_HELD = 2 ** 29;

  // The table as it was before the change now under way.
  let held;
  let text;
  let replacesText = false;
  const remember = () => ([held, text] = [fourfold.file(), byId("data")?.value ?? ""]);
  fourfold.on("settled", remember);
  fourfold.on("changed", remember);

  const hasExampleRows = () => fourfold.tableMarks().length > 0;

  const hasChoices = () => fourfold.all("[data-table-choices] [name]").some(({ value }) => value);

  function startNewTable() {
    const isSecond = Boolean(held) || (text.trim() !== "" && !hasExampleRows());
    fourfold.cancel();
    fourfold.press(isSecond ? "next-table" : "first-table", { continues: true });
  }

  // A browser refuses to send a file that has changed on disk, and ignores its being chosen again.
  async function hold(chosen) {
    fourfold.setFile(held);
    if (!chosen) return;
    fourfold.markStale();
    const bytes = chosen.size <= LARGEST_HELD && (await chosen.arrayBuffer().catch(() => undefined));
    byId("file-refused")?.remove();
    if (!bytes) {
      const textContent = `“${chosen.name}” ${chosen.size > LARGEST_HELD ? "is too large" : "could not be read"}, so it was not used.`;
      byId("file").after(fourfold.make("p", { id: "file-refused", className: "error", role: "alert", textContent }));
      return fourfold.refresh();
    }
    // The same name again is the same table, corrected, and keeps its choices.
    if (chosen.name !== held?.name) startNewTable();
    fourfold.setFile(new File([bytes], chosen.name));
    byId("data").value = "";
    fourfold.setUnseen("shown", []);
    fourfold.emit("changed", { box: byId("as-text") });
  }

  document.addEventListener("input", (event) => {
    if (event.target.id !== "file") return;
    event.stopPropagation();
    hold(event.target.files[0]);
  }, true);

  // Chromium can report one insertion once for each of its lines.
  document.addEventListener("input", (event) => event.target.id === "data" && event.target.value === text && event.stopPropagation(), true);

  document.addEventListener("beforeinput", ({ target }) => {
    if (target.id === "data") replacesText = target.value.slice(target.selectionStart, target.selectionEnd).trim() === target.value.trim();
  });

  document.addEventListener("input", ({ target }) => {
    if (target.id !== "data") return;
    const opening = (table) => table.trim().split("\n", 2).join();
    const isOther = replacesText && text.trim() !== "" && opening(text) !== opening(target.value);
    const hasGrid = document.querySelector(".rows-grid") !== null;
    if (hasExampleRows() && hasGrid && !fourfold.unseen("shown").length) {
      fourfold.setUnseen("shown", [String(new URLSearchParams({ data: text }))]);
    }
    if (held || (isOther && (byId("inputs").dataset.private || hasExampleRows() || hasChoices()))) startNewTable();
    fourfold.setFile(undefined);
    // For Undo, a step of its own.
    target.dataset.replaced = replacesText ? "yes" : "";
    replacesText = false;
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
    hold(event.dataTransfer.files[0]);
  });
})();
