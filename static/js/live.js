// Keeps the result in step with the form. The server does all the arithmetic and wording.
// A button asks it for a whole new form. Such edits wait their turn, and typing never cancels one.
(() => {
  const { byId, all, emit, on, make } = fourfold;
  const TYPING_PAUSE_MS = 35;
  // Proxies commonly refuse an address of 8,000 characters.
  const LONGEST_GET = 6000;
  const STARTS_AFRESH = /^(clear|example|load|case-.*)$/;

  let timer;
  // The one request whose answer is wanted, and the boxes that were changed since it left.
  let request;
  const changed = new Set();
  let edits = [];
  let hasFailed = false;
  let isHeld = false;
  let restoreFocus;

  const isEditing = () => Boolean(request?.edit);
  const isWaiting = () => edits.length > 0 && !hasFailed;
  const isPaste = ({ name }) => name.startsWith("paste-");
  const holdsPaste = () => edits.some(isPaste);
  // What was typed meanwhile goes into a button's new form, but another tab lacks its boxes.
  const isOvertaken = ({ edit }) => isHeld || (edit ? edit.isTab && changed.size : changed.size || edits.length);

  function outgrowsGet(form) {
    return form.hasAttribute("hx-get") && String(new URLSearchParams([...fourfold.texts(), ...(edits[0]?.values ?? [])])).length > LONGEST_GET;
  }

  function send() {
    if (isEditing() || isHeld) return;
    const form = byId("inputs");
    if (frame.isCutOff) return sendWholeForm(form);
    if (edits[0]?.name === "load" || outgrowsGet(form)) htmx.ajax("POST", form.getAttribute("action"), { source: form, target: "#result", swap: "outerHTML" });
    else form.dispatchEvent(new Event("refresh"));
  }

  // Such a frame can only load a new page: at once for a button, and for typing on "Calculate".
  function sendWholeForm(form) {
    byId("result").removeAttribute("aria-busy");
    const edit = edits.shift();
    if (!edit) return;
    for (const [name, value] of [["edit", edit.name], ...edit.values]) if (typeof value === "string") fourfold.setUnseen(name, [value]);
    if (edit.name === "load") form.requestSubmit(byId("load-button"));
    else form.submit();
  }

  function sendSoon(pause = TYPING_PAUSE_MS) {
    clearTimeout(timer);
    timer = setTimeout(send, pause);
  }

  function markStale() {
    byId("result").classList.add("stale");
    byId("result").classList.toggle("editing", edits.length > 0);
    byId("result").setAttribute("aria-busy", "true");
  }

  // Only a change that comes hard on another waits for a pause. Even a timer of 0 waits for the
  // page to be painted, so it is used only while htmx may be in mid-swap or has yet to start.
  let lastRefresh = -Infinity;
  function refresh() {
    const isBurst = performance.now() - lastRefresh < TYPING_PAUSE_MS;
    lastRefresh = performance.now();
    markStale();
    if (isBurst) sendSoon();
    else if (request || !byId("inputs").hasAttribute("data-htmx-powered")) sendSoon(0);
    else queueMicrotask(send);
  }

  // An edit that `continues` finishes what the user just did in a box, and is undone with it.
  function press(name, { values = [], isTab = false, continues = false } = {}) {
    if (hasFailed) edits = edits.filter((edit) => (edit.name !== name || isPaste(edit)) && !STARTS_AFRESH.test(name));
    edits.push({ name, values, isTab, continues });
    markStale();
    sendSoon(0);
  }

  // Gives the edits that will now never be made.
  function cancel() {
    const dropped = edits;
    request?.request.abort();
    [request, edits] = [undefined, []];
    return dropped;
  }

  // While a slider is dragged, a new result would take it from under the pointer.
  function hold(wanted) {
    isHeld = wanted;
    if (!wanted && document.querySelector("#result.stale, .pending")) sendSoon();
  }

  function showFailure(message) {
    hasFailed = true;
    // From here the user decides, so a keystroke's pause must not end in another try.
    clearTimeout(timer);
    byId("failure")?.remove();
    const notice = make("div", { id: "failure", className: "problems" });
    const kept = holdsPaste() ? "Your paste goes in when you try again." : "What you typed is still here.";
    const text = `${message} ${kept} Anything shown below belongs to earlier inputs.`;
    const retry = make("button", { type: "button", className: "button", textContent: "Try again", onclick: refresh });
    notice.append(make("p", { textContent: text }), retry);
    markStale();
    byId("result").removeAttribute("aria-busy");
    byId("result").prepend(notice);
    emit("failed");
  }

  function sayPasteWasDropped() {
    const textContent = "Your paste could not be sent, and was not used. Paste it again if you still want it.";
    byId("paste-dropped")?.remove();
    byId("inputs").prepend(make("p", { id: "paste-dropped", className: "error", role: "alert", textContent }));
  }

  function showWaiting(notice) {
    byId("failure")?.remove();
    byId("result").prepend(notice);
  }

  on("changed", ({ box }) => {
    changed.add(box);
    // The user has seen the button fail and gone on by hand, so it must not act later.
    // A paste still goes in, unless it could now cover what is newer.
    if (hasFailed) {
      const keepsPaste = !box.closest("[data-grid], #as-text");
      if (holdsPaste() && !keepsPaste) sayPasteWasDropped();
      edits = edits.filter((edit) => edit.continues || (keepsPaste && isPaste(edit)));
    }
    refresh();
  });

  document.addEventListener("submit", (event) => {
    const { submitter } = event;
    if (submitter?.id === "load-button" || frame.isCutOff) return;
    event.preventDefault();
    if (submitter?.name === "edit") press(submitter.value, { isTab: submitter.matches(".tabs *") });
    else sendSoon(0);
  });

  document.addEventListener("htmx:config:request", ({ detail: { ctx } }) => {
    const { body, headers } = ctx.request;
    // It holds the whole form again, and would outgrow a proxy's room for headers.
    delete headers["HX-Current-URL"];
    const [edit] = edits;
    clearTimeout(timer);
    changed.clear();
    [request, hasFailed] = [Object.assign(ctx, { edit }), false];
    for (const name of ["cell", "ticked", "saved"]) body.delete(name);
    if (edit) {
      for (const name of edit.values.map(([name]) => name)) body.delete(name);
      for (const [name, value] of [["edit", edit.name], ...edit.values]) body.append(name, value);
      if (STARTS_AFRESH.test(edit.name) && !body.has("saved")) body.delete("file");
    } else {
      body.delete("pasted");
      // New inputs get the quick result first. The slow part follows, and stays when a fold opens.
      if (!byId("result").matches(".stale")) body.append("finish", "1");
    }
    ctx.fetch = (address, options) => sendPatiently(address, options, showWaiting, fourfold.fetchWithFile);
    emit("asking", { body });
  });

  document.addEventListener("htmx:after:request", (event) => {
    const { ctx } = event.detail;
    const { response, text, edit } = ctx;
    if (ctx !== request) return event.preventDefault();
    if (isOvertaken(ctx)) {
      event.preventDefault();
      request = undefined;
      sendSoon();
    } else if (!text.includes('id="result"')) {
      event.preventDefault();
      request = undefined;
      // Asking again would only be refused again.
      const isFinal = response.status < 500 && ![408, 429].includes(response.status);
      if (edit && !edit.continues && isFinal && isPaste(edits.shift())) sayPasteWasDropped();
      const said = new DOMParser().parseFromString(text, "text/html").querySelector("[role=alert]");
      showFailure(said?.textContent ?? fourfold.failureOf(response));
    } else {
      ctx.file = fourfold.file();
      restoreFocus = fourfold.rememberFocus();
      emit("swapping", { edit });
    }
  });

  document.addEventListener("htmx:error", ({ detail: { ctx } }) => {
    if (ctx !== request) return;
    request = undefined;
    if (isOvertaken(ctx)) sendSoon();
    else showFailure("The server cannot be reached.");
  });

  document.addEventListener("htmx:after:swap", ({ detail: { ctx } }) => {
    const typed = ctx.edit ? [...changed] : [];
    request = undefined;
    if (ctx.edit) {
      edits.shift();
      if (byId("file")?.hasAttribute("data-in-use")) fourfold.setFile(ctx.file);
    }
    emit("shown");
    emit("settled", { edit: ctx.edit });
    for (const box of typed) typeAgain(box);
    restoreFocus();
    // A file's bytes can arrive in mid-swap, and then the new result is out of date already.
    if (edits.length || (changed.size && !ctx.edit)) refresh();
    else if (document.querySelector(".pending")) sendSoon();
  });

  function typeAgain({ id, type, value, checked }) {
    const box = byId(id);
    const isTick = ["checkbox", "radio"].includes(type);
    if (!box || (isTick && box.value !== value)) return;
    Object.assign(box, isTick ? { checked } : { value });
    fourfold.change(box);
  }

  document.addEventListener("DOMContentLoaded", () => {
    emit("shown");
    emit("settled");
    // Someone quick may have typed before the scripts arrived.
    for (const box of all("#inputs :is(input[type=text], textarea)")) {
      if (box.value !== box.defaultValue) fourfold.change(box);
    }
  });

  Object.assign(fourfold, { refresh, askAgain: send, press, cancel, hold, markStale, isWaiting, holdsPaste });
})();
