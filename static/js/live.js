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
    if (document.querySelector(".fold[open] > .unloaded")) refresh();
  }

  document.addEventListener("input", ({ target }) => {
    if (!target.closest("#inputs") || target.name === "pasted") return;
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
    for (const fold of all(".fold[open]")) ctx.request.body.append("open", fold.dataset.fold);
    if (ctx.request.body.get("edit") !== "paste") ctx.request.body.delete("pasted");
  });

  let before = { open: [], closed: [], focused: "" };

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
      const ids = (selector) => all(selector).map(({ id }) => id);
      before = {
        open: ids("#workspace details[id][open]:not(#paste)"),
        closed: ids(".fold:not([open])"),
        focused: document.activeElement?.id,
      };
    }
  });

  document.addEventListener("htmx:error", () => showFailure("The server cannot be reached."));

  document.addEventListener("htmx:after:swap", () => {
    for (const id of before.open) byId(id)?.setAttribute("open", "");
    for (const id of before.closed) byId(id)?.removeAttribute("open");
    if (document.activeElement === document.body && before.focused) {
      const focused = byId(before.focused);
      (focused?.closest("#paste:not([open])") ? byId("paste-summary") : focused)?.focus({ preventScroll: true });
    }
    document.dispatchEvent(new Event("fourfold:shown"));
    announce();
  });

  document.addEventListener("DOMContentLoaded", () => {
    document.dispatchEvent(new Event("fourfold:shown"));
    // Someone quick may have typed before this script arrived.
    const changed = (input) => input.value !== input.defaultValue;
    if (all("#inputs input[type=text]").some(changed)) setTimeout(refresh);
  });
})();
