// @ts-check
// What the server sends. Packages jobs, search and hunt define it.

/** @typedef {"waiting" | "running" | "stalled" | "complete" | "stopped"} State */

/**
 * @typedef {object} AnyStatus what every kind of job has
 * @property {string} kind
 * @property {string} job_id
 * @property {State} state
 * @property {number} seconds
 * @property {number} core_seconds
 * @property {WorkerStatus[]} workers
 */

/** @typedef {AnyStatus & SearchDetails} Status */
/** @typedef {AnyStatus & HuntDetails} Hunt */

/**
 * @typedef {object} SearchDetails
 * @property {string} size
 * @property {string[]} [template]
 * @property {string} symmetry
 * @property {string} rule
 * @property {string} engine
 * @property {boolean} complete
 * @property {number} progress
 * @property {string} states
 * @property {string} total_states
 * @property {number} gardens
 * @property {number} garden_classes
 * @property {{index: number, count: number, complete: boolean, progress: number}} [shard]
 * @property {{name: string, cause: string, tiles: number}[]} [caught]
 * @property {number} rate
 * @property {number | null} seconds_left
 * @property {{done: number, leased?: boolean}[]} map
 */

/**
 * @typedef {object} WorkerStatus
 * @property {string} name
 * @property {number} threads
 * @property {string} kernel
 * @property {boolean} witnessed
 * @property {boolean} caught
 * @property {boolean} connected
 * @property {number} leases
 * @property {number} ranges
 * @property {number} rate
 * @property {number} beams
 * @property {number} core_seconds
 * @property {number} last_contact_seconds
 */

/**
 * @typedef {object} Findings
 * @property {{live: number, classes: number, gardens: number}[]} histogram
 * @property {number} mean_live
 * @property {number} deviation_live
 * @property {Exhibit[]} orphans
 */

/**
 * @typedef {object} Exhibit
 * @property {string[]} orphan
 * @property {boolean} minimal
 * @property {number} orphan_defined
 * @property {number} orphan_live
 * @property {number} orphan_density
 * @property {string} file
 */

/**
 * @typedef {object} HuntDetails
 * @property {string} rule
 * @property {number} max_height
 * @property {number} [max_size]
 * @property {number} generations
 * @property {"width" | "defined" | "live"} objective
 * @property {string} [symmetry]
 * @property {string[]} [template]
 * @property {{cost: number, holder: string} | null} published
 * @property {number} [goal]
 * @property {boolean} goal_met
 * @property {number} passed
 * @property {"early" | "gaining" | "slowing" | "stuck"} outlook
 * @property {number} idle_core_seconds
 * @property {number} beams
 * @property {Find[]} finds
 */

/**
 * @typedef {object} Find
 * @property {string[]} pattern
 * @property {boolean} minimal
 * @property {number} core_seconds
 * @property {string} [worker]
 * @property {number} width
 * @property {number} height
 * @property {number} defined
 * @property {number} live
 * @property {number} cost
 * @property {string[]} beats
 */

// A request that takes this long counts as unanswered.
const TIMEOUT_MS = 10_000;

/** The server answered, but with an error. */
export class Refusal extends Error {}

/** @param {string} path relative to the page */
async function get(path) {
  // The page's own address may hold a password, which fetch does not accept.
  const url = new URL(path, location.origin + location.pathname);
  const reply = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT_MS) });
  if (!reply.ok) throw new Refusal((await reply.text()).trim() || `HTTP ${reply.status}`);
  return reply.json();
}

/** @returns {Promise<any>} the status of whatever kind of job is served */
export const getStatus = () => get("api/status");

/** @returns {Promise<Findings>} */
export const getFindings = () => get("api/gardens");
