// Draws the server's Plotly figures in the page's own colours, after the numbers are on screen.
(() => {
  const CONFIG = { displayModeBar: false, displaylogo: false, showSendToCloud: false };
  const [FONT_SIZE, PANEL_FONT_SIZE] = [12, 11];
  const AXIS_WIDTH = 40;
  const PAGE_HEIGHT = 850;

  // A chart's element outlives the swap, so that it is updated in place and does not blink.
  const canvases = new Map();
  // All that each was last drawn from.
  const drawnFrom = new WeakMap();
  // Where each slider has put the marks that follow it.
  const moved = new Map();
  let wereInSight = [];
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

  const slots = () => [...document.querySelectorAll(".plot")].filter((slot) => !slot.closest("details:not([open])"));
  const isPanel = (slot) => slot.matches(".track > *");
  const figureOf = (slot) => JSON.parse(slot.nextElementSibling.textContent);

  // A forest plot has no height of its own until it is drawn.
  function isInSight(slot) {
    const { top, bottom } = (isPanel(slot) ? slot.closest("table") : slot).getBoundingClientRect();
    return bottom > 0 && top < innerHeight;
  }

  function heightOf(slot, { meta }) {
    return Math.round(Math.min(meta.height, slot.clientWidth * (meta.aspect ?? Infinity)) + meta.moreEms * FONT_SIZE);
  }

  function paintTrace(trace, colour, pixelsPerUnit) {
    if (trace.fill) trace.fillcolor = trace.line ? colour : translucent(colour);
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

  // A label keeps to the side of its point that has room.
  function placeOf({ name }) {
    const stop = moved.get(name);
    if (!stop) return {};
    const [x, y] = stop.point;
    const isLeft = x > 0.6;
    const text = Object.assign(document.createElement("p"), { textContent: stop.label }).innerHTML;
    return { x, y, text, xanchor: isLeft ? "right" : "left", xshift: isLeft ? -8 : 8, yanchor: y > 0.1 ? "top" : "bottom", yshift: 0 };
  }

  // A chart with a shape of its own keeps it, and leaves the rest of a wide slot empty.
  function fitChart(slot, { data, layout }) {
    const { aspect, ems } = layout.meta;
    const height = heightOf(slot, layout);
    const width = Math.min(slot.clientWidth, Math.round(height / (aspect ?? 0)) + AXIS_WIDTH);
    for (const trace of data) Object.assign(trace, positionOf(trace), { visible: !moved.has(trace.meta.leads) });
    for (const label of layout.annotations) Object.assign(label, placeOf(label));
    return { width, height, em: Math.min(FONT_SIZE, width / ems) };
  }

  // A forest plot lies over a column of its table, and each mark is put level with its own row.
  function fitPanel(slot, { data, layout }) {
    const tracks = [...slot.closest("table").querySelectorAll(`[data-track="${slot.dataset.chart}"]`)];
    const top = tracks[0].closest("td").getBoundingClientRect().top;
    const middles = tracks.map((track) => track.getBoundingClientRect()).map((box) => (box.top + box.bottom) / 2 - top);
    const height = Math.round(slot.getBoundingClientRect().bottom - top);
    const foot = height - layout.meta.margins.b * PANEL_FONT_SIZE;
    const levelWith = (y, row = Math.round(y)) => (row in middles ? middles[row] + (y - row) * tracks[row].offsetHeight : row < 0 ? 0 : foot);
    for (const trace of data) trace.y = trace.y.map((y) => levelWith(y));
    layout.yaxis.range = [foot, 0];
    slot.classList.toggle("fits-paper", matchMedia("print").matches && height < PAGE_HEIGHT);
    return { width: slot.clientWidth, height, em: PANEL_FONT_SIZE };
  }

  function fittedFigure(slot) {
    const theme = getComputedStyle(document.body);
    const colour = (name) => theme.getPropertyValue(`--${name}`).trim();
    const figure = figureOf(slot);
    const { data, layout } = figure;
    const { width, height, em } = (isPanel(slot) ? fitPanel : fitChart)(slot, figure);
    slot.style.height = `${height}px`;

    const margin = Object.fromEntries(Object.entries(layout.meta.margins).map(([side, ems]) => [side, ems * em]));
    const [left, right] = layout.xaxis.range ?? [0, 1];
    const drawnWidth = Math.min(width, height / (layout.meta.aspect ?? 0));
    for (const trace of data) paintTrace(trace, colour(`chart-${trace.meta.tone}`), drawnWidth / (right - left));
    for (const axis of [layout.xaxis, layout.yaxis]) {
      Object.assign(axis, { ticklabelstandoff: isPanel(slot) ? 2 : 5, gridcolor: colour("line"), zeroline: false, fixedrange: true });
      if (axis.title) axis.title = { ...axis.title, standoff: em / 2, font: { size: em } };
    }
    const length = (width - margin.l - margin.r) / em;
    const [, ticks] = layout.meta.ticks.find(([needed]) => needed <= Math.max(length, 0)) ?? [0, { nticks: Math.ceil(length / 5) }];
    Object.assign(layout.xaxis, ticks, { tickangle: 0 });
    layout.yaxis.automargin = layout.yaxis.visible;
    Object.assign(layout, {
      width,
      height,
      margin,
      font: { family: theme.fontFamily, size: em, color: colour(isPanel(slot) ? "soft-ink" : "ink") },
      paper_bgcolor: "rgba(0,0,0,0)",
      plot_bgcolor: "rgba(0,0,0,0)",
      showlegend: false,
      hovermode: "closest",
      hoverlabel: { bgcolor: colour("panel"), bordercolor: colour("control-line"), font: { color: colour("ink") } },
      dragmode: false,
    });
    // With nothing to point at, Plotly can leave out its layers for the pointer.
    return { data, layout, config: { ...CONFIG, staticPlot: data.every(({ hoverinfo }) => hoverinfo === "skip") } };
  }

  function placeCanvas(slot) {
    const key = slot.dataset.chart;
    if (!canvases.has(key)) canvases.set(key, document.createElement("div"));
    const canvas = canvases.get(key);
    if (canvas.parentNode !== slot) slot.replaceChildren(canvas);
    return canvas;
  }

  function draw(slot) {
    if (!slot.clientWidth) return;
    const figure = fittedFigure(slot);
    const { width, height } = figure.layout;
    const canvas = placeCanvas(slot);
    const source = JSON.stringify(figure);
    canvas.classList.remove("earlier");
    if (drawnFrom.get(canvas) === source) return;
    drawnFrom.set(canvas, source);
    Plotly.react(canvas, figure).then(() => scaleWhenPrinted(canvas, width, height));
  }

  // Paper is narrower than the screen, and there is no time to redraw before printing.
  function scaleWhenPrinted(canvas, width, height) {
    for (const svg of canvas.querySelectorAll(".main-svg")) svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  }

  // One chart to a task, so that a keystroke never waits for them all.
  function drawInTurn([slot, ...rest]) {
    if (!slot?.isConnected) return;
    draw(slot);
    timer = setTimeout(drawInTurn, 0, rest);
  }

  function drawAll() {
    clearTimeout(timer);
    drawInTurn(slots().sort((one, other) => isInSight(other) - isInSight(one)));
  }

  function redraw() {
    clearTimeout(timer);
    if (!slots().length) return;
    requestAnimationFrame(() => {
      clearTimeout(timer);
      timer = setTimeout(() => loadPlotly().then(drawAll, sayUnavailable));
    });
  }

  function sayUnavailable() {
    for (const slot of slots()) slot.textContent = "The chart could not be loaded.";
  }

  document.addEventListener("fourfold:move", ({ detail }) => {
    moved.set(detail.handle, detail);
    redraw();
  });

  // Measuring is free now, but afterwards would lay the page out once more.
  document.addEventListener("htmx:before:swap", () => (wereInSight = slots().filter(isInSight).map(({ dataset }) => dataset.chart)));

  document.addEventListener("fourfold:shown", () => {
    moved.clear();
    const shown = new Set(slots().map((slot) => slot.dataset.chart));
    for (const [key, canvas] of canvases) {
      if (shown.has(key)) continue;
      Plotly.purge(canvas);
      canvases.delete(key);
    }
    // A chart that is out of sight cannot blink, so it waits for its turn to be drawn.
    for (const slot of slots()) {
      const key = slot.dataset.chart;
      if (canvases.has(key) && wereInSight.includes(key) && !slot.firstChild) placeCanvas(slot).classList.add("earlier");
    }
    // Measuring between changes would lay the page out again for each chart.
    const heights = slots().map((slot) => (isPanel(slot) ? 0 : heightOf(slot, figureOf(slot).layout)));
    slots().forEach((slot, index) => heights[index] && (slot.style.height = `${heights[index]}px`));
    redraw();
  });

  let pageWidth = innerWidth;
  addEventListener("resize", () => {
    if (innerWidth !== pageWidth) redraw();
    pageWidth = innerWidth;
  });
  // An explanation that opens in a row moves the rows below it.
  document.addEventListener("toggle", ({ target }) => {
    if (target.querySelector(".plot") || target.closest(".plotted")) redraw();
  }, true);
  // Opening a group of fields can widen the form, and so narrow the result.
  document.addEventListener("toggle", ({ target }) => target.id === "network-table" && redraw(), true);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
  matchMedia("print").addEventListener("change", () => window.Plotly && slots().forEach(draw));
})();
