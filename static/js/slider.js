// A slider steps through results that the server has already sent. Where the form has a box for
// its value, it fills that in, and the rest of the result follows once it is let go.
(() => {
  const stopsOf = new WeakMap();
  const form = document.getElementById("inputs") && fourfold;

  function show(slider, range) {
    if (!stopsOf.has(slider)) stopsOf.set(slider, JSON.parse(slider.querySelector("script").textContent));
    const stop = stopsOf.get(slider)[range.value];
    range.setAttribute("aria-valuetext", stop.label);
    slider.querySelector("output").textContent = stop.label;
    slider.querySelectorAll("caption").forEach((caption, position) => (caption.textContent = stop.captions[position]));
    slider.querySelectorAll("td > span").forEach((cell, position) => (cell.textContent = stop.cells[position]));
    if (stop.link) slider.querySelector(".next a").href = stop.link;
    document.dispatchEvent(new CustomEvent("fourfold:move", { detail: { handle: slider.dataset.handle, ...stop } }));
    return stop;
  }

  document.addEventListener("input", ({ target }) => {
    if (!target.matches(".slider input")) return;
    const slider = target.closest(".slider");
    const { value } = show(slider, target);
    const box = form?.all("[data-slider-box]").find(({ dataset }) => dataset.sliderBox === slider.dataset.box);
    if (!box) return;
    box.value = value;
    form.change(box);
    form.byId("result").classList.add("sliding");
  });

  if (!form) return;

  let isDragging = false;
  document.addEventListener("pointerdown", ({ target }) => target.matches(".slider input") && form.hold((isDragging = true)));
  for (const type of ["pointerup", "pointercancel", "blur"]) addEventListener(type, () => isDragging && form.hold((isDragging = false)));
  form.on("changed", () => form.byId("result").classList.remove("sliding"));
  form.on("failed", () => form.byId("result").classList.remove("sliding"));

  // What stands above the slider may change in height, and the slider should not jump.
  let anchor;
  form.on("swapping", () => {
    const range = document.activeElement?.closest(".slider input");
    anchor = range && { id: range.id, top: range.getBoundingClientRect().top };
  });
  form.on("settled", () => {
    const range = anchor && form.byId(anchor.id);
    if (range) scrollBy({ top: range.getBoundingClientRect().top - anchor.top, behavior: "instant" });
    anchor = undefined;
  });
})();
