// @ts-check
// The page of a campaign.

import { byId, html, redraw, setText } from "./dom.js";
import { crew, figure, follow } from "./page.js";
import { picture } from "./picture.js";
import { counted, grouped, percent, span } from "./units.js";

/**
 * @typedef {object} Job package campaign defines these
 * @property {string} name
 * @property {string} kind
 * @property {string} title
 * @property {"waiting" | "searching" | "checking" | "hunting" | "done"} state
 * @property {boolean} checked
 * @property {number} searched_share
 * @property {number} checked_share
 * @property {number} core_seconds_spent
 * @property {number | null} core_seconds_left
 * @property {number | null} seconds_left
 * @property {string} outcome
 * @property {{pattern: string[], defined: number, live: number} | null} best
 * @property {string} [error]
 */

/**
 * @typedef {object} Person
 * @property {string} name
 * @property {number} credit
 * @property {number} core_seconds
 * @property {number} tiles_searched
 * @property {number} tiles_checked
 * @property {boolean} revoked
 * @property {boolean} caught
 */

/** @typedef {import("./api.js").AnyStatus & {name: string, jobs: Job[], people: Person[]}} Campaign */

// A long list shows so many jobs around the present one, until all are asked for.
const FEW_JOBS = 12, MOST_FINDS = 24;

/** @type {import("./workers.js").Column[]} */
const COLUMNS = [{ title: "Threads", key: "threads", text: (w) => grouped(w.threads) }];

/** @param {Job} job */
const active = ({ state }) => state !== "waiting" && state !== "done";

/** @param {Campaign} campaign */
function showSummary({ name, jobs, people, workers, core_seconds: coreSeconds }) {
  const done = jobs.filter((job) => job.state === "done").length;
  const present = jobs.find(active);
  const helpers = people.filter((person) => person.core_seconds > 0).length;
  setText("job", `Campaign ${name}`);
  document.title = `${done} of ${jobs.length} · ${name} · Eden`;
  setText("best", `${grouped(done)} of ${counted(jobs.length, "job", "jobs")} done`);
  setText("now", present ? `Now ${present.state}: ${present.title}` : "");
  const atWork = new Set(workers.map((worker) => worker.name)).size;
  redraw("figures",
    figure("At work now", counted(atWork, "person", "people"), crew(workers) || "no workers"),
    figure("Time given", span(coreSeconds), `on one core, by ${counted(helpers, "person", "people")}`),
    figure("Time left", present?.seconds_left ? span(present.seconds_left) : "–", present ? "for the present job" : "no job is under way"),
    figure("Finds", grouped(jobs.filter((job) => job.best).length), "jobs that have an orphan"),
  );
}

/**
 * Says how far a job is, in figures that move even in a search of months.
 * @param {Job} job
 */
function progressText(job) {
  if (job.error) return "Set aside for now";
  if (job.state === "waiting") return "Waiting its turn";
  const spent = `${span(job.core_seconds_spent)} on one core`;
  if (job.state === "done") return `Done${job.checked ? " and checked" : ", but not checked"}, in ${spent}`;
  const parts = job.kind === "hunt"
    ? ["Hunting"]
    : [`${percent(job.searched_share)} searched`, `${percent(job.checked_share)} checked`];
  parts.push(`${spent} so far`);
  if (job.core_seconds_left) parts.push(`about ${span(job.core_seconds_left)} to go`);
  if (job.seconds_left) parts.push(`which is ${span(job.seconds_left)} at this pace`);
  return parts.join(", ");
}

/** @param {Job} job */
function jobRow(job) {
  const bar = html("div", { class: "shares", role: "presentation" });
  bar.style.setProperty("--searched", `${100 * job.searched_share}%`);
  bar.style.setProperty("--checked", `${100 * job.checked_share}%`);
  const outcome = job.state === "waiting" ? "" : job.outcome;
  return html("li", {},
    html("p", {}, html("strong", {}, job.title), html("span", { class: job.state === "done" ? "badge good" : "" }, outcome)),
    bar,
    html("p", { class: "detail" }, progressText(job)));
}

/** @type {Job[]} */
let jobs = [];
let allJobs = false;

function showJobs() {
  const present = jobs.findIndex((job) => job.state !== "done");
  const first = Math.max(0, Math.min(present < 0 ? jobs.length : present - FEW_JOBS / 3, jobs.length - FEW_JOBS));
  const shown = allJobs ? jobs : jobs.slice(first, first + FEW_JOBS);
  redraw("jobs", ...(shown.length > 0 ? shown.map(jobRow) : [html("li", { class: "empty" }, "No job has been added yet.")]));
  byId("more-jobs").hidden = shown.length === jobs.length;
  setText("all-jobs", `Show all ${grouped(jobs.length)} jobs`);
}

byId("all-jobs").addEventListener("click", () => {
  allJobs = true;
  showJobs();
});

/** @param {Person} person */
function personRow({ name, credit, core_seconds: seconds, tiles_searched: searched, tiles_checked: checked, revoked, caught }) {
  const note = caught ? [" ", html("span", { class: "badge" }, "gave a wrong result")] : [];
  return html("tr", { class: revoked || caught ? "gone" : "" },
    html("td", {}, html("bdi", {}, name), ...note),
    html("td", {}, span(credit)),
    html("td", { class: "minor" }, grouped(searched)),
    html("td", { class: "minor" }, grouped(checked)),
    html("td", {}, span(seconds)));
}

/** @param {Job} job */
function findCards({ name, title, best }) {
  if (!best) return [];
  return [html("figure", {},
    picture(best.pattern, `An orphan of ${best.defined} cells, ${best.live} of them live`),
    html("figcaption", {},
      html("p", {}, html("strong", {}, `${best.defined} defined, ${best.live} live`)),
      html("p", { class: "detail" }, title),
      html("a", { href: `orphans/${encodeURIComponent(name)}.rle`, download: "" }, "RLE")))];
}

follow(COLUMNS, (/** @type {Campaign} */ campaign) => {
  showSummary(campaign);
  jobs = campaign.jobs;
  showJobs();
  redraw("people-rows", ...campaign.people.map(personRow));
  byId("people").hidden = campaign.people.length === 0;
  byId("no-people").hidden = campaign.people.length > 0;
  const cards = jobs.filter((job) => job.best).slice(-MOST_FINDS).flatMap(findCards);
  redraw("gallery", ...(cards.length > 0 ? cards : [html("p", { class: "empty" }, "No orphan so far.")]));
});
