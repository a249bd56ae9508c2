// Whatever takes a result away: copying, downloads, hand-overs and embedding.
(() => {
  const { byId, make } = fourfold;
  const CONFIRMATION_MS = 1800;
  const KEEP_DOWNLOAD_MS = 60_000;
  // The id of a download or dialog that was asked for a moment before its result came.
  let wanted;
  // A way to stop each download that waits for a full server.
  const waiting = new Set();

  const textOf = (element) => element?.textContent.trim().replace(/\s+/g, " ") ?? "";

  // A spreadsheet reads − as text, and would run a label that starts like a formula.
  function forSpreadsheet(text) {
    if (/^−[\d,.]+%?$/.test(text)) return text.replace("−", "-");
    return /^[=+\-@"]/.test(text) ? `'${text}` : text;
  }

  // Its caption and footnote go too, since they hold the level and the prevalence.
  function copyTable(holder) {
    const caption = textOf(holder.querySelector("caption"));
    const example = document.querySelector("[data-code=example_values]")?.cloneNode(true);
    example?.querySelector(".why")?.remove();
    const note = [holder.querySelector(".footnote"), example].map(textOf).join(" ").trim();
    const rows = [...holder.querySelectorAll("tr:not(.axis)")].map(({ cells }) =>
      [...cells].filter((cell) => !cell.matches(".track, .reading")).map((cell) => forSpreadsheet(cell.dataset.copyAs ?? textOf(cell))));
    const table = make("table", { border: 1 });
    table.createCaption().textContent = forSpreadsheet(caption);
    rows.forEach((texts, number) => table.insertRow().append(...texts.map((textContent) => make(number ? "td" : "th", { textContent }))));
    const lines = [[forSpreadsheet(caption)], ...rows, ...(note ? [[forSpreadsheet(note)]] : [])];
    const after = note ? make("p", { textContent: forSpreadsheet(note) }).outerHTML : "";
    return copyToClipboard(lines.map((cells) => cells.join("\t")).join("\n"), table.outerHTML + after);
  }

  function copyFor(button) {
    const source = button.dataset.copy;
    if (source === "table") return copyTable(button.closest(".copyable"));
    return copyToClipboard(source === "link" ? button.href : document.querySelector(source).textContent);
  }

  function say(button, outcome) {
    const label = button.querySelector(".with-script") ?? button;
    label.dataset.original ??= label.textContent;
    label.textContent = outcome;
    byId("announcer").textContent = outcome;
    setTimeout(() => (label.textContent = label.dataset.original), CONFIRMATION_MS);
  }

  // Once taken away, a result for earlier inputs would lose the mark that says so.
  document.addEventListener("click", (event) => {
    const button = event.target.closest(".stale :is([data-copy], [data-download], .next :is(a, button), #embed, #full-page)");
    if (!button) return;
    event.preventDefault();
    event.stopPropagation();
    wanted = button.matches("[data-download], [data-dialog]") && !byId("failure") && !frame.isCutOff && button.id;
    if (!wanted) say(button, "Out of date");
  }, true);

  fourfold.on("failed", () => (wanted = undefined));
  fourfold.on("changed", () => (wanted = undefined));
  fourfold.on("settled", () => setTimeout(() => {
    if (!wanted || byId("result").matches(".stale")) return;
    const button = byId(wanted);
    wanted = undefined;
    button?.click();
  }));

  document.addEventListener("click", async (event) => {
    const button = event.target.closest("[data-copy]");
    if (!button) return;
    event.preventDefault();
    say(button, (await copyFor(button)) ? "Copied" : "Could not copy");
  });

  async function refusalIn(response) {
    const said = await response.json().catch(() => undefined);
    return said?.detail?.map(({ msg }) => msg).join(" ") ?? fourfold.failureOf(response);
  }

  function placeBeside(button, notice) {
    const menu = byId(button.id)?.closest(".menu");
    if (menu?.open) menu.querySelector(".choices-list").append(notice);
    else byId("result").firstElementChild.after(notice);
  }

  // A file that came long after a change would pass for that of the new inputs.
  fourfold.on("asking", () => {
    if (!byId("result").matches(".stale")) return;
    for (const stop of waiting) stop.abort();
  });

  // Fetched, so that a refusal is said here and the page is never left.
  async function download(button) {
    const stop = new AbortController();
    const sent = button.href ? {} : { method: "POST", body: fourfold.fields() };
    const wait = (notice) => {
      waiting.add(stop);
      placeBeside(button, notice);
    };
    const answer = sendPatiently(button.href ?? button.formAction, { ...sent, signal: stop.signal }, wait, fourfold.fetchWithFile);
    const response = await answer.finally(() => waiting.delete(stop));
    if (!response.ok) return refusalIn(response);
    const href = URL.createObjectURL(await response.blob());
    make("a", { href, download: response.headers.get("content-disposition").match(/filename="(.*)"/)[1] }).click();
    setTimeout(URL.revokeObjectURL, KEEP_DOWNLOAD_MS, href);
  }

  document.addEventListener("click", async (event) => {
    const button = event.target.closest("[data-download]");
    if (!button) return;
    frame.mentionDownloads(button);
    if (frame.isCutOff) return;
    event.preventDefault();
    if (button.hasAttribute("aria-busy")) return;
    byId("download-failure")?.remove();
    button.setAttribute("aria-busy", "true");
    const cause = await download(button).catch(({ name }) => (name === "AbortError" ? "The inputs changed while the server was busy." : "The server cannot be reached."));
    button.removeAttribute("aria-busy");
    const menu = byId(button.id)?.closest(".menu");
    if (menu?.open && !cause) {
      menu.open = false;
      menu.querySelector("summary").focus({ preventScroll: true });
    }
    if (!cause) return;
    const notice = make("p", { id: "download-failure", className: "problems", textContent: `Nothing was downloaded. ${cause}` });
    notice.setAttribute("role", "alert");
    placeBeside(button, notice);
    // A result that is on its way would take the notice with it.
    if (byId("result").matches(".stale")) document.addEventListener("fourfold:settled", () => placeBeside(button, notice), { once: true });
    notice.scrollIntoView({ block: "nearest" });
  });

  // Without the dialog, the link leads to the same choices as a page.
  document.addEventListener("click", async (event) => {
    const link = event.target.closest("[data-dialog]");
    if (!link || frame.isCutOff || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    await import(link.dataset.dialog).then(({ open }) => open(link)).catch(({ name }) => name === "AbortError" || say(link, "No answer"));
  });
})();
