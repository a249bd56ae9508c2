// The Embed dialog, loaded on first use. The server writes the snippet, the entry and the preview.
const TYPING_PAUSE_MS = 250;
const CONFIRMATION_MS = 1800;
// The calculator's form keeps the choices, so that they outlive a reload.
const KEPT = "embed:";
// Beside each choice, what the form had then. A later change to the form wins.
const WAS = "was-";

const byId = (id) => document.getElementById(id);
const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
const hasCalculator = () => byId("inputs") !== null;
let timer;
let request;
let linked;

async function builderFor(action, body) {
  request?.abort();
  request = new AbortController();
  const response = await fetch(action, { method: "POST", body, headers: { "HX-Request": "true" }, signal: request.signal });
  const part = make("template", { innerHTML: await response.text() }).content;
  if (!part.getElementById("builder")) throw new Error("No builder came.");
  return withOwnOrigin(part);
}

// Behind a proxy, only the browser knows the address that others will use.
function withOwnOrigin(part) {
  const [{ dataset }, snippet] = [part.getElementById("builder"), part.getElementById("snippet")];
  if (snippet) snippet.textContent = snippet.textContent.replaceAll(`src="${dataset.origin}/`, `src="${location.origin}/`);
  return part;
}

const keptChoices = () => new URLSearchParams(fourfold.unseen("kept").find((text) => text.startsWith(KEPT))?.slice(KEPT.length));

function replaceIn(fields, name, values) {
  fields.delete(name);
  for (const value of values) fields.append(name, value);
}

// Only what was changed here, so that the rest follows the form. A blank stands for "none".
function keep({ form, name }) {
  const [chosen, values] = [keptChoices(), new FormData(form).getAll(name)];
  replaceIn(chosen, name, values.length ? values : [""]);
  chosen.set(WAS + name, linked.getAll(name));
  fourfold.setUnseen("kept", [...fourfold.unseen("kept").filter((text) => !text.startsWith(KEPT)), KEPT + chosen]);
  fourfold.emit("kept");
}

const unreachable = () => make("p", { className: "fault", role: "alert", textContent: "The server could not answer. Try again." });

async function update() {
  const form = byId("embed-choices");
  try {
    const part = await builderFor(form.getAttribute("action"), new URLSearchParams(new FormData(form)));
    for (const { id, open } of byId("embed-output").querySelectorAll("details")) part.getElementById(id)?.toggleAttribute("open", open);
    for (const id of ["embed-output", "embed-preview"]) byId(id).replaceWith(part.getElementById(id));
  } catch (error) {
    if (error.name !== "AbortError") byId("embed-output").replaceChildren(unreachable());
  }
}

async function copy(button) {
  // What was typed last may not be in the text yet.
  if (byId("embed-output").matches(".stale")) {
    clearTimeout(timer);
    await update();
  }
  const [again, text] = [byId(button.id), byId(button.dataset.copies)];
  if (!again || byId("embed-output").matches(".stale")) return;
  const label = (again.dataset.label ??= again.textContent);
  again.focus();
  again.textContent = (await copyToClipboard(text.value)) ? "Copied" : "Could not copy";
  setTimeout(() => (again.textContent = label), CONFIRMATION_MS);
}

function start() {
  const builder = byId("builder");
  for (const script of [builder.dataset.fitter, builder.dataset.clipboard]) import(script);
  builder.addEventListener("input", ({ target }) => {
    request?.abort();
    byId("embed-output").classList.add("stale");
    if (hasCalculator()) keep(target);
    clearTimeout(timer);
    timer = setTimeout(update, TYPING_PAUSE_MS);
  });
  builder.addEventListener("submit", (event) => {
    event.preventDefault();
    event.stopPropagation();
  });
  builder.addEventListener("click", (event) => {
    if (event.target.matches("[data-copies]")) copy(event.target);
    else if (event.target.matches(".stale a")) event.preventDefault();
  });
}

export async function open(link) {
  const [fields, chosen] = [new URLSearchParams(link.search), keptChoices()];
  linked = new URLSearchParams(link.search);
  for (const name of chosen.keys()) if (chosen.get(WAS + name) === String(linked.getAll(name))) replaceIn(fields, name, chosen.getAll(name));
  const part = await builderFor(link.pathname, fields);
  const styles = part.querySelector("link");
  await new Promise((onload) => document.head.append(Object.assign(styles, { onload, onerror: onload })));

  const dialog = make("dialog", { id: "embed-dialog", ariaLabel: "Embed" });
  const header = make("header");
  header.append(
    make("h2", { textContent: "Put this calculator in your own page" }),
    make("button", { type: "button", className: "button", textContent: "Close", onclick: () => dialog.close() }),
  );
  dialog.append(header, part);
  dialog.addEventListener("close", () => {
    clearTimeout(timer);
    request.abort();
    for (const element of [dialog, styles]) element.remove();
    byId("embed")?.focus();
  });
  document.body.appendChild(dialog).showModal();
  start();
}

if (byId("builder")) {
  withOwnOrigin(document);
  start();
}
