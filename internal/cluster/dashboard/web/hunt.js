// @ts-check
// The page of a hunt.

import { byId, html, redraw, setText } from "./dom.js";
import { showHistory } from "./history.js";
import { crew, figure, follow } from "./page.js";
import { picture } from "./picture.js";
import { grouped, span } from "./units.js";

/** @typedef {import("./api.js").Hunt} Hunt */
/** @typedef {import("./api.js").Find} Find */

const OBJECTIVES = { width: "least width", defined: "fewest defined cells", live: "fewest live cells" };
const RELATIVES = ["", "parent", "grandparent", "great-grandparent", "great-great-grandparent"];
const OUTLOOKS = { early: "Too early", gaining: "Worth waiting", slowing: "Slowing down", stuck: "Unlikely to gain" };
const STAGES = 8;
const MOST_FINDS = 6;

/** @type {import("./workers.js").Column[]} */
const COLUMNS = [
  { title: "Threads", key: "threads", text: (w) => grouped(w.threads), minor: true },
  { title: "Steps", key: "beams", text: (w) => grouped(w.beams), minor: true },
  { title: "Core time", key: "core_seconds", text: (w) => span(w.core_seconds) + (w.connected ? "" : ", gone") },
];

/** @type {(hunt: Hunt, n: number) => string} */
const cost = ({ objective }, n) => (objective === "width" ? `width ${n}` : `${n} ${objective}`);

/** @param {Hunt} hunt */
function box({ max_size: size, max_height: height }) {
  if (size) return `size ${size}×${height || size}`;
  return height ? `height ${height}` : "any size";
}

/** @param {Hunt} hunt */
function outlook(hunt) {
  if (hunt.goal_met) return figure("Outlook", "–", "no more is needed");
  const idle = span(hunt.idle_core_seconds);
  const notes = [hunt.finds.length > 0 ? `last gain ${idle} ago on one core` : `no gain for ${idle} on one core`];
  if (hunt.passed > 0) notes.push(`the nearest miss passed ${hunt.passed} of ${STAGES} stages`);
  return figure("Outlook", OUTLOOKS[hunt.outlook], notes.join("; "));
}

/** @param {Hunt} hunt */
function showSummary(hunt) {
  const [best] = hunt.finds, { published } = hunt;
  const job = [`Hunt at ${box(hunt)}`, OBJECTIVES[hunt.objective], hunt.rule];
  if (hunt.generations > 1) job.splice(1, 0, `no ${RELATIVES[hunt.generations]}`);
  if (hunt.template) job.push("in a template");
  if (hunt.symmetry) job.push(`symmetry ${hunt.symmetry}`);
  setText("job", job.join(" · "));
  document.title = `${best ? cost(hunt, best.cost) : "No find"} · Eden`;

  setText("best", best ? cost(hunt, best.cost) : "No find yet");
  setText("size", best ? `${best.width}×${best.height}, ${best.defined} defined, ${best.live} live` : "");
  setText("records", best?.beats.map((record) => `It beats ${record}.`).join(" ") ?? "");
  byId("records").hidden = !best?.beats.length;
  redraw("figures",
    figure("Published", published ? cost(hunt, published.cost) : "–", published?.holder ?? "none that Eden knows of"),
    figure("Goal", hunt.goal ? cost(hunt, hunt.goal) : "–", hunt.goal_met ? "met" : hunt.goal ? "not met" : "it goes on until stopped"),
    outlook(hunt),
    figure("Time so far", span(hunt.seconds), [`${span(hunt.core_seconds)} on one core`, crew(hunt.workers)].filter(Boolean).join("; ")),
  );
}

/** @param {Find[]} finds */
function showFinds(finds) {
  redraw("gallery", ...(finds.length > 0 ? finds.map(card) : [html("p", { class: "empty" }, "No find so far.")]));
}

/** @param {Find} find */
function card({ pattern, width, height, defined, live, minimal, beats, worker, core_seconds: seconds }) {
  const drawing = picture(pattern, `An orphan of ${defined} cells, ${live} of them live`);
  drawing.style.width = `${width * 0.9}rem`; // Cells are one size, so that widths compare.
  const badge = beats.length > 0 ? "record" : minimal ? "minimal" : "core";
  const file = `orphan-${width}x${height}-${defined}-defined-${live}-live.rle?rows=${encodeURIComponent(pattern.join("-"))}`;
  return html("figure", {}, drawing,
    html("figcaption", {},
      html("p", {}, html("strong", {}, `${width}×${height}`), html("span", { class: badge === "core" ? "badge" : "badge good" }, badge)),
      html("p", { class: "detail" }, `${defined} defined, ${live} live, after ${span(seconds)} on one core`),
      ...(worker ? [html("p", { class: "detail" }, html("span", {}, "by ", html("bdi", {}, worker)))] : []),
      html("a", { href: `orphans/${file}`, download: "" }, "RLE")));
}

follow(COLUMNS, (/** @type {Hunt} */ hunt) => {
  showSummary(hunt);
  showHistory(hunt);
  showFinds(hunt.finds.slice(0, MOST_FINDS));
});
