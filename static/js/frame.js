// A page in someone else's frame: it reports its height, and says what the host's sandbox forbids.
const frame = (() => {
  const isFramed = window.parent !== window;
  // Without allow-same-origin, the page cannot ask its own server for anything but a whole page.
  const isCutOff = window.origin === "null";

  const WITHOUT = {
    "allow-same-origin": "The result does not follow your typing here: press Calculate.",
    "allow-forms": "The form's buttons do not work here.",
    "allow-popups": "No new tab could be opened. Copy this address into one.",
    "allow-downloads": "If no file arrives, download it from the full calculator.",
  };
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

  // At the top, or else under the part of the page that holds what was `pressed`.
  function say(token, pressed) {
    document.getElementById(token)?.remove();
    const notice = make("p", { id: token, className: "sandbox", role: "status", textContent: WITHOUT[token] });
    notice.append(make("small", { textContent: `For this site's editor: the frame's sandbox needs ${token}.` }));
    const part = pressed?.closest("#result > *, #inputs > *, main > *");
    if (part) part.after(notice);
    else document.getElementById("main").prepend(notice);
    return notice;
  }

  // A sandbox gives no sign that it has stopped a download.
  const mentionDownloads = (button) => isFramed && say("allow-downloads", button);

  function sendsForms() {
    const form = document.body.appendChild(make("form"));
    let isSent = false;
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      event.stopPropagation();
      isSent = true;
    });
    form.requestSubmit();
    form.remove();
    return isSent;
  }

  function openNewTab(link) {
    const opened = window.open(link.href);
    if (opened) return (opened.opener = null);
    const box = make("input", { type: "text", readOnly: true, value: link.href, ariaLabel: "The link's address" });
    say("allow-popups", link).lastChild.before(box);
    box.select();
  }

  function followLink(event) {
    const link = event.target.closest("a[href]:not([download], [data-copy])");
    if (!link || event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    if (!link.target && !link.href.includes("embed=1")) return;
    event.preventDefault();
    // A link followed in a frame would add a step to the host's history.
    if (link.target) openNewTab(link);
    else location.replace(link.href);
  }

  // Any host may hear this: the height is all that it says.
  function reportHeight() {
    const height = Math.ceil(document.documentElement.getBoundingClientRect().height);
    window.parent.postMessage({ type: "fourfold:height", height }, "*");
  }

  document.documentElement.classList.toggle("cut-off", isCutOff);
  if (isFramed) {
    window.addEventListener("click", followLink);
    new ResizeObserver(reportHeight).observe(document.documentElement);
    window.addEventListener("message", ({ data }) => data?.type === "fourfold:measure" && reportHeight());
  }
  if (document.getElementById("inputs")) {
    if (isCutOff) say("allow-same-origin");
    if (isFramed && !sendsForms()) say("allow-forms");
  }

  return { isCutOff, mentionDownloads };
})();
