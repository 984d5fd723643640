// @ts-check
// A pattern, drawn.

import { svg } from "./dom.js";

const RUNS = { live: /O+/g, dead: /\.+/g, free: /\?+/g };

// Past so many cells to a side, grid lines would only blur the picture.
const MOST_RULED = 150;

/**
 * @param {string[]} rows
 * @param {string} label
 */
export function picture(rows, label) {
  const width = rows[0]?.length ?? 0;
  const height = rows.length;
  /** @param {RegExp} run */
  const bars = (run) =>
    rows.flatMap((row, y) => [...row.matchAll(run)].map((m) => `M${m.index} ${y}h${m[0].length}v1H${m.index}z`));
  const lines = Math.max(width, height) > MOST_RULED ? [`M0 0H${width}V${height}H0z`] : [
    ...Array.from({ length: width + 1 }, (_, x) => `M${x} 0V${height}`),
    ...Array.from({ length: height + 1 }, (_, y) => `M0 ${y}H${width}`),
  ];
  const viewBox = `-0.05 -0.05 ${width + 0.1} ${height + 0.1}`;
  const image = svg("svg", { class: "picture", viewBox, role: "img", "aria-label": label },
    ...Object.entries(RUNS).map(([name, run]) => svg("path", { class: name, d: bars(run).join("") })),
    svg("path", { class: "grid", d: lines.join("") }));
  image.style.setProperty("--rows", String(height)); // for a style sheet that limits a cell's size
  return image;
}
