// Draws the server's Plotly figures in the page's own colours, after the numbers are on screen.
(() => {
  const CONFIG = { displayModeBar: false, displaylogo: false, showSendToCloud: false };
  const LEGEND_HEIGHT = 48;
  const AXIS_WIDTH = 40;

  // A chart's element outlives the swap, so that it is updated in place and does not blink.
  const canvases = new Map();
  // Where each slider has put the marks that follow it.
  const moved = new Map();
  let plotly;
  let timer;

  function loadPlotly() {
    plotly ??= new Promise((resolve, reject) => {
      const script = document.createElement("script");
      script.src = document.querySelector("meta[name=plotly]").content;
      script.onload = resolve;
      script.onerror = () => {
        plotly = undefined;
        reject();
      };
      document.head.append(script);
    });
    return plotly;
  }

  const slots = () => [...document.querySelectorAll(".plot")];
  const figureOf = (slot) => JSON.parse(slot.nextElementSibling.textContent);

  function isInSight(slot) {
    const { top, bottom } = slot.getBoundingClientRect();
    return bottom > 0 && top < innerHeight;
  }

  function heightOf(slot, { meta, showlegend }) {
    const fitted = meta.aspect ? slot.clientWidth * meta.aspect + (showlegend ? LEGEND_HEIGHT : 0) : Infinity;
    return Math.round(Math.min(meta.height, fitted));
  }

  function paintTrace(trace, colour, pixelsPerUnit) {
    if (trace.fill) trace.fillcolor = translucent(colour);
    if (trace.line) trace.line.color = colour;
    if (trace.error_x) trace.error_x.color = colour;
    if (trace.marker) trace.marker.color = colour;
    if (trace.meta.diameter) trace.marker.size = trace.meta.diameter * pixelsPerUnit;
  }

  const translucent = (hex) => `rgba(${[1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16))},0.18)`;

  function positionOf({ meta, mode }) {
    const stop = moved.get(meta.handle);
    if (!stop) return {};
    return mode === "lines" ? { x: [stop.at, stop.at] } : { x: [stop.point[0]], y: [stop.point[1]] };
  }

  function draw(slot) {
    const theme = getComputedStyle(document.body);
    const colour = (name) => theme.getPropertyValue(`--${name}`).trim();
    const { data, layout } = figureOf(slot);
    const height = heightOf(slot, layout);
    // A chart with a shape of its own keeps it, and leaves the rest of a wide slot empty.
    const width = Math.min(slot.clientWidth, Math.round(height / (layout.meta.aspect ?? 0)) + AXIS_WIDTH);
    if (!width) return;
    slot.style.height = `${height}px`;

    for (const trace of data) Object.assign(trace, positionOf(trace));
    const [left, right] = layout.xaxis.range ?? [0, 1];
    const drawnWidth = Math.min(width, height / (layout.meta.aspect ?? 0));
    for (const trace of data) paintTrace(trace, colour(`chart-${trace.meta.tone}`), drawnWidth / (right - left));
    for (const axis of [layout.xaxis, layout.yaxis]) {
      const spacing = { automargin: true, ticklabelstandoff: 4 };
      Object.assign(axis, spacing, { gridcolor: colour("line"), zeroline: false, fixedrange: true });
      if (axis.title) axis.title = { ...axis.title, standoff: 8, font: { size: 13 } };
    }
    layout.xaxis.tickangle = 0;
    Object.assign(layout, {
      width,
      height,
      margin: { l: 6, r: 14, t: 6, b: 6 },
      font: { family: theme.fontFamily, size: 12, color: colour("ink") },
      paper_bgcolor: "rgba(0,0,0,0)",
      plot_bgcolor: "rgba(0,0,0,0)",
      legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", itemclick: false, itemdoubleclick: false },
      hovermode: "closest",
      hoverlabel: { bgcolor: colour("panel"), bordercolor: colour("control-line"), font: { color: colour("ink") } },
      dragmode: false,
    });

    const key = slot.dataset.chart;
    if (!canvases.has(key)) canvases.set(key, document.createElement("div"));
    if (canvases.get(key).parentNode !== slot) slot.replaceChildren(canvases.get(key));
    Plotly.react(canvases.get(key), data, layout, CONFIG).then(() => scaleWhenPrinted(slot, width, height));
  }

  // Paper is narrower than the screen, and there is no time to redraw before printing.
  function scaleWhenPrinted(slot, width, height) {
    for (const svg of slot.querySelectorAll(".main-svg")) svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  }

  // One chart to a task, so that a keystroke never waits for them all.
  function drawInTurn([slot, ...rest]) {
    if (!slot?.isConnected) return;
    draw(slot);
    timer = setTimeout(drawInTurn, 0, rest);
  }

  function redraw() {
    clearTimeout(timer);
    if (!slots().length) return;
    requestAnimationFrame(() => {
      clearTimeout(timer);
      timer = setTimeout(() => loadPlotly().then(() => drawInTurn(slots()), sayUnavailable));
    });
  }

  function sayUnavailable() {
    for (const slot of slots()) slot.textContent = "The chart could not be loaded.";
  }

  document.addEventListener("fourfold:move", ({ detail }) => {
    moved.set(detail.handle, detail);
    redraw();
  });

  document.addEventListener("fourfold:shown", () => {
    moved.clear();
    const shown = new Set(slots().map((slot) => slot.dataset.chart));
    for (const [key, canvas] of canvases) {
      if (shown.has(key)) continue;
      Plotly.purge(canvas);
      canvases.delete(key);
    }
    // Measuring between changes would lay the page out again for each chart.
    const heights = slots().map((slot) => heightOf(slot, figureOf(slot).layout));
    slots().forEach((slot, index) => (slot.style.height = `${heights[index]}px`));
    // A chart that is out of sight cannot blink, so it waits for its turn to be drawn.
    for (const slot of slots().filter(isInSight)) {
      if (canvases.has(slot.dataset.chart)) slot.append(canvases.get(slot.dataset.chart));
    }
    redraw();
  });

  let pageWidth = innerWidth;
  addEventListener("resize", () => {
    if (innerWidth !== pageWidth) redraw();
    pageWidth = innerWidth;
  });
  document.addEventListener("toggle", ({ target }) => target.open && target.querySelector(".plot") && redraw(), true);
  // Opening a group of fields can widen the form, and so narrow the result.
  document.addEventListener("toggle", ({ target }) => target.id === "network-table" && redraw(), true);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
  matchMedia("print").addEventListener("change", () => window.Plotly && slots().forEach(draw));
})();
