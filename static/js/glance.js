// On a phone, the main figures stay in view above the keyboard, and never cover the box in use.
(() => {
  const { byId, all, on } = fourfold;
  // Its flag stands out this far above it.
  const GAP = 14;
  if (!byId("glance")) return;
  document.documentElement.classList.add("with-glance");

  function keepClear() {
    const glance = byId("glance");
    if (!glance.offsetHeight) return;
    // On an iPhone the keyboard covers the page's foot, and does not shorten the page.
    const { height, offsetTop, scale } = visualViewport;
    glance.style.bottom = `${scale > 1.01 ? 0 : Math.max(0, document.documentElement.clientHeight - height - offsetTop)}px`;
  }

  function uncoverBox() {
    keepClear();
    const box = document.activeElement?.closest("#inputs input[type=text]")?.getBoundingClientRect();
    const glance = byId("glance").getBoundingClientRect();
    const covered = box && glance.height && box.top < glance.bottom ? box.bottom + GAP - glance.top : 0;
    if (covered > 0) scrollBy({ top: covered, behavior: "instant" });
  }

  // The last is for every box that has none of its own.
  function show() {
    const sent = all("[data-glance]");
    const own = sent.find(({ dataset }) => dataset.glance === document.activeElement?.name);
    byId("glance").replaceChildren((own ?? sent.at(-1)).content.cloneNode(true));
  }

  on("shown", show);
  document.addEventListener("focusin", show);
  on("changed", uncoverBox);
  document.addEventListener("focusin", () => requestAnimationFrame(uncoverBox));
  visualViewport.addEventListener("resize", uncoverBox);
  visualViewport.addEventListener("scroll", keepClear);
  document.addEventListener("click", ({ target }) => target.closest("#glance") && byId("result").scrollIntoView());
})();
