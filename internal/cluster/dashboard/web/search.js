// @ts-check
// The page of a search.

import { Refusal, getFindings } from "./api.js";
import { showGallery } from "./gallery.js";
import { showHistogram } from "./histogram.js";
import { follow, showAlert } from "./page.js";
import { showProgress } from "./progress.js";
import { grouped, stateRate } from "./units.js";

/** @type {import("./workers.js").Column[]} */
const COLUMNS = [
  { title: "Kernel", key: "kernel", text: (w) => (w.witnessed ? w.kernel : `${w.kernel}, unwitnessed`), minor: true },
  { title: "Threads", key: "threads", text: (w) => grouped(w.threads), minor: true },
  { title: "Leases", key: "leases", text: (w) => grouped(w.leases), minor: true },
  { title: "Ranges done", key: "ranges", text: (w) => grouped(w.ranges), minor: true },
  { title: "Rate", key: "rate", text: (w) => (w.connected ? stateRate(w.rate) : w.caught ? "caught" : "gone") },
];

async function refreshFindings() {
  try {
    const findings = await getFindings();
    showHistogram(findings);
    showGallery(findings.orphans);
    showAlert("gardens-alert", "");
  } catch (error) {
    // Silence is for the status to report.
    showAlert("gardens-alert", error instanceof Refusal ? `The Gardens cannot be read: ${error.message}` : "");
  }
}

/** @param {{name: string, cause: string, tiles: number}} worker */
const caughtNote = ({ name, cause, tiles }) =>
  `The worker ${name} was caught and turned away, and its ${grouped(tiles)} tiles are done again: ${cause}.`;

follow(COLUMNS, async (/** @type {import("./api.js").Status} */ status) => {
  showProgress(status);
  showAlert("caught-alert", (status.caught ?? []).map(caughtNote).join(" "));
  await refreshFindings();
});
