// Runs in the host's page and fits each Fourfold frame to its content.
// Snippets in other people's pages name this file, so its address never changes.
(() => {
  const frames = () => document.querySelectorAll("iframe[data-fourfold]");

  window.addEventListener("message", ({ data, source }) => {
    if (data?.type !== "fourfold:height" || !Number.isFinite(data.height)) return;
    for (const frame of frames()) {
      if (frame.contentWindow !== source) continue;
      frame.style.boxSizing = "content-box";
      frame.style.height = `${data.height}px`;
    }
  });

  // A frame may have reported before this script arrived.
  for (const frame of frames()) frame.contentWindow?.postMessage({ type: "fourfold:measure" }, "*");
})();
