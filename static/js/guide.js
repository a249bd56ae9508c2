// A chapter's live examples. htmx fetches each result; this marks one that is out of date.
(() => {
  const ANNOUNCE_PAUSE_MS = 900;
  const shown = () => document.dispatchEvent(new Event("fourfold:shown"));
  const resultOf = (element) => element.closest(".live").querySelector(".result");
  const valuesOf = (form) => String(new URLSearchParams(new FormData(form)));
  const asked = new WeakMap();
  let announceTimer;
  let lastForm;

  function announce(result) {
    clearTimeout(announceTimer);
    announceTimer = setTimeout(() => {
      const parts = [...result.querySelectorAll(".problems, .lead, .warning, .estimates :is(.name, .figures)")];
      document.getElementById("announcer").textContent = parts.map((part) => part.textContent).join(" ") || "The example is updated.";
    }, ANNOUNCE_PAUSE_MS);
  }

  function showFailure(form) {
    const notice = Object.assign(document.createElement("p"), { className: "problems" });
    notice.textContent = "The server did not answer. Change a number to try again.";
    resultOf(form).replaceChildren(notice);
    announce(resultOf(form));
  }

  document.addEventListener("input", ({ target }) => target.form && resultOf(target).classList.add("stale"));
  document.addEventListener("htmx:config:request", ({ target, detail: { ctx } }) => {
    asked.set(target, valuesOf(target));
    ctx.fetch = (address, options) => sendPatiently(address, options, (notice) => resultOf(target).prepend(notice));
  });
  document.addEventListener("htmx:error", ({ target }) => showFailure(target));

  document.addEventListener("htmx:after:request", (event) => {
    lastForm = event.target;
    if (asked.get(lastForm) !== valuesOf(lastForm)) {
      event.preventDefault();
    } else if (!event.detail.ctx.text.includes('class="result"')) {
      event.preventDefault();
      showFailure(lastForm);
    }
  });

  document.addEventListener("htmx:after:swap", () => {
    const result = resultOf(lastForm);
    for (const input of lastForm.querySelectorAll(".numeric")) {
      input.ariaInvalid = result.querySelector(`.problems:not(.waiting)[data-field="${input.name}"]`) ? "true" : null;
    }
    shown();
    announce(result);
  });

  document.addEventListener("DOMContentLoaded", () => {
    shown();
    // Someone quick may have typed before this script arrived.
    for (const input of document.querySelectorAll(".live .numeric")) {
      if (input.value !== input.defaultValue) setTimeout(() => input.form.requestSubmit());
    }
  });
})();
