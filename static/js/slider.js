// A slider steps through results that the server has already sent.
(() => {
  const stopsOf = new WeakMap();

  function show(range) {
    const slider = range.closest(".slider");
    if (!stopsOf.has(slider)) stopsOf.set(slider, JSON.parse(slider.querySelector("script").textContent));
    const stop = stopsOf.get(slider)[range.value];
    range.setAttribute("aria-valuetext", stop.label);
    slider.querySelector("output").textContent = stop.label;
    slider.querySelectorAll("td > span").forEach((cell, position) => (cell.textContent = stop.cells[position]));
    const link = slider.querySelector(".next a");
    const embed = new URLSearchParams(link.search).has("embed") ? "&embed=1" : "";
    link.search = stop.query + embed;
    document.dispatchEvent(new CustomEvent("fourfold:move", { detail: { handle: slider.dataset.handle, ...stop } }));
  }

  // Opening a fold, or the slow part arriving, replaces the result but should not move a slider.
  const moved = new Map();

  document.addEventListener("input", ({ target }) => {
    if (target.closest("#inputs")) moved.clear();
    if (!target.matches(".slider input")) return;
    moved.set(target.id, target.value);
    show(target);
  });
  document.addEventListener("submit", () => moved.clear(), true);

  document.addEventListener("fourfold:shown", () => {
    for (const [id, value] of moved) {
      const range = document.getElementById(id);
      if (!range) continue;
      range.value = value;
      show(range);
    }
  });
})();
