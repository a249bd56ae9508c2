// The stock layout has a <main> of its own, and the page already has one.
const pageLayout = ({ React: { createElement: element } }) => ({
  components: {
    PageLayout: ({ getComponent, specSelectors }) => {
      const part = (name) => element(getComponent(name, true));
      const status = specSelectors.loadingStatus();
      if (status !== "success") return element("p", null, status === "failed" ? "The description could not be loaded." : "Loading…");
      const heading = element("h2", { className: "visually-hidden" }, "The calculators");
      const parts = element("div", { className: "wrapper" }, part("InfoContainer"), heading, part("operations"), part("Models"));
      return element("div", { className: "swagger-ui" }, element(getComponent("SvgAssets")), parts);
    },
  },
});

SwaggerUIBundle({
  plugins: [pageLayout],
  layout: "PageLayout",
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
  each("table[role=region]", (table) => table.removeAttribute("role"));
  each("pre.microlight:not([tabindex])", (code) => (code.tabIndex = 0));
  each("[data-param-name] :is(input, select, textarea):not([aria-label])", (control) => {
    control.ariaLabel = control.closest("[data-param-name]").dataset.paramName;
  });
  each("[data-property-name] :is(input, select, textarea):not([aria-label])", (control) => {
    control.ariaLabel = control.closest("[data-property-name]").dataset.propertyName;
  });
  each(".body-param__text:not([aria-label])", (body) => (body.ariaLabel = "Request body"));
}).observe(docs, { childList: true, subtree: true });
