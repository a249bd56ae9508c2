// Moves a table of patients between calculators without leaving the page, which would lose it.
(() => {
  const { byId, all, on } = fourfold;
  let calculator = byId("inputs").dataset.calculator;
  let isGoingBack = false;

  const buttonTo = (path) => all("#sheet-moves button").find(({ dataset }) => dataset.path === path);
  const isHere = (button) => button.ariaPressed === "true";
  // Each calculator has an example of its own, which an address can stand for.
  const travels = () => fourfold.hasOwnRows() || fourfold.unseen("kept_for_sheet").length > 0;

  document.addEventListener("click", (event) => {
    const [button, link] = [event.target.closest("#sheet-moves button"), event.target.closest(".masthead nav a")];
    if (button && isHere(button)) return event.preventDefault();
    if (button && !travels() && byId("data").value.trim()) {
      event.preventDefault();
      return location.assign(button.dataset.path + (byId("inputs").elements.embed ? "?embed=1" : ""));
    }
    const target = link && buttonTo(link.pathname);
    if (!target || !travels() || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    link.closest(".menu")?.removeAttribute("open");
    if (!isHere(target)) fourfold.press(target.value, { isTab: true });
  });

  // A frame would add its steps to the host's history.
  on("swapping", ({ edit }) => {
    if (!edit?.name.startsWith("open:")) return;
    if (!isGoingBack && window === parent) history.pushState(null, "", location.href);
    isGoingBack = false;
  });

  // This must come before address.js, which writes the address again from the form that shows.
  addEventListener("popstate", () => {
    const button = buttonTo(location.pathname);
    if (!button || (isHere(button) && !isGoingBack)) return;
    isGoingBack = true;
    fourfold.press(button.value, { isTab: true });
  });

  // What stands around the form follows it, after Undo too.
  on("settled", () => {
    const form = byId("inputs");
    if (form.dataset.calculator === calculator || !byId("around")) return;
    calculator = form.dataset.calculator;
    for (const part of byId("around").content.children) document.querySelector(part.dataset.replaces)?.replaceChildren(...part.cloneNode(true).childNodes);
    for (const link of all(".masthead nav a")) link.ariaCurrent = link.pathname === form.getAttribute("action") ? "page" : null;
    if (form.getBoundingClientRect().top < 0 || scrollY > innerHeight / 2) scrollTo({ top: 0, behavior: "instant" });
  });
})();
