// A link from a calculator to the guide, or the like, takes the form's address along as `back`.
(() => {
  const root = document.currentScript.dataset.root;
  const READING = /^\/(guide|cases|faq|methods|validation|docs)(\/|$)/;
  const isCalculator = document.getElementById("inputs") !== null;

  function givenAddress() {
    const given = new URLSearchParams(location.search).get("back") ?? "";
    // Only a calculator here: anyone can write such a link.
    return given.startsWith(root) && /^\/([a-z-]*|tests\/[\w-]+)\?/.test(given.slice(root.length)) ? given : "";
  }

  function takeAlong({ target }) {
    const link = target.closest?.("a[href]:not([href^='#'], [target])");
    if (link?.origin !== location.origin || !READING.test(link.pathname.slice(root.length))) return;
    if (isCalculator && !fourfold.fitsInALink()) {
      link.target = "_blank";
      setTimeout(() => link.removeAttribute("target"));
    } else if (isCalculator ? location.search : givenAddress()) {
      const query = new URLSearchParams(link.search);
      query.set("back", isCalculator ? location.pathname + location.search : givenAddress());
      link.search = query;
    }
  }

  for (const type of ["click", "auxclick", "contextmenu"]) document.addEventListener(type, takeAlong);

  if (isCalculator || !givenAddress()) return;
  const link = Object.assign(document.createElement("a"), { id: "way-back", className: "button primary", href: givenAddress() });
  link.textContent = "Back to my numbers";
  document.getElementById("main").prepend(link);
})();
