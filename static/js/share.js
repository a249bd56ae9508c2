// The copy buttons, and the embed snippet's address.
(() => {
  const CONFIRMATION_MS = 1800;

  // An intranet page on plain HTTP has no clipboard API.
  function copyBySelection(text) {
    const focused = document.activeElement;
    const holder = Object.assign(document.createElement("textarea"), { value: text, className: "visually-hidden" });
    focused.after(holder);
    holder.select();
    const copied = document.execCommand("copy");
    holder.remove();
    focused.focus();
    return copied;
  }

  async function copy(text) {
    try {
      await navigator.clipboard.writeText(text);
      return true;
    } catch {
      return copyBySelection(text);
    }
  }

  document.addEventListener("click", async (event) => {
    const button = event.target.closest("[data-copy]");
    if (!button) return;
    event.preventDefault();
    const source = button.dataset.copy;
    const text = source === "link" ? button.href : document.querySelector(source).textContent;
    // Once copied, a result for earlier inputs would lose the mark that says so.
    let outcome = "Out of date";
    if (!button.closest(".stale")) outcome = (await copy(text)) ? "Copied" : "Could not copy";
    const label = button.querySelector(".with-script") ?? button;
    label.dataset.original ??= label.textContent;
    label.textContent = outcome;
    document.getElementById("announcer").textContent = outcome;
    setTimeout(() => (label.textContent = label.dataset.original), CONFIRMATION_MS);
  });

  // A download link holds the inputs of the result on screen, which may be out of date.
  document.addEventListener("click", (event) => event.target.closest(".stale a[download]") && event.preventDefault());

  // Behind a proxy, only the browser knows the address that others will use.
  document.addEventListener("fourfold:shown", () => {
    const snippet = document.getElementById("snippet");
    if (!snippet) return;
    snippet.textContent = snippet.textContent.replaceAll(`src="${snippet.dataset.origin}/`, `src="${location.origin}/`);
    snippet.dataset.origin = location.origin;
  });
})();
