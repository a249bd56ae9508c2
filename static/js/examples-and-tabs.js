// Keeps track of whose numbers are in the form: the example's, or the user's in another tab.
(() => {
  const byId = (id) => document.getElementById(id);
  const all = (selector) => [...document.querySelectorAll(selector)];
  const boxes = () => all("#inputs :is(input[type=text][name], #data)");
  const numbers = () => all("#inputs input.numeric:not(.group input)").filter(({ value }) => value);
  const STILL_EXAMPLE = "Dashed boxes still hold example numbers.";

  // What each tab held when it was left, and how many changes the user had made by then.
  const tabs = new Map();
  let changes = 0;
  let pressed;

  function say(text, className = "") {
    document.querySelector(".form-message")?.remove();
    const message = Object.assign(document.createElement("p"), { className: `form-message ${className}`, textContent: text });
    (all("#inputs .tabs").at(-1) ?? byId("inputs").firstElementChild).after(message);
  }

  // An example's study size left beside the user's own percentages would give false intervals.
  function markExamples(edited) {
    const message = document.querySelector(".form-message:not(.until-new-table)");
    if (message?.matches(".example:not(.partly)") && numbers().length) {
      for (const input of numbers()) input.classList.add("still-example");
      message.classList.add("partly");
      message.textContent = STILL_EXAMPLE;
    }
    edited.classList.remove("still-example");
    retireMessage(".form-message:not(.until-new-table)");
  }

  function retireMessage(selector) {
    if (!document.querySelector(".still-example")) document.querySelector(selector)?.classList.add("outdated");
  }

  // A button brings a new form. A number worked out from the example's is the example's too.
  function markAgain({ id, before, examples }) {
    if (id === "edit-paste") for (const cell of all(".grid input")) examples.delete(cell.id);
    if (id === "edit-swap" && examples.has("fp") !== examples.has("fn")) {
      for (const name of ["fp", "fn"]) if (!examples.delete(name)) examples.add(name);
    }
    const wasAnyReplaced = [...examples].some((name) => !byId(name));
    for (const input of numbers()) {
      if (examples.has(input.id) || (wasAnyReplaced && !before.has(input.id))) input.classList.add("still-example");
    }
    if (!document.querySelector(".still-example")) return;
    const message = document.querySelector(".form-message");
    if (message) message.append(` ${STILL_EXAMPLE}`);
    else say(STILL_EXAMPLE, "example partly");
  }

  // The server converts what it can. Where it cannot, a look at another tab must lose nothing.
  function restoreTab({ id, before }) {
    const left = tabs.get(id);
    const arrived = boxes().filter((box) => !before.has(box.id));
    if (!left || (left.changes !== changes && arrived.some(({ value }) => value))) return;
    const lost = arrived.filter((box) => left.values.get(box.id) && left.values.get(box.id) !== box.value);
    for (const box of lost) {
      box.value = left.values.get(box.id);
      box.classList.toggle("still-example", left.examples.has(box.id));
    }
    if (!lost.length) return;
    say(`This tab has its earlier numbers again. ${document.querySelector(".still-example") ? STILL_EXAMPLE : ""}`);
    // Later than the swap, which is still restoring the page.
    setTimeout(() => lost[0].dispatchEvent(new CustomEvent("input", { bubbles: true, detail: "restored" })));
  }

  document.addEventListener("input", ({ target, detail }) => {
    if (!target.closest("#inputs") || detail === "restored") return;
    changes += 1;
    markExamples(target);
  });

  document.addEventListener("submit", ({ submitter }) => {
    if (submitter?.name !== "edit") return;
    const isAllExample = document.querySelector(".form-message.example:not(.partly)");
    const examples = new Set((isAllExample ? numbers() : all(".still-example")).map(({ id }) => id));
    const before = new Map(boxes().map(({ id, value }) => [id, value]));
    const tab = submitter.closest(".tabs")?.querySelector("[aria-pressed=true]");
    if (tab) tabs.set(tab.id, { values: before, examples, changes });
    else changes += 1;
    if (submitter.value === "clear") tabs.clear();
    pressed = { id: submitter.id, form: byId("inputs"), before, examples };
  }, true);

  document.addEventListener("fourfold:shown", () => {
    if (pressed && !pressed.form.isConnected) {
      markAgain(pressed);
      restoreTab(pressed);
      pressed = undefined;
    }
    // After the table's script has put in a new grid.
    setTimeout(retireMessage, 0, ".form-message.partly");
  });
})();
