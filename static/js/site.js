// What every page needs: menus that close, and a frame that tells its host how high it is.
(() => {
  document.documentElement.classList.add("scripted");

  const openMenu = () => document.querySelector(".menu[open]");
  for (const type of ["click", "focusin"]) {
    document.addEventListener(type, ({ target }) => {
      if (!openMenu()?.contains(target)) openMenu()?.removeAttribute("open");
    });
  }
  document.addEventListener("keydown", ({ key }) => {
    const menu = openMenu();
    if (key !== "Escape" || !menu) return;
    menu.open = false;
    menu.querySelector("summary").focus();
  });

  if (window.parent === window) return;

  // A link followed in a frame would add a step to the host's history.
  window.addEventListener("click", (event) => {
    const link = event.target.closest("a[href*='embed=1']:not([download], [data-copy], [target])");
    if (!link || event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    location.replace(link.href);
  });

  // Any host may hear this: the height is all that it says.
  const reportHeight = () => {
    const height = Math.ceil(document.documentElement.getBoundingClientRect().height);
    window.parent.postMessage({ type: "fourfold:height", height }, "*");
  };
  new ResizeObserver(reportHeight).observe(document.documentElement);
  window.addEventListener("message", ({ data }) => {
    if (data?.type === "fourfold:measure") reportHeight();
  });
})();
