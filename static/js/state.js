// The form is the state. This is what the other scripts share, and these are their events:
//   fourfold:changed   the user changed `box`, and the fields that follow from it are in step
//   fourfold:kept      something was put in the field `kept`, which changes no result
//   fourfold:shown     the first load, and every new result or form
//   fourfold:settled   after "shown", once the scripts have put each part in its place
const fourfold = (() => {
  const byId = (id) => document.getElementById(id);
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const emit = (name, detail = {}) => document.dispatchEvent(new CustomEvent(`fourfold:${name}`, { detail }));
  const on = (name, listener) => document.addEventListener(`fourfold:${name}`, ({ detail }) => listener(detail));
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

  // The grid's cells and ticks are in `data` too, and saved inputs are sent only to be loaded.
  function fields() {
    const sent = new FormData(byId("inputs"));
    for (const name of ["cell", "ticked", "saved"]) sent.delete(name);
    return sent;
  }

  const texts = () => [...fields()].filter(([, value]) => typeof value === "string");

  // Fields that have no box.
  const unseen = (name) => all(`#unseen [name=${name}]`).map(({ value }) => value);

  const tableMarks = () => unseen("example").filter((mark) => mark.split(".")[0] === "data");

  function setUnseen(name, values) {
    for (const input of all(`#unseen [name=${name}]`)) input.remove();
    byId("unseen").append(...values.map((value) => make("input", { type: "hidden", name, value })));
  }

  const file = () => byId("file")?.files[0];

  function setFile(chosen) {
    if (!byId("file")) return;
    const transfer = new DataTransfer();
    if (chosen) transfer.items.add(chosen);
    byId("file").files = transfer.files;
  }

  // Puts the focus and the caret back, in whatever has the same id after `replace` has run.
  function keepingFocus(replace) {
    const restore = rememberFocus();
    replace();
    restore();
  }

  function rememberFocus() {
    const was = document.activeElement;
    const { id, selectionStart, selectionEnd, scrollTop, value } = was ?? {};
    return () => {
      const again = id && !was.isConnected && byId(id);
      if (!again) return;
      (again.closest("#paste:not([open])") ? byId("paste-summary") : again).focus({ preventScroll: true });
      if (typeof selectionStart !== "number" || !again.setSelectionRange || again.value !== value) return;
      again.setSelectionRange(selectionStart, selectionEnd);
      again.scrollTop = scrollTop;
    };
  }

  // On the window, so that it follows every script's own listener.
  addEventListener("input", ({ target }) => target.closest("#inputs") && emit("changed", { box: target }));
  const change = (box) => box.dispatchEvent(new Event("input", { bubbles: true }));

  // For an answer that has no message of Fourfold's own, as when a proxy gives it.
  const PROXY_REFUSALS = {
    413: "The upload is larger than this site's web server accepts",
    414: "The address is longer than this site's web server accepts",
    504: "This site's web server stopped waiting for the result",
  };
  const failureOf = ({ status }) => `${PROXY_REFUSALS[status] ?? "The server could not answer"} (error ${status}).`;

  // The server needs this only where no script keeps the marks and the grid in step.
  setUnseen("shown", []);

  return { byId, all, emit, on, make, fields, texts, unseen, tableMarks, setUnseen, file, setFile, keepingFocus, rememberFocus, change, failureOf };
})();
