// Sends a request, and sends it again for as long as a full server says to.
// `place` puts the notice of that in the page, where it stays until the answer comes.
async function sendPatiently(address, options, place, send = fetch) {
  const LONGEST_WAIT_MS = 120_000;

  // Undefined where waiting would not help. A proxy may give a date in place of seconds.
  function waitAskedFor({ status, headers }) {
    const after = headers.get("Retry-After");
    if (![429, 503].includes(status) || !after || headers.has("Fourfold-Job")) return undefined;
    const wait = /^\d+$/.test(after) ? after * 1000 : Date.parse(after) - Date.now();
    // Those who were refused together must not all come back together.
    return Number.isNaN(wait) ? undefined : Math.max(wait, 1000) * (1 + Math.random() / 4);
  }

  const pause = (wait, { signal }) => new Promise((resolve, reject) => {
    setTimeout(resolve, wait);
    signal.addEventListener("abort", () => reject(signal.reason));
  });

  const latest = Date.now() + LONGEST_WAIT_MS;
  let notice, wait;
  try {
    for (;;) {
      const answer = send(address, options);
      const response = await answer.catch(() => undefined);
      // A server that said it was restarting is then gone for a while, and a proxy answers.
      const isAway = notice && (!response || ([502, 503].includes(response.status) && !response.headers.has("Retry-After")));
      wait = isAway ? wait : response && waitAskedFor(response);
      if (wait === undefined || Date.now() + wait > latest) return answer;
      options.signal.throwIfAborted();
      const textContent = "The server is busy. This page is waiting, and will try again by itself.";
      if (!notice) document.getElementById("announcer").textContent = textContent;
      notice ??= Object.assign(document.createElement("p"), { className: "problems waiting busy", textContent });
      place(notice);
      await pause(wait, options);
    }
  } finally {
    notice?.remove();
  }
}
