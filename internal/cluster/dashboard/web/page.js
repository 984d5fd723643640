// @ts-check
// The frame that the pages of all kinds of job share. It polls the status, shows the
// job's state and its workers, and says so when the server stops answering.

import { Refusal, getStatus } from "./api.js";
import { byId, html, setText } from "./dom.js";
import { counted } from "./units.js";
import { workersTable } from "./workers.js";

/** @typedef {import("./api.js").AnyStatus} AnyStatus */

// The server waits this long for a page to see the end; server.go has it too.
const STATUS_MS = 2000;

const BADGES = {
  waiting: { text: "Waiting for a worker", tone: "idle" },
  running: { text: "Running", tone: "good" },
  stalled: { text: "Stalled", tone: "lost" },
  complete: { text: "Complete", tone: "good" },
  stopped: { text: "Stopped", tone: "idle" },
};

/** @param {{text: string, tone: string}} badge */
function showBadge({ text, tone }) {
  setText("state", text);
  byId("state").className = tone;
}

/** @param {AnyStatus} status */
export const ended = ({ state }) => state === "complete" || state === "stopped";

/** @type {(name: string, value: string, detail: string) => HTMLElement} */
export const figure = (name, value, detail) =>
  html("div", {}, html("dt", {}, name), html("dd", { class: "value" }, value), html("dd", { class: "detail" }, detail));

/**
 * Counts the connected workers and their threads, or returns "".
 * @param {{connected: boolean, threads: number}[]} workers
 */
export function crew(workers) {
  const connected = workers.filter((worker) => worker.connected);
  const threads = connected.reduce((sum, worker) => sum + worker.threads, 0);
  return threads > 0 ? `${counted(connected.length, "worker", "workers")}, ${counted(threads, "thread", "threads")}` : "";
}

/** @type {{at: Date, status: AnyStatus} | undefined} */
let last;

/**
 * @param {string} id
 * @param {string} text "" to hide it
 */
export function showAlert(id, text) {
  setText(id, text);
  byId(id).hidden = text === "";
}

/** @param {unknown} error */
function explain(error) {
  const age = last ? ` These figures are from ${last.at.toLocaleString()}.` : "";
  if (error instanceof Refusal) return `The status cannot be read: ${error.message}${age}`;
  // A campaign's page is for the public, who have no checkpoint.
  const reopen = last?.status.kind === "campaign"
    ? ""
    : " To see what is saved, run: eden status --checkpoint FILE --http ADDR";
  if (last && ended(last.status)) return `The run has ended, and Eden has exited.${reopen}`;
  return `The coordinator is not answering: it may have finished, stopped or moved.${age} ` +
    `This page keeps trying.${reopen}`;
}

/** @param {unknown} error */
function showSilence(error) {
  const stale = error instanceof Refusal || !last || !ended(last.status);
  if (stale) {
    showBadge({ text: "Out of date", tone: "lost" });
    document.title = "Out of date · Eden";
  }
  document.querySelector("main")?.classList.toggle("stale", stale);
  byId("status-alert").classList.toggle("calm", !stale);
  showAlert("status-alert", explain(error));
}

/**
 * Keeps the page up to date, for as long as it is open.
 * @template {AnyStatus} S
 * @param {import("./workers.js").Column[] | null} columns of the table of workers, or null for no such table
 * @param {(status: S) => void | Promise<void>} show draws what this kind of job adds
 */
export async function follow(columns, show) {
  const showWorkers = columns && workersTable(columns);
  byId("workers-section").hidden = true;
  for (;;) {
    try {
      /** @type {S} */
      const status = await getStatus();
      // The port now serves another job, which may need another page.
      if (last && last.status.job_id !== status.job_id) return location.reload();
      last = { at: new Date(), status };
      showBadge(BADGES[status.state]);
      showWorkers?.(status.workers, status.state === "waiting" || status.state === "stalled");
      document.querySelector("main")?.classList.remove("stale");
      showAlert("status-alert", "");
      await show(status);
    } catch (error) {
      showSilence(error);
    }
    await new Promise((resolve) => setTimeout(resolve, STATUS_MS));
  }
}
