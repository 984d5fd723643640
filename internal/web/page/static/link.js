// @ts-check
// Links that hold a pattern. It lies after the #, so no server sees it.

import { widthOf } from "./rows.js";

/**
 * @param {string[]} rows
 * @param {string} rule
 * @param {number} [play] generations to run it for when the link is opened
 */
export function linkTo(rows, rule, play) {
  const runs = rows.map((row) => row.replace(/\.+$/, "")).join("$").replaceAll("O", "o").replaceAll(".", "b")
    .replace(/\$+$/, "").replace(/(.)\1+/g, (run, cell) => run.length + cell);
  const fields = new URLSearchParams({ rle: runs, x: String(widthOf(rows)), y: String(rows.length), rule });
  if (play) fields.set("play", String(play));
  const readable = fields.toString().replace(/%24|%2F|%3A|%2C/g, decodeURIComponent);
  return new URL("#" + readable, location.href).href;
}

/** Returns what the page's address holds, if it holds a pattern. */
export function linked() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const runs = fields.get("rle");
  if (runs === null) return undefined;
  const header = `x = ${fields.get("x") ?? 0}, y = ${fields.get("y") ?? 0}`;
  // The rule is only put in its field, so that a bad one does not lose the drawing.
  return { rle: `${header}\n${runs}!`, rule: fields.get("rule") ?? "B3/S23", play: Number(fields.get("play")) };
}
