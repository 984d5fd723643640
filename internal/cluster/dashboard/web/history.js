// @ts-check
// A hunt's best against its core time, on a logarithmic axis, beside the record.

import { html, redraw, svg } from "./dom.js";
import { roundStep, span } from "./units.js";

const Y_STEPS = 4, MOST_TICKS = 5;
/** @type {[number, string][]} */
const TICKS = [[0.1, "0.1 s"], [1, "1 s"], [10, "10 s"], [60, "1 min"], [600, "10 min"], [3600, "1 h"], [36e3, "10 h"], [36e4, "100 h"], [36e5, "1,000 h"], [36e6, "10,000 h"]];

/** @param {import("./api.js").Hunt} hunt */
export function showHistory({ finds, published, core_seconds: now }) {
  // Merged hunts each have their own clock, so some finds were never the best.
  const steps = finds.filter((f, i) => finds.slice(0, i).every((better) => better.core_seconds > f.core_seconds)).reverse();
  const [first] = steps;
  if (!first) {
    redraw("history", html("p", { class: "empty" }, "No find to plot."));
    return;
  }
  const costs = [...steps.map((f) => f.cost), ...(published ? [published.cost] : [])];
  const yStep = roundStep(Math.max(...costs) - Math.min(...costs) + 2, Y_STEPS);
  const bottom = Math.max(0, Math.floor((Math.min(...costs) - 1) / yStep) * yStep), top = Math.ceil((Math.max(...costs) + 1) / yStep) * yStep;
  const start = Math.min(1, Math.max(first.core_seconds, 1e-3) / 2), end = Math.max(now, 10 * start, 1);
  // Positions are percentages, so the plot stretches and its text does not.
  const x = (/** @type {number} */ seconds) => `${(100 * Math.log(Math.max(seconds, start) / start)) / Math.log(end / start)}%`;
  const y = (/** @type {number} */ cost) => `${(100 * (top - cost)) / (top - bottom)}%`;

  const plot = svg("svg", { role: "img", "aria-label": `The best over time: ${steps.map((f) => f.cost).join(", ")}` });
  for (let cost = bottom; cost <= top; cost += yStep) {
    plot.append(
      svg("line", { x1: 0, x2: "100%", y1: y(cost), y2: y(cost) }),
      svg("text", { x: -6, y: y(cost), dy: 4, "text-anchor": "end" }, String(cost)),
    );
  }
  const ticks = TICKS.filter(([seconds]) => seconds >= start && seconds <= end);
  for (const [seconds, label] of ticks.filter((_, i) => i % Math.ceil(ticks.length / MOST_TICKS) === 0)) {
    plot.append(svg("text", { x: x(seconds), y: "100%", dy: 15, "text-anchor": "middle" }, label));
  }
  if (published) {
    plot.append(
      svg("line", { class: "mean", x1: 0, x2: "100%", y1: y(published.cost), y2: y(published.cost) }),
      svg("text", { class: "mean", x: 2, y: y(published.cost), dy: -4 }, "published"),
    );
  }
  steps.forEach(({ cost, core_seconds: seconds }, i) => {
    const next = steps[i + 1] ?? { cost, core_seconds: end }, until = x(next.core_seconds);
    plot.append(
      svg("line", { class: "best", x1: x(seconds), x2: until, y1: y(cost), y2: y(cost) }),
      svg("line", { class: "best", x1: until, x2: until, y1: y(cost), y2: y(next.cost) }),
      svg("circle", { cx: x(seconds), cy: y(cost), r: 3.5 }, svg("title", {}, `${cost}, after ${span(seconds)}`)),
    );
  });
  redraw("history", html("div", { class: "plot" }, plot));
}
