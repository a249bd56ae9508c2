// Undo and Redo. A step is a copy of the whole form, so it needs no network and misses nothing.
(() => {
  const { byId, all, on } = fourfold;
  const MOST_STEPS = 100;

  const past = [];
  const future = [];
  let present;
  // Keystrokes in one box are one step.
  let lastTyped;

  function snapshot() {
    const form = byId("inputs").cloneNode(true);
    const originals = all("select, textarea", byId("inputs"));
    all("select, textarea", form).forEach((copy, index) => (copy.value = originals[index].value));
    return { form, file: fourfold.file(), texts: JSON.stringify(fourfold.texts()) };
  }

  function record({ isStep }) {
    const next = snapshot();
    const isNew = present && (next.texts !== present.texts || next.file !== present.file);
    if (isStep && isNew) {
      past.push(present);
      past.splice(0, past.length - MOST_STEPS);
      future.length = 0;
    }
    present = next;
    byId("undo")?.setAttribute("aria-disabled", past.length === 0);
    byId("redo")?.setAttribute("aria-disabled", future.length === 0);
    return isNew;
  }

  function step(from, to) {
    const dropped = fourfold.cancel();
    // A button that is still on its way is undone by never arriving.
    const wasWaiting = dropped.some(({ continues }) => !continues);
    if (from.length && !wasWaiting) {
      // Half of a new table is no state to come back to.
      if (!dropped.length) to.push(present);
      restore(from.pop());
    }
    fourfold.refresh();
  }

  function restore({ form, file }) {
    fourfold.keepingFocus(() => byId("inputs").replaceWith(form));
    fourfold.setFile(file);
    htmx.process(form);
    lastTyped = undefined;
    fourfold.emit("restored");
    fourfold.emit("settled");
  }

  const undo = () => step(past, future);
  const redo = () => future.length && step(future, past);

  on("changed", ({ box }) => {
    const typedIn = box.matches("[type=text], textarea") && !box.dataset.replaced ? box.id : undefined;
    if (record({ isStep: !typedIn || typedIn !== lastTyped })) lastTyped = typedIn;
  });

  on("kept", () => {
    record({ isStep: lastTyped !== "kept" });
    lastTyped = "kept";
  });

  on("settled", ({ edit }) => {
    record({ isStep: Boolean(edit) && !edit.continues });
    if (edit) lastTyped = undefined;
  });

  document.addEventListener("click", ({ target }) => ({ undo, redo })[target.closest(".history button")?.id]?.());

  // The browser's own undo knows only typing, and forgets it with each new form.
  document.addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.altKey || event.target.closest("dialog")) return;
    const action = { z: event.shiftKey ? redo : undo, y: event.ctrlKey && redo }[event.key.toLowerCase()];
    if (!action) return;
    event.preventDefault();
    action();
  });
})();
