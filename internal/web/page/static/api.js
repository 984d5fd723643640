// @ts-check
// The page's one way to ask Eden. The types mirror those of package ask, which documents them.

import { send } from "./transport.js";

/**
 * @typedef {object} Request
 * @property {string} task
 * @property {string} [rule]
 * @property {string[][]} [frames]
 * @property {number} [generations]
 * @property {number} [pad]
 * @property {string} [text]
 * @property {string} [data] in base 64
 * @property {Record<string, string | number | boolean>} [reading]
 */

/**
 * @typedef {object} Answer
 * @property {boolean} [done]
 * @property {string} [error]
 * @property {string} [doing]
 * @property {number} [fraction]
 * @property {string} [headline]
 * @property {string[]} [notes]
 * @property {string[]} [warnings]
 * @property {string[][]} [frames]
 * @property {boolean} [finite]
 * @property {string} [name]
 * @property {string} [rle]
 * @property {string} [rule]
 * @property {[number, number][]} [changed]
 * @property {string} [data] in base 64
 * @property {{group: string, name: string, rle: string}[]} [examples]
 */

/**
 * A transport carries a request, and hands each answer to `hear`, which says whether it was the last.
 * Both are JSON. Aborting the signal stops the work, and rejects the promise.
 * @typedef {(request: string, hear: (answer: string) => boolean, signal: AbortSignal) => Promise<void>} Transport
 */

/**
 * Returns the last answer to a request, or throws its error.
 * @param {Request} request
 * @param {(answer: Answer) => void} [progress] hears the answers before the last
 * @param {AbortSignal} [signal]
 */
export async function ask(request, progress, signal = new AbortController().signal) {
  /** @type {Answer} */
  let last = {};
  await send(JSON.stringify(request), (line) => {
    last = JSON.parse(line);
    if (!last.done && !signal.aborted) progress?.(last);
    return last.done === true;
  }, signal);
  if (last.error) throw new Error(last.error);
  return last;
}
