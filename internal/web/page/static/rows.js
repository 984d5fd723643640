// @ts-check
// Patterns as rows of text: O is live, . is dead and ? is free. No function changes its argument.

/** @param {string[]} rows */
export const widthOf = (rows) => rows[0]?.length ?? 0;

/**
 * Returns a box of another size, cut or filled with dead cells on the right and below.
 * @param {string[]} rows
 * @param {number} width
 * @param {number} height
 */
export const resized = (rows, width, height) =>
  Array.from({ length: height }, (_, y) => (rows[y] ?? "").slice(0, width).padEnd(width, "."));

/**
 * Sets every cell on a straight line, since a fast pointer skips cells.
 * @param {string[]} rows
 * @param {{x: number, y: number}} from
 * @param {{x: number, y: number}} to
 * @param {string} cell
 */
export function withLine(rows, from, to, cell) {
  const changed = [...rows];
  const steps = Math.max(Math.abs(to.x - from.x), Math.abs(to.y - from.y), 1);
  for (let i = 0; i <= steps; i++) {
    const x = Math.round(from.x + ((to.x - from.x) * i) / steps);
    const y = Math.round(from.y + ((to.y - from.y) * i) / steps);
    const row = changed[y];
    if (row?.[x]) changed[y] = row.slice(0, x) + cell + row.slice(x + 1);
  }
  return changed;
}

/**
 * Describes a pattern as "5x4, 7 live, 3 free".
 * @param {string[]} rows
 */
export function census(rows) {
  const cells = rows.join("");
  /** @param {string} cell */
  const count = (cell) => cells.length - cells.replaceAll(cell, "").length;
  return `${widthOf(rows)}x${rows.length}, ${count("O")} live` + (count("?") > 0 ? `, ${count("?")} free` : "");
}
