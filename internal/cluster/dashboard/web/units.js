// @ts-check
// Numbers and times for people to read, as the commands write them.

const MINUTE = 60, HOUR = 3600, DAY = 86400, YEAR = 365.25 * DAY;
const PREFIXES = ["", "k", "M", "G", "T", "P", "E", "Z", "Y"];

const commas = new Intl.NumberFormat("en-US");

/** @param {number | string} count a decimal string keeps all its digits */
export const grouped = (count) => commas.format(BigInt(count));

/** @type {(count: number, one: string, many: string) => string} */
export const counted = (count, one, many) => `${grouped(count)} ${count === 1 ? one : many}`;

/**
 * Rounds down, so that 100% means all. Early on it shows more digits, so that
 * a search of months is seen to move.
 * @param {number} fraction
 */
export function percent(fraction) {
  const digits = fraction > 0 && fraction < 0.01 ? Math.min(-Math.floor(Math.log10(fraction)), 8) : 1;
  return `${(Math.floor(fraction * 10 ** (digits + 2)) / 10 ** digits).toFixed(digits)}%`;
}

/** @param {number} seconds */
export function span(seconds) {
  if (seconds < 10) return `${seconds.toFixed(1)} s`;
  if (seconds < 2 * MINUTE) return `${seconds.toFixed(0)} s`;
  if (seconds < 2 * HOUR) return `${(seconds / MINUTE).toFixed(0)} minutes`;
  if (seconds < 2 * DAY) return `${(seconds / HOUR).toFixed(1)} hours`;
  if (seconds < 2 * YEAR) return `${(seconds / DAY).toFixed(0)} days`;
  if (seconds < 1e6 * YEAR) return `${grouped(Math.floor(seconds / YEAR))} years`;
  return `${(seconds / YEAR).toPrecision(2)} years`;
}

/** @param {number} amount written to three digits, with an SI prefix */
export function scaled(amount) {
  let power = 0;
  for (; amount >= 999.5 && power < PREFIXES.length - 1; power++) amount /= 1000;
  return `${Number(amount.toPrecision(3))}${PREFIXES[power]}`;
}

/** @param {number} perSecond */
export const stateRate = (perSecond) => `${scaled(perSecond < 0.01 ? 0 : perSecond)} states/s`;

/**
 * Returns the least of 1, 2, 5, 10, 20... that covers a length in so many steps.
 * @param {number} length
 * @param {number} steps
 */
export function roundStep(length, steps) {
  for (let power = 1; ; power *= 10) {
    const factor = [1, 2, 5].find((f) => f * power * steps >= length);
    if (factor) return factor * power;
  }
}
