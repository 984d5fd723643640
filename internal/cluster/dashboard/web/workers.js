// @ts-check
// The table of workers. It draws a page of them, however many there are.

import { byId, html, redraw, setText } from "./dom.js";
import { grouped, span } from "./units.js";

/** @typedef {import("./api.js").WorkerStatus} W */

/**
 * @typedef {object} Column
 * @property {string} title
 * @property {keyof W} key what it sorts by
 * @property {(worker: W) => string} text
 * @property {boolean} [minor] if a phone leaves it out
 */

const FIRST_ROWS = 20, MORE_ROWS = 100;
// The default lease. A sound worker speaks six times within it.
const QUIET_SECONDS = 30;

const collator = new Intl.Collator("en", { numeric: true }); // node2 before node10

/**
 * Sets up the table, and returns the function that fills it.
 * @param {Column[]} middle the columns between the name and the last contact
 * @returns {(workers: W[], wanted: boolean) => void} the table is hidden if none are there or wanted
 */
export function workersTable(middle) {
  /** @type {Column[]} */
  const columns = [
    { title: "Name", key: "name", text: (w) => w.name },
    ...middle,
    { title: "Last contact", key: "last_contact_seconds", text: (w) => `${span(w.last_contact_seconds)} ago` },
  ];
  const filter = /** @type {HTMLInputElement} */ (byId("filter"));

  /** @type {W[]} */
  let workers = [];
  /** @type {keyof W} */
  let sortKey = "name";
  let ascending = true, limit = FIRST_ROWS;

  const headings = columns.map(({ title, key, minor }) => {
    const button = html("button", { type: "button" }, title);
    button.addEventListener("click", () => {
      ascending = key === sortKey ? !ascending : key === "name";
      sortKey = key;
      draw();
    });
    return { key, cell: html("th", { scope: "col", class: minor ? "minor" : "" }, button) };
  });
  byId("columns").append(...headings.map(({ cell }) => cell));
  filter.addEventListener("input", () => {
    limit = FIRST_ROWS;
    draw();
  });
  byId("more").addEventListener("click", () => {
    limit += MORE_ROWS;
    draw();
  });

  /** @type {(a: W, b: W) => number} */
  function compare({ [sortKey]: a }, { [sortKey]: b }) {
    const order = typeof a === "string" ? collator.compare(a, String(b)) : Number(a) - Number(b);
    return ascending ? order : -order;
  }

  function draw() {
    const wanted = filter.value.trim().toLowerCase();
    const matches = workers.filter((worker) => worker.name.toLowerCase().includes(wanted)).sort(compare);
    for (const { key, cell } of headings) {
      if (key === sortKey) cell.setAttribute("aria-sort", ascending ? "ascending" : "descending");
      else cell.removeAttribute("aria-sort");
    }
    redraw("rows", ...matches.slice(0, limit).map(row));
    filter.hidden = workers.length <= FIRST_ROWS && filter.value === "";
    byId("workers").hidden = matches.length === 0;
    byId("no-workers").hidden = matches.length > 0;
    setText("no-workers", workers.length > 0
      ? "No worker has such a name."
      : "No workers. Those that join a coordinator appear on its own dashboard; a checkpoint does not list them.");
    byId("paging").hidden = matches.length <= limit;
    setText("shown", `${grouped(limit)} of ${grouped(matches.length)} shown.`);
  }

  /** @param {W} worker */
  function row(worker) {
    const state = !worker.connected ? "gone" : worker.last_contact_seconds > QUIET_SECONDS ? "quiet" : "";
    // bdi keeps a name's writing direction from spilling into the row.
    return html("tr", { class: state },
      ...columns.map(({ text, minor }) => html("td", { class: minor ? "minor" : "" }, html("bdi", {}, text(worker)))));
  }

  return (latest, wanted) => {
    workers = latest;
    byId("workers-section").hidden = workers.length === 0 && !wanted;
    draw();
  };
}
