// The form's view of its table, which comes back with each result: a grid, or the choices for it.
(() => {
  const { byId, all, on } = fourfold;

  // A column's labels, or a sheet's cells, mean nothing in another.
  function forgetChoices(selector) {
    for (const control of all(`:is(${selector}) [name]`)) control.disabled = true;
  }

  document.addEventListener("input", ({ target }) => {
    if (target.id === "sheet") {
      if (byId("inputs").dataset.private) fourfold.press("next-sheet", { continues: true });
      else forgetChoices("#review > :not(:has(#sheet))");
    } else if (target.id === "truth") {
      forgetChoices("[data-about=truth]");
      // The truth cannot be a marker or a subgroup as well.
      for (const box of all("#review [type=checkbox]:not(.test-card *)")) box.checked &&= box.value !== target.value;
      for (const select of all("#review select:not(#truth, #sheet, .test-card *)")) if (select.value === target.value) select.value = "";
    } else if (target.name === "column" && target.selectedIndex) {
      // The menu that had this column gets the other one.
      const had = all("#column select").find((menu) => menu !== target && menu.selectedIndex === target.selectedIndex);
      const before = [...target.options].findIndex((option) => option.defaultSelected);
      if (had && before > 0 && before < had.length) had.selectedIndex = before;
    } else if (target.checked && target.closest("[data-one-of]")) {
      for (const other of all("input", target.closest("[data-one-of]"))) other.checked = other === target;
    }
  });

  document.addEventListener("click", ({ target }) => {
    if (!target.matches("[data-grade]")) return;
    const order = byId(target.getAttribute("aria-controls"));
    const others = order.value.split(" < ").filter((word) => word.trim() && word !== target.dataset.grade);
    order.value = [...others, target.dataset.grade].join(" < ");
    fourfold.change(order);
  });

  // In a closed menu each arrow key makes a choice, which here would add a test.
  document.addEventListener("keydown", (event) => {
    const { target, key, altKey } = event;
    if (!target.matches?.("[data-adds]") || !key.startsWith("Arrow") || altKey) return;
    try {
      target.showPicker();
      event.preventDefault();
    } catch {
      // Where a script cannot open it, the keys work as usual.
    }
  });

  const contentOf = (part) => JSON.stringify(all("input, select", part).map(({ id, value, checked, className }) => [id, value, checked, className]));
  const replace = (part, next) => fourfold.keepingFocus(() => part.replaceWith(next));

  // A part that is the same stays in place, and so keeps any click that is under way.
  function placeIfOther(part, next) {
    if (contentOf(part) !== contentOf(next) || part.textContent !== next.textContent) replace(part, next);
  }

  function placeGrid(next) {
    // This tick is no field, so the server does not know of it.
    next.querySelector("#show-limits")?.toggleAttribute("checked", Boolean(byId("show-limits")?.checked));
    const isSource = !fourfold.file() && document.querySelector(".rows-grid") && byId("data").value === fourfold.gridText();
    if (!isSource) placeIfOther(byId("review"), next);
    if (document.querySelector(".rows-grid")) fourfold.setUnseen("shown", []);
    else byId("as-text").open = true;
  }

  // The slow part of a result comes while the user is reaching for these choices.
  let isTouched = false;
  for (const name of ["changed", "restored"]) on(name, () => (isTouched = true));

  // The result must be for the choices that show, so one that has no place now is asked without.
  function placeChoices(next) {
    const choices = () => fourfold.texts().filter(([name, value]) => value && name !== "data").map(String);
    const sent = choices();
    for (const { id } of all("#review details[open]")) next.querySelector(`#${id}`)?.setAttribute("open", "");
    (isTouched ? replace : placeIfOther)(byId("review"), next);
    const shown = choices();
    if (sent.some((choice) => !shown.includes(choice)) && document.querySelector("#result > .problems")) fourfold.refresh();
  }

  function take(id) {
    const template = byId(id);
    template?.remove();
    return template?.content.firstElementChild;
  }

  // The server cannot list the sheets while the chosen one is unreadable, so the list stays.
  let sheets;
  on("swapping", ({ edit }) => (sheets = edit?.name === "next-sheet" && byId("sheet")?.closest(".field")));

  on("shown", () => {
    if (sheets) document.querySelector(".field:has(input#sheet)")?.replaceWith(sheets);
    sheets = undefined;
    const [review, findings] = [take("next-review"), take("next-findings")];
    if (findings && byId("findings")) placeIfOther(byId("findings"), findings);
    if (review) (byId("inputs").dataset.private ? placeChoices : placeGrid)(review);
    isTouched = false;
  });
})();
