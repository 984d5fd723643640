// @ts-check
// The best orphans, drawn and offered as RLE.

import { byId, html, redraw } from "./dom.js";
import { picture } from "./picture.js";

/** @typedef {import("./api.js").Exhibit} Exhibit */

/** @param {Exhibit[]} exhibits */
export function showGallery(exhibits) {
  const cards = exhibits.length > 0 ? exhibits.map(card) : [html("p", { class: "empty" }, "No orphans found.")];
  redraw("gallery", ...cards);
  byId("core-note").hidden = exhibits.every((exhibit) => exhibit.minimal);
}

/** @param {Exhibit} exhibit */
function card({ orphan, minimal, file, orphan_defined: defined, orphan_live: live, orphan_density: density }) {
  const badge = html("span", { class: minimal ? "badge good" : "badge" }, minimal ? "minimal" : "core");
  return html("figure", {},
    picture(orphan, `An orphan of ${defined} cells, ${live} of them live`),
    html("figcaption", {},
      html("p", {}, html("strong", {}, `${defined} defined`), badge),
      html("p", { class: "detail" }, `${live} live, density ${density.toFixed(3)}`),
      html("p", {},
        html("a", { href: `orphans/${file}`, download: "", title: "Download this orphan" }, "Orphan RLE"),
        html("a", { href: `gardens/${file}`, download: "", title: "Download the whole Garden as RLE" }, "Garden"))));
}
