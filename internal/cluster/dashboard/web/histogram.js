// @ts-check
// Gardens by their number of live cells: Figure 2 of the 2013 paper.

import { byId, html, redraw, setText, svg } from "./dom.js";
import { counted, grouped, roundStep, scaled } from "./units.js";

// The most steps on each axis: what a phone has room for.
const X_STEPS = 8, Y_STEPS = 4;

/** @param {import("./api.js").Findings} findings */
export function showHistogram({ histogram: bars, mean_live: mean, deviation_live: deviation }) {
  byId("counts").hidden = bars.length === 0;
  const cell = (/** @type {number} */ count) => html("td", {}, grouped(count));
  redraw("count-rows", ...bars.map((bar) => html("tr", {}, cell(bar.live), cell(bar.gardens), cell(bar.classes))));
  if (bars.length === 0) {
    setText("moments", "");
    redraw("histogram", html("p", { class: "empty" }, "No Gardens to count."));
    return;
  }
  const summary = `mean ${mean.toFixed(2)}, standard deviation ${deviation.toFixed(2)}`;
  setText("moments", summary);

  const lives = bars.map((bar) => bar.live), tallest = Math.max(...bars.map((bar) => bar.gardens));
  const left = Math.min(...lives) - 2, right = Math.max(...lives) + 2;
  const xStep = roundStep(right - left, X_STEPS), yStep = roundStep(tallest, Y_STEPS);
  const top = Math.ceil(tallest / yStep) * yStep;
  // Positions are percentages, so the plot stretches and its text does not.
  const x = (/** @type {number} */ live) => `${(100 * (live - left)) / (right - left)}%`;
  const y = (/** @type {number} */ gardens) => `${100 - (100 * gardens) / top}%`;

  const plot = svg("svg", { role: "img", "aria-label": `Gardens by live cells: ${summary}` });
  for (let gardens = 0; gardens <= top; gardens += yStep) {
    plot.append(
      svg("line", { x1: 0, x2: "100%", y1: y(gardens), y2: y(gardens) }),
      svg("text", { x: -6, y: y(gardens), dy: 4, "text-anchor": "end" }, scaled(gardens)),
    );
  }
  for (let live = Math.max(0, Math.ceil(left / xStep) * xStep); live <= right; live += xStep) {
    plot.append(svg("text", { x: x(live), y: "100%", dy: 15, "text-anchor": "middle" }, String(live)));
  }
  for (const { live, gardens, classes } of bars) {
    const drawn = Math.max(gardens, top / 100); // The rare ones matter most, so no bar vanishes.
    const title = `${live} live: ${counted(gardens, "Garden", "Gardens")} in ${counted(classes, "class", "classes")}`;
    plot.append(svg("rect", { x: x(live - 0.45), width: x(left + 0.9), y: y(drawn), height: y(top - drawn) }, svg("title", {}, title)));
  }
  plot.append(
    svg("line", { class: "mean", x1: x(mean), x2: x(mean), y1: -2, y2: "100%" }),
    svg("text", { class: "mean", x: x(mean), y: -6, "text-anchor": "middle" }, "mean"),
  );
  redraw("histogram", html("div", { class: "plot" }, plot));
}
