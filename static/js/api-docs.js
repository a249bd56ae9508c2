SwaggerUIBundle({
  url: document.getElementById("openapi").getAttribute("href"),
  dom_id: "#api-docs",
  // The validator badge would send the description to another host.
  validatorUrl: null,
  // Its highlighter needs inline styles, which the content security policy forbids.
  syntaxHighlight: false,
  docExpansion: "none",
  defaultModelsExpandDepth: 0,
  tryItOutEnabled: true,
});

// Swagger UI leaves controls unnamed and repeats landmarks, so each part is mended as it appears.
const docs = document.getElementById("api-docs");
const each = (selector, mend) => docs.querySelectorAll(selector).forEach(mend);

new MutationObserver(() => {
  each("main:not([role])", (main) => main.setAttribute("role", "group"));
  each("table[role=region]", (table) => table.removeAttribute("role"));
  each("pre.microlight:not([tabindex])", (code) => (code.tabIndex = 0));
  each("[data-param-name] :is(input, select, textarea):not([aria-label])", (control) => {
    control.ariaLabel = control.closest("[data-param-name]").dataset.paramName;
  });
  each("[data-property-name] :is(input, select, textarea):not([aria-label])", (control) => {
    control.ariaLabel = control.closest("[data-property-name]").dataset.propertyName;
  });
  each(".body-param__text:not([aria-label])", (body) => (body.ariaLabel = "Request body"));
  each("#servers:not([aria-label])", (servers) => (servers.ariaLabel = "Server"));
}).observe(docs, { childList: true, subtree: true });
