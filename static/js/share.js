// The copy buttons, and the embed snippet's address.
(() => {
  const CONFIRMATION_MS = 1800;

  // The copy event carries HTML too, and works on an intranet's plain HTTP, unlike the newer API.
  async function copy(text, html) {
    const fill = (event) => {
      event.preventDefault();
      event.clipboardData.setData("text/plain", text);
      if (html) event.clipboardData.setData("text/html", html);
    };
    document.addEventListener("copy", fill);
    const copied = document.execCommand("copy");
    document.removeEventListener("copy", fill);
    return copied || Boolean(await navigator.clipboard?.writeText(text).then(() => true, () => false));
  }

  const textOf = (element) => element?.textContent.trim().replace(/\s+/g, " ") ?? "";

  // A spreadsheet reads − as text, and would run a label that starts like a formula.
  function forSpreadsheet(text) {
    if (/^−[\d,.]+%?$/.test(text)) return text.replace("−", "-");
    return /^[=+\-@"]/.test(text) ? `'${text}` : text;
  }

  function copyTable(holder) {
    const listed = [...holder.querySelectorAll(".estimates > li")].map((item) => [".name", ".figures"].map((part) => textOf(item.querySelector(part))));
    const tabled = [...holder.querySelectorAll("tr")].map((row) => [...row.cells].map(textOf));
    const rows = (listed.length ? [["Measure", "Estimate"], ...listed] : tabled).map((row) => row.map(forSpreadsheet));
    const table = Object.assign(document.createElement("table"), { border: 1 });
    rows.forEach((texts, number) => {
      const cells = texts.map((textContent) => Object.assign(document.createElement(number ? "td" : "th"), { textContent }));
      table.insertRow().append(...cells);
    });
    return copy(rows.map((row) => row.join("\t")).join("\n"), table.outerHTML);
  }

  function copyFor(button) {
    const source = button.dataset.copy;
    if (source === "table") return copyTable(button.closest(".copyable"));
    return copy(source === "link" ? button.href : document.querySelector(source).textContent);
  }

  document.addEventListener("click", async (event) => {
    const button = event.target.closest("[data-copy]");
    if (!button) return;
    event.preventDefault();
    // Once copied, a result for earlier inputs would lose the mark that says so.
    let outcome = "Out of date";
    if (!button.closest(".stale")) outcome = (await copyFor(button)) ? "Copied" : "Could not copy";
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
