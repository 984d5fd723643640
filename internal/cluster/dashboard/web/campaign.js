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
 * @property {boolean} trusted_only
 * @property {number} searched_share
 * @property {number} checked_share
 * @property {number} core_seconds_spent
 * @property {number | null} core_seconds_left
 * @property {number | null} seconds_left
 * @property {string} outcome
 * @property {Find | null} best
 * @property {string} [error]
 */

/** @typedef {{pattern: string[], defined: number, live: number}} Find */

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

/** @param {Job} job */
const active = ({ state, error }) => !error && state !== "waiting" && state !== "done";

/** @param {Campaign} campaign */
function showSummary({ name, jobs, people, workers, core_seconds: coreSeconds }) {
  const done = jobs.filter((job) => job.state === "done").length;
  const present = jobs.find(active);
  const helpers = people.filter((person) => person.core_seconds > 0).length;
  setText("job", `Campaign ${name}`);
  document.title = `${done} of ${jobs.length} · ${name} · Eden`;
  setText("best", `${grouped(done)} of ${counted(jobs.length, "job", "jobs")} done`);
  setText("now", present ? `Now ${present.state}: ${present.title}` : "");
  const left = present?.seconds_left ? span(present.seconds_left) : "–";
  const finds = jobs.filter((job) => job.best).length;
  const atWork = new Set(workers.map((worker) => worker.name)).size;
  redraw("figures",
    figure("At work now", counted(atWork, "person", "people"), crew(workers) || "no workers"),
    figure("Time given", span(coreSeconds), `on one core, by ${counted(helpers, "person", "people")}`),
    figure("Time left", left, present ? "for the present job" : "no job is under way"),
    figure("Finds", grouped(finds), finds === 1 ? "job has an orphan" : "jobs have an orphan"),
  );
}

/**
 * Says how far a job is, in figures that move even in a search of months.
 * @param {Job} job
 */
function progressText(job) {
  if (job.error) return "Set aside for now";
  const spent = `${span(job.core_seconds_spent)} on one core`;
  if (job.state === "done") return `Done${job.checked ? " and checked" : ", but not checked"}, in ${spent}`;
  const shares = [`${percent(job.searched_share)} searched`];
  if (!job.trusted_only) shares.push(`${percent(job.checked_share)} checked`);
  const whole = job.core_seconds_left ? `, of about ${span(job.core_seconds_spent + job.core_seconds_left)}` : "";
  const end = job.seconds_left ? ` At this pace it ends in ${span(job.seconds_left)}.` : "";
  return `${job.kind === "hunt" ? "Hunting" : shares.join(", ")}. So far ${spent}${whole}.${end}`;
}

/** @param {Job} job */
function jobRow(job) {
  if (job.state === "waiting" && !job.error) {
    return html("li", { class: "waiting" }, html("p", {}, job.title, html("span", { class: "detail" }, "waiting")));
  }
  const bar = html("div", { class: "shares", role: "presentation" });
  bar.style.setProperty("--searched", `${100 * job.searched_share}%`);
  bar.style.setProperty("--checked", `${100 * job.checked_share}%`);
  const tone = job.state !== "done" ? "detail" : job.best ? "badge good" : "badge";
  return html("li", {},
    html("p", {}, html("strong", {}, job.title), html("span", { class: tone }, job.outcome)),
    bar,
    html("p", { class: "detail" }, progressText(job)));
}

/**
 * Returns the function that draws a list. That shows only a few items, until its button is pressed.
 * @template T
 * @param {string} id of the list
 * @param {string} noun for its items; the button's id is all-NOUN
 * @param {number} few
 * @param {(item: T) => HTMLElement} drawItem
 * @returns {(items: T[], first?: number) => void} the few start at first, if so many follow
 */
function shortList(id, noun, few, drawItem) {
  const button = byId(`all-${noun}`);
  /** @type {T[]} */
  let items = [];
  let all = false;

  function draw(latest = items, first = 0) {
    items = latest;
    const start = Math.max(0, Math.min(first, items.length - few));
    const shown = all ? items : items.slice(start, start + few);
    redraw(id, ...shown.map(drawItem));
    button.hidden = shown.length === items.length;
    setText(button.id, `Show all ${grouped(items.length)} ${noun}`);
    byId(`no-${noun}`).hidden = items.length > 0;
  }

  button.addEventListener("click", () => {
    all = true;
    draw();
  });
  return draw;
}

/**
 * Hours tell people apart, where days would not.
 * @param {number} seconds
 */
const hours = (seconds) => (seconds < 48 * 3600 ? span(seconds) : `${grouped(Math.floor(seconds / 3600))} hours`);

/** @param {Person & {atWork: boolean}} person */
function personRow(person) {
  const { name, credit, revoked, caught } = person;
  const note = caught ? [" ", html("span", { class: "badge" }, "gave a wrong result")] : [];
  return html("tr", { class: revoked || caught ? "gone" : person.atWork ? "at-work" : "" },
    html("td", {}, html("bdi", {}, name), ...note),
    html("td", {}, hours(credit)),
    html("td", { class: "minor" }, grouped(person.tiles_searched)),
    html("td", { class: "minor" }, grouped(person.tiles_checked)),
    html("td", { class: "minor" }, hours(person.core_seconds)));
}

/** @param {{job: Job, best: Find}} find */
function findCard({ job: { name, title }, best }) {
  return html("figure", {},
    picture(best.pattern, `An orphan of ${best.defined} cells, ${best.live} of them live`),
    html("figcaption", {},
      html("p", {}, html("strong", {}, `${best.defined} defined, ${best.live} live`)),
      html("p", { class: "detail" }, title),
      html("a", { href: `orphans/${encodeURIComponent(name)}.rle`, download: "" }, "Orphan RLE")));
}

const showJobs = shortList("jobs", "jobs", 10, jobRow);
const showPeople = shortList("people-rows", "people", 10, personRow);
const showFinds = shortList("gallery", "finds", 12, findCard);

follow(null, (/** @type {Campaign} */ campaign) => {
  const { jobs, people } = campaign;
  showSummary(campaign);
  const present = jobs.findIndex((job) => job.state !== "done" && !job.error);
  showJobs(jobs, present < 0 ? jobs.length : present - 3);
  const atWork = new Set(campaign.workers.map((worker) => worker.name));
  showPeople(people.map((person) => ({ ...person, atWork: atWork.has(person.name) })));
  byId("people").hidden = people.length === 0;
  showFinds(jobs.flatMap((job) => (job.best ? [{ job, best: job.best }] : [])).reverse());
});
