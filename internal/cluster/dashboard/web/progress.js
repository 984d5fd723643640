// @ts-check
// The job, how far it has come, and the map of its ranges.

import { byId, html, redraw, setText } from "./dom.js";
import { crew, ended, figure } from "./page.js";
import { counted, grouped, percent, span, stateRate } from "./units.js";

/** @typedef {import("./api.js").Status} Status */

// The map's box is about this many times as wide as it is high.
const MAP_ASPECT = 4;

/** @param {Status} status */
export function showProgress(status) {
  const { shard } = status;
  const fraction = shard?.progress ?? status.progress;
  const size = status.size.replace("x", "×") + (status.template ? " template" : "");
  const job = [size, `symmetry ${status.symmetry}`, status.rule, `${status.engine} engine`];
  if (shard) job.push(`shard ${shard.index}/${shard.count}`);
  setText("job", job.join(" · "));
  document.title = `${percent(fraction)} · ${size} · Eden`;

  setText("percent", percent(fraction));
  const states = `${grouped(status.states)} of ${grouped(status.total_states)} states decided`;
  setText("states", shard ? `The bar is for this shard. Whole job: ${states}` : states);
  byId("progress").setAttribute("value", String(fraction));
  redraw("figures", gardensFigure(status), ...(ended(status) ? pastFigures(status) : liveFigures(status)));
  showMap(status);
}

/** @param {Status} status */
function gardensFigure(status) {
  if (status.gardens > 0) return figure("Gardens", grouped(status.gardens), `in ${counted(status.garden_classes, "class", "classes")}`);
  if (status.complete) return figure("Gardens", "None", "every pattern has a predecessor");
  return figure("Gardens", "0", status.state === "complete" ? "in this shard" : "so far");
}

/** @param {Status} status */
function liveFigures(status) {
  const left = status.seconds_left;
  return [
    figure("Rate", status.rate > 0 ? stateRate(status.rate) : "–", crew(status.workers) || "no workers seen"),
    left === null ? figure("Time left", "–", "no rate to tell it by") : figure("Time left", span(left), "at that rate"),
    figure("Time so far", span(status.seconds), `${span(status.core_seconds)} on one core`),
  ];
}

/** @param {Status} status */
function pastFigures(status) {
  return [
    figure("Rate", status.seconds > 0 ? stateRate(Number(status.states) / status.seconds) : "–", "on average"),
    figure("Time taken", span(status.seconds), "over all runs"),
    figure("Core time", span(status.core_seconds), "summed over threads"),
  ];
}

/** @param {Status} status */
function showMap({ map, shard }) {
  const grid = byId("map");
  if (grid.children.length !== map.length) {
    // The parts are a power of two, so this gives full rows of cells that are near square.
    const columns = 2 ** Math.ceil(Math.log2(map.length * MAP_ASPECT) / 2);
    grid.style.setProperty("--columns", String(Math.min(map.length, columns)));
    grid.replaceChildren(...map.map(() => html("div", {})));
  }
  grid.querySelectorAll("div").forEach((cell, i) => {
    const { done, leased = false } = map[i] ?? { done: 0 };
    // A part that is begun must not look untouched, nor one with a gap look full.
    const filled = done > 0 && done < 1 ? Math.min(Math.max(done, 0.1), 0.9) : done;
    cell.style.setProperty("--done", `${100 * filled}%`);
    cell.classList.toggle("leased", leased);
    cell.title = `Part ${i + 1}: ${percent(done)} done${leased ? ", leased" : ""}`;
  });
  // Parts hold unequal work, so a count of them would contradict the percentage.
  setText("map-note", shard
    ? `The whole job, in order. This shard is 1/${shard.count} of it, in stripes; eden merge adds the others.`
    : "The job in order, by rows. Parts hold unequal work: a pattern is searched in one, and its mirror images are skipped in others.");
}
