// The address holds the boxes as typed, mistakes too, so that a reload or Back brings them back.
// It never holds patient rows, or a choice that names something in them.
(() => {
  const { byId, all, on } = fourfold;
  // Proxies commonly refuse a longer query. What follows # is never sent, and can be far longer.
  const LONGEST_QUERY = 7000;
  const LONGEST_FRAGMENT = 500_000;
  const FRAGMENT = "#form=";
  // WebKit throws at 100 changes in 10 seconds. This allows at most 98, and keystrokes leave a
  // reserve, so that the last of a burst is written as soon as it ends.
  const BURST = 48;
  const RESERVE = 20;
  const REFILL_MS = 200;
  const PAUSE_MS = 80;

  let allowance = BURST;
  let refilled = performance.now();
  let timer;
  let isTouched = byId("inputs").hasAttribute("data-posted");
  let isLoading = location.hash.startsWith(FRAGMENT);
  let isWritten = true;
  let isRestarting = false;

  function hasOwnRows() {
    if (!byId("inputs").dataset.private) return false;
    const { value, defaultValue, dataset } = byId("data");
    return Boolean(fourfold.file()) || (value.trim() !== "" && !("example" in dataset && value === defaultValue));
  }

  function withoutRows(entries) {
    const rest = entries.filter(([name]) => name !== "data");
    // The example's mark stands for its rows.
    if (byId("data").value.trim() && !hasOwnRows()) return rest;
    const names = byId("inputs").dataset.private.split(" ");
    return [["data", ""], ...rest.filter(([name, value]) => !names.includes(name === "example" ? value : name))];
  }

  function withGridForFile(entries) {
    const text = fourfold.gridText();
    return entries.filter(([name]) => name !== "sheet" && name !== "column").map(([name, value]) => [name, name === "data" ? text : value]);
  }

  // A blank matters where a default would fill it, or where it holds a place in a list.
  function query() {
    let entries = fourfold.texts();
    if (byId("inputs").dataset.private) entries = withoutRows(entries);
    else if (fourfold.file()) entries = withGridForFile(entries);
    const telling = all("#inputs :is([placeholder], [type=hidden], #data), .small > #inputs [name]").map(({ name }) => name);
    const names = new Set([...telling, ...entries.filter(([, value]) => value).map(([name]) => name)]);
    return String(new URLSearchParams(entries.filter(([name]) => names.has(name))));
  }

  function address() {
    const [path, text] = [byId("inputs").getAttribute("action"), query()];
    if (text.length <= LONGEST_QUERY) return `${path}?${text}`;
    const ofThePage = fourfold.texts().filter(([name]) => name === "embed" || name === "ask");
    const blank = `${path}?${new URLSearchParams([["data", ""], ["draft", "1"], ...ofThePage])}`;
    return text.length <= LONGEST_FRAGMENT ? blank + FRAGMENT + text : blank;
  }

  function write() {
    clearTimeout(timer);
    if (!isTouched || isLoading || isRestarting) return;
    const wanted = address();
    isWritten = !wanted.includes("?data=&draft=1") || wanted.includes(FRAGMENT);
    if (wanted === location.pathname + location.search + location.hash) return;
    try {
      history.replaceState(null, "", wanted);
      allowance -= 1;
    } catch {
      isWritten = false;
      timer = setTimeout(write, 5 * REFILL_MS);
    }
  }

  function writeSoon() {
    const now = performance.now();
    allowance = Math.min(BURST, allowance + (now - refilled) / REFILL_MS);
    refilled = now;
    clearTimeout(timer);
    if (allowance >= 1) write();
    else timer = setTimeout(writeSoon, (1 - allowance) * REFILL_MS);
  }

  function touch() {
    isTouched = true;
    // The request for the new result leaves first.
    if (allowance > RESERVE) return queueMicrotask(writeSoon);
    clearTimeout(timer);
    timer = setTimeout(writeSoon, PAUSE_MS);
  }

  // Whether leaving would lose something that the address cannot hold.
  function wouldLose() {
    write();
    const hasOnlyFile = Boolean(fourfold.file()) && !document.querySelector(".rows-grid");
    return hasOwnRows() || hasOnlyFile || fourfold.holdsPaste() || !isWritten;
  }

  // Starts again from the address. A reload might repeat a POST, but only it leaves a page with a #.
  function restart() {
    isRestarting = true;
    if (location.hash) location.reload();
    else location.replace(location.href);
  }

  on("changed", touch);
  on("kept", touch);
  on("failed", writeSoon);
  on("restored", () => (isTouched = true));
  on("settled", ({ edit }) => {
    if (edit) [isTouched, isLoading] = [true, false];
    writeSoon();
  });

  // Where the form can only be sent whole, sending it loses nothing.
  addEventListener("beforeunload", (event) => !isRestarting && !frame.isCutOff && wouldLose() && event.preventDefault());
  // When Back brings a page from its cache, WebKit resets the form and Undo's copies, but not the result.
  addEventListener("pageshow", ({ persisted }) => persisted && restart());
  // A jump within the page adds a step to the history, which may hold older numbers.
  addEventListener("popstate", writeSoon);

  // WebKit's reload posts loaded patient rows again, with the options as they were saved.
  const { dataset } = byId("inputs");
  if ("posted" in dataset && dataset.private && location.search.startsWith("?data=&") && !location.hash) restart();

  if (isLoading) {
    const values = [...new URLSearchParams(location.hash.slice(FRAGMENT.length))];
    document.addEventListener("DOMContentLoaded", () => fourfold.press("load", { values, continues: true }));
  }

  fourfold.hasOwnRows = hasOwnRows;
  // Whether the address holds the whole form, and another page's query could hold the address.
  fourfold.fitsInALink = () => !wouldLose() && !location.hash.startsWith(FRAGMENT) && encodeURIComponent(location.search).length <= LONGEST_QUERY;
})();
