// What the reader has opened, which outlives each new result, and what a screen reader hears.
(() => {
  const { byId, all, on } = fourfold;
  const ANNOUNCE_PAUSE_MS = 900;

  // They outlive an error too, which has no folds to show.
  const isOpen = new Map();
  const openFolds = new Set();
  let timer;

  function noteWhatIsOpen() {
    for (const { id, open } of all("#workspace details[id]:not(#paste)")) isOpen.set(id, open);
    for (const { dataset, open } of all(".fold")) openFolds[open ? "add" : "delete"](dataset.fold);
  }

  // The server may open a group of fields to show a problem, so only folds are closed again.
  function restoreWhatWasOpen() {
    for (const details of all("#workspace details[id]")) {
      if (isOpen.get(details.id)) details.open = true;
      else if (isOpen.has(details.id) && details.matches(".fold")) details.open = false;
    }
  }

  // The gist, once typing pauses, and only when it has changed.
  function announce() {
    clearTimeout(timer);
    timer = setTimeout(() => {
      const parts = all("#result > .problems, #edit-message:not(.outdated)");
      if (!document.querySelector("#result > .problems")) parts.push(...all("#result > .lead, #result > .warning"));
      const text = parts.map((part) => part.textContent.trim().replace(/\s+/g, " ")).join(" ");
      if (byId("announcer").textContent !== text) byId("announcer").textContent = text;
    }, ANNOUNCE_PAUSE_MS);
  }

  on("asking", ({ body }) => {
    noteWhatIsOpen();
    for (const key of openFolds) body.append("open", key);
  });
  on("swapping", noteWhatIsOpen);
  on("shown", restoreWhatWasOpen);
  on("failed", announce);
  on("failed", () => {
    for (const waiting of all(".fold[open] > .unloaded")) waiting.textContent = "Not loaded. “Try again” is at the top of the result.";
  });
  document.addEventListener("htmx:after:swap", announce);

  // "toggle" does not bubble.
  document.addEventListener("toggle", ({ target }) => target.matches(".fold[open]:has(> .unloaded)") && fourfold.askAgain(), true);
})();
