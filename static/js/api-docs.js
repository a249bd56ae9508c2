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
