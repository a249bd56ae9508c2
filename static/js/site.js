// What every page needs: menus that close.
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
})();
