// Keeps the result in step with the form. The server does all the arithmetic and wording.
// Other scripts listen for "fourfold:shown", which follows the first load and every swap.
(() => {
  const TYPING_PAUSE_MS = 35;
  const ANNOUNCE_PAUSE_MS = 900;

  const byId = (id) => document.getElementById(id);
  const all = (selector) => [...document.querySelectorAll(selector)];
  let typingTimer;
  let announceTimer;
  let typedSinceRequest = false;
  let pendingEdit;
  let focusedId;

  // What the reader has opened or closed. It outlives an error, which has no folds to show.
  const isOpen = new Map();
  const openFolds = new Set();

  // Settling would leave a moment after each swap in which the page is drawn half restored.
  htmx.config.defaultSettleDelay = 0;
  // A reload rebuilds the form and the result together, from the address.
  htmx.config.history = "reload";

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

  function refresh() {
    clearTimeout(typingTimer);
    byId("inputs").dispatchEvent(new Event("refresh"));
  }

  function markStale() {
    byId("result").classList.add("stale");
    byId("result").setAttribute("aria-busy", "true");
  }

  // Screen readers hear the gist once typing pauses, and only when it has changed.
  function announce() {
    clearTimeout(announceTimer);
    announceTimer = setTimeout(() => {
      const parts = all("#result > .problems, .form-message:not(.example, .outdated)");
      if (!document.querySelector("#result > .problems")) parts.push(...all("#result > .lead, #result > .warning"));
      const text = parts.map((part) => part.textContent.trim().replace(/\s+/g, " ")).join(" ");
      if (byId("announcer").textContent !== text) byId("announcer").textContent = text;
    }, ANNOUNCE_PAUSE_MS);
  }

  function showFailure(message) {
    byId("failure")?.remove();
    const notice = Object.assign(document.createElement("div"), { id: "failure", className: "problems" });
    const text = `${message} What you typed is still here. Anything shown below belongs to earlier inputs.`;
    const retry = Object.assign(document.createElement("button"), { type: "button", className: "button" });
    retry.textContent = "Try again";
    retry.addEventListener("click", refresh);
    notice.append(Object.assign(document.createElement("p"), { textContent: text }), retry);
    markStale();
    byId("result").removeAttribute("aria-busy");
    byId("result").prepend(notice);
    announce();
  }

  function loadOpenFolds() {
    // A new request would cancel the button's. The fold is reopened, and so loads, after that one.
    if (!pendingEdit && document.querySelector(".fold[open] > .unloaded")) refresh();
  }

  // The browser itself sends the form for a download or a saved file, so htmx must not see that submit.
  document.addEventListener("submit", (event) => event.submitter?.matches("[data-native]") && event.stopPropagation(), true);

  document.addEventListener("input", ({ target }) => {
    if (!target.closest("#inputs") || target.name === "pasted") return;
    if (target.name === "saved") return byId("inputs").requestSubmit(byId("load-button"));
    typedSinceRequest = true;
    markStale();
    clearTimeout(typingTimer);
    typingTimer = setTimeout(refresh, TYPING_PAUSE_MS);
  });

  // "toggle" does not bubble.
  document.addEventListener("toggle", ({ target }) => target.matches(".fold") && loadOpenFolds(), true);

  document.addEventListener("htmx:config:request", ({ detail: { ctx } }) => {
    clearTimeout(typingTimer);
    typedSinceRequest = false;
    pendingEdit = ctx.request.body.has("edit") ? ctx : undefined;
    // New inputs get the quick result first. The slow part follows, and stays when a fold opens.
    if (!pendingEdit && !byId("result").matches(".stale")) ctx.request.body.append("finish", "1");
    noteWhatIsOpen();
    for (const key of openFolds) ctx.request.body.append("open", key);
    ctx.request.body.delete("saved");
    if (ctx.request.body.get("edit") !== "paste") ctx.request.body.delete("pasted");
  });

  document.addEventListener("htmx:finally:request", ({ detail: { ctx } }) => {
    if (ctx === pendingEdit) pendingEdit = undefined;
  });

  document.addEventListener("htmx:after:request", (event) => {
    const { response, text } = event.detail.ctx;
    if (typedSinceRequest) {
      // This answer is already out of date, and a new form would overwrite the typing.
      event.preventDefault();
    } else if (!text.includes('id="result"')) {
      event.preventDefault();
      const said = new DOMParser().parseFromString(text, "text/html").querySelector("[role=alert]");
      showFailure(said?.textContent ?? `The server could not answer (error ${response.status}).`);
    } else {
      noteWhatIsOpen();
      focusedId = document.activeElement?.id;
    }
  });

  document.addEventListener("htmx:error", () => showFailure("The server cannot be reached."));

  document.addEventListener("htmx:after:swap", () => {
    restoreWhatWasOpen();
    if (document.activeElement === document.body && focusedId) {
      const focused = byId(focusedId);
      (focused?.closest("#paste:not([open])") ? byId("paste-summary") : focused)?.focus({ preventScroll: true });
    }
    document.dispatchEvent(new Event("fourfold:shown"));
    announce();
    if (document.querySelector(".pending")) typingTimer = setTimeout(refresh, TYPING_PAUSE_MS);
  });

  document.addEventListener("DOMContentLoaded", () => {
    document.dispatchEvent(new Event("fourfold:shown"));
    // Someone quick may have typed before this script arrived.
    const changed = (input) => input.value !== input.defaultValue;
    if (all("#inputs input[type=text]").some(changed)) setTimeout(refresh);
  });
})();
