// A file of patient rows is sent once. Its table comes back in compressed parts, which stay in the
// page's memory, and from then on only the columns in use go. The server asks for any others.
(() => {
  const HEADER = "Fourfold-Extract";
  // So little is not worth choosing from.
  const SMALL = 32 * 1024;
  const MOST_ASKED_FOR = 2;

  // The `file` that was sent whole, a way to `stop` that, and the promise of its `extract`.
  let reading;

  // Or else "Try again" would wait for a transfer that has stalled. A finished one is not affected.
  fourfold.on("failed", () => reading?.stop.abort());

  const sizeOf = (parts) => parts.reduce((sum, { size }) => sum + size, 0);
  const isWorthIt = ({ name, size }) => size > SMALL || !/\.(csv|tsv|txt)$/i.test(name);

  // Gives a function that takes the next so many bytes. Each call waits for the one before.
  function inPieces(response) {
    const reader = response.body.getReader();
    let [spare, last] = [new Uint8Array(), Promise.resolve()];
    async function take(size) {
      const chunks = [];
      while (size > spare.length) {
        chunks.push(spare);
        size -= spare.length;
        spare = (await reader.read()).value;
        if (!spare) throw new TypeError("The answer was cut short.");
      }
      chunks.push(spare.subarray(0, size));
      spare = spare.subarray(size);
      return new Blob(chunks);
    }
    return (size) => (last = last.then(() => take(size)));
  }

  // The result is ready while the parts are still arriving. One that never does is undefined.
  async function unpack(response) {
    const sizes = response.headers.get(HEADER);
    if (!sizes) return { result: response };
    const take = inPieces(response);
    const [page, index, head] = await Promise.all(sizes.split(",").map(Number).map(take));
    const { naming, parts } = JSON.parse(await index.text());
    for (const part of parts) part.bytes = take(part.size).catch(() => undefined);
    return { result: new Response(page, response), extract: { naming, head, parts, askedFor: [] } };
  }

  function unlessAborted(promise, signal) {
    signal.throwIfAborted();
    return new Promise((resolve, reject) => {
      signal.addEventListener("abort", () => reject(signal.reason));
      promise.then(resolve, reject);
    });
  }

  const asking = (options) => ({ ...options, headers: { ...options.headers, [HEADER]: "1" } });

  // A change of mind does not abandon this request, or else the next would start the upload again.
  function sendWhole(address, options, file) {
    options.signal.throwIfAborted();
    reading?.stop.abort();
    const stop = new AbortController();
    const answer = fetch(address, { ...asking(options), signal: stop.signal }).then(unpack);
    reading = { file, stop, extract: answer.then(({ extract }) => extract, () => undefined) };
    return unlessAborted(answer.then(({ result }) => result), options.signal);
  }

  async function sendParts(address, options, { file, extract, parts }) {
    const held = await unlessAborted(Promise.all(parts.map(({ bytes }) => bytes)), options.signal);
    if (held.includes(undefined)) return undefined;
    const inPlace = new File([extract.head, ...held], file.name);
    const body = new FormData();
    for (const [name, value] of options.body) body.append(name, name === "file" ? inPlace : value);
    return fetch(address, { ...asking(options), body });
  }

  // Undefined where only the file itself will do.
  async function sendExtract(address, options, file, extract) {
    const named = new Set(extract.naming.flatMap((name) => options.body.getAll(name)));
    const askedFor = [];
    const isInUse = ({ key, name }) => name === null || named.has(name) || [...extract.askedFor, ...askedFor].includes(key);
    let sendsAll = sizeOf(extract.parts) <= SMALL;
    for (;;) {
      const parts = extract.parts.filter((part) => sendsAll || isInUse(part));
      // The file has passed every limit on a request's size, and more than that might not.
      if (sizeOf(parts) > Math.max(file.size, SMALL)) return undefined;
      const response = await sendParts(address, options, { file, extract, parts });
      const needs = response?.headers.get("Fourfold-Needs");
      if (!response || needs === "file" || (needs && sendsAll)) return undefined;
      if (needs) {
        sendsAll = askedFor.push(Number(needs)) > MOST_ASKED_FOR;
        continue;
      }
      const { result, extract: renewed } = await unpack(response);
      if (renewed) Object.assign(extract, { head: renewed.head, naming: renewed.naming });
      if (!sendsAll) extract.askedFor.push(...askedFor);
      return result;
    }
  }

  fourfold.fetchWithFile = async (address, options) => {
    if (reading && reading.file !== fourfold.file()) {
      reading.stop.abort();
      reading = undefined;
    }
    // The request's own file: by a second try, the form may have another.
    const file = options.body?.get("file");
    if (!(file?.size && fourfold.byId("inputs").dataset.private && isWorthIt(file))) return fetch(address, options);
    const extract = reading?.file === file && (await unlessAborted(reading.extract, options.signal));
    const response = extract && (await sendExtract(address, options, file, extract));
    // Only a result comes with an extract. A download does not.
    return response || (options.headers?.["HX-Request"] ? sendWhole(address, options, file) : fetch(address, options));
  };
})();
