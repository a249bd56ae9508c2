// Inside the single file: Bayes' theorem on ratios that the server worked out.
// Its words and rounding are the server's, and tests/browser/test_single_file.py compares the two.
(() => {
  const byId = (id) => document.getElementById(id);
  const all = (selector) => document.querySelectorAll(selector);
  const box = document.querySelector("#inputs input");
  const { threshold } = byId("answer").dataset;

  function after(pretest, ratio) {
    if (ratio === 0 || ratio === Infinity) return ratio && 1;
    const chance = (pretest * ratio) / (pretest * ratio + 1 - pretest);
    return Math.min(Math.max(chance, Number.MIN_VALUE), 1 - Number.EPSILON / 2);
  }

  // Half up, on the decimal digits: 0.2875 is stored as 0.287499…
  function rounded(value, shift, decimals) {
    const [digits, power] = value.toExponential(13).split("e");
    return (Math.round(Number(`${digits}e${Number(power) + shift + decimals}`)) / 10 ** decimals).toFixed(decimals);
  }

  // Never rounded to a certainty.
  function points(value) {
    if (value === 0 || value === 1) return String(value * 100);
    if (value < 0.000001) return "<0.0001";
    if (value < 0.00995) return Number(rounded(value, 2, -1 - Math.floor(Math.log10(value)))).toPrecision(2);
    return [1, 2, 3, 4].map((decimals) => rounded(value, 2, decimals)).find((text) => text < 100) ?? ">99.9999";
  }

  function inWords([chance, lower, upper]) {
    if (lower === null && (chance === 0 || chance === 1)) return `unknown (no study can show that it is ${chance ? "certain" : "zero"})`;
    if (lower === null) return `${points(chance)}%`;
    if (chance === 0 && upper > 0) return `up to ${points(upper)}%`;
    if (chance === 1 && lower < 1) return `at least ${points(lower)}%`;
    const ends = [points(lower), points(upper)];
    return `${points(chance)}% (${upper - lower > 0.9 ? "limits too wide to say anything" : ends.join(/[<>]/.test(ends) ? " to " : "–")})`;
  }

  function againstThreshold([chance, lower, upper]) {
    if (!threshold || (lower === null && (chance === 0 || chance === 1))) return "";
    const side = Math.abs(chance - threshold) <= 1e-9 * chance ? "At" : chance > threshold ? "Above" : "Below";
    return `${side} the threshold${lower !== null && lower < threshold && threshold < upper ? ", but the interval crosses it" : ""}`;
  }

  function show() {
    const typed = box.value.trim().replace(/ ?%$/, "").replace(",", ".");
    const percent = /^(\d+\.?\d*|\.\d+)$/.test(typed) ? Number(typed) : NaN;
    const isSound = Math.min(percent, 100 - percent) >= 1e-10;
    const fault = percent === 0 || percent === 100 ? "That is a certainty, which no result can change." : "Enter a percentage between 0 and 100, such as 15.";
    byId("error").textContent = isSound ? "" : fault;
    box.ariaInvalid = isSound ? null : "true";
    byId("answer").hidden = !isSound;
    if (!isSound) return;
    // Under 1% it is said twice, in case a fraction was meant.
    const twice = percent > 1 ? "" : ` (${percent < 0.1 ? "fewer than 1" : Number((percent * 10).toPrecision(14))} in 1,000)`;
    byId("before").textContent = `${percent.toLocaleString("en-GB", { maximumSignificantDigits: 14 })}%${twice}`;
    for (const outcome of all("[data-ratios]")) {
      const chances = JSON.parse(outcome.dataset.ratios).map((ratio) => ratio && after(Number(`${typed}e-2`), Number(ratio)));
      const [, main, limits = ""] = inWords(chances).match(/^(.*?)( \(.*\))?$/);
      outcome.querySelector("b").replaceChildren(main, Object.assign(document.createElement("span"), { className: "limits", textContent: limits }));
      outcome.lastElementChild.textContent = againstThreshold(chances);
    }
  }

  const valueOf = (preset) => new URLSearchParams(preset.value.replace("choose:", "")).get(box.name);

  function type() {
    for (const note of all("[data-until-typed], [data-once-typed]")) note.hidden = "untilTyped" in note.dataset;
    for (const preset of all(".presets button")) preset.ariaPressed = valueOf(preset) === box.value;
    show();
  }

  box.addEventListener("input", type);
  box.addEventListener("focus", () => box.select());
  for (const preset of all(".presets button")) preset.addEventListener("click", () => type((box.value = valueOf(preset))));
  byId("no-script").remove();
  byId("inputs").hidden = false;
  show();
})();
