// @ts-check
// The drawing, and the ways to change it by pointer and by keyboard.

import { attempt, field, numberIn } from "./controls.js";
import { byId, setText, svg } from "./dom.js";
import { picture } from "./picture.js";
import { census, resized, widthOf, withLine } from "./rows.js";

/** @typedef {{x: number, y: number}} Place */

const MOST_CELLS = 256 * 256; // as in package ask
const MOST_UNDOS = 200;

/** @type {Record<string, string>} */
const NAMES = { O: "live", ".": "dead", "?": "free" };
/** @type {Record<string, string>} */
const CELL_KEYS = { l: "O", o: "O", d: ".", ".": ".", Delete: ".", Backspace: ".", f: "?", "?": "?" };
/** @type {Record<string, [number, number]>} */
const MOVES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const board = byId("board");
let rows = resized([], 12, 12);
/** @type {{rows: string[], rule?: string}[]} */
const earlier = [];
/** @type {Place} */
let cursor = { x: 0, y: 0 };
/** @type {string | undefined} the cell that the pointer is painting, while it is down */
let stroke;
let onChange = () => {};

export const drawing = () => rows;

/**
 * Replaces the drawing, and the rule if one is given, in a way that can be undone.
 * @param {string[]} next
 * @param {string} [rule]
 */
export function setDrawing(next, rule) {
  remember(rule ? field("rule").value : undefined);
  if (rule) field("rule").value = rule;
  rows = next;
  finish();
}

/** @param {string} [rule] */
function remember(rule) {
  earlier.push({ rows, rule });
  if (earlier.length > MOST_UNDOS) earlier.shift();
}

function undo() {
  const before = earlier.pop();
  if (!before) return;
  rows = before.rows;
  if (before.rule !== undefined) field("rule").value = before.rule;
  finish();
}

function finish() {
  draw();
  onChange();
}

function draw() {
  cursor = { x: Math.min(cursor.x, widthOf(rows) - 1), y: Math.min(cursor.y, rows.length - 1) };
  const image = picture(rows, census(rows));
  image.append(svg("rect", { class: "cursor", ...cursor, width: 1, height: 1 }));
  board.replaceChildren(image);
  setText("census", census(rows));
  field("width").value = String(widthOf(rows));
  field("height").value = String(rows.length);
}

// The brush erases where its own kind of cell is already.
function cellToPaint() {
  const brush = /** @type {HTMLInputElement} */ (document.querySelector("[name=brush]:checked")).value;
  return rows[cursor.y]?.[cursor.x] === brush ? "." : brush;
}

/** @param {PointerEvent} event */
function placeOf(event) {
  const toCells = board.querySelector("svg")?.getScreenCTM()?.inverse();
  const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(toCells);
  return { x: Math.floor(point.x), y: Math.floor(point.y) };
}

/** @param {PointerEvent} event */
function startStroke(event) {
  const place = placeOf(event);
  if (event.button !== 0 || !rows[place.y]?.[place.x]) return;
  board.setPointerCapture(event.pointerId);
  remember();
  cursor = place;
  stroke = cellToPaint();
  rows = withLine(rows, cursor, cursor, stroke);
  draw();
}

/** @param {PointerEvent} event */
function continueStroke(event) {
  if (stroke === undefined) return;
  const place = placeOf(event);
  if (!rows[place.y]?.[place.x] || (place.x === cursor.x && place.y === cursor.y)) return;
  rows = withLine(rows, cursor, place, stroke);
  cursor = place;
  draw();
}

function endStroke() {
  if (stroke === undefined) return;
  stroke = undefined;
  onChange();
}

/** @param {KeyboardEvent} event */
function pressKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const move = MOVES[event.key];
  const cell = event.key === " " || event.key === "Enter" ? cellToPaint() : CELL_KEYS[event.key];
  if (move) {
    cursor = { x: Math.max(cursor.x + move[0], 0), y: Math.max(cursor.y + move[1], 0) };
    draw();
  } else if (cell) {
    setDrawing(withLine(rows, cursor, cursor, cell));
  } else {
    return;
  }
  event.preventDefault();
  setText("announcer", `Column ${cursor.x + 1}, row ${cursor.y + 1}: ${NAMES[rows[cursor.y]?.[cursor.x] ?? "."]}`);
}

function resize() {
  const width = numberIn("width");
  const height = numberIn("height");
  if (width * height > MOST_CELLS) throw new Error(`this page takes up to ${MOST_CELLS.toLocaleString("en")} cells`);
  setDrawing(resized(rows, width, height));
}

/** @param {() => void} changed hears of each finished change to the drawing */
export function startEditor(changed) {
  onChange = changed;
  board.onpointerdown = startStroke;
  board.onpointermove = continueStroke;
  board.onpointerup = endStroke;
  board.onpointercancel = endStroke;
  board.onkeydown = pressKey;
  field("width").onchange = () => attempt("pattern-alert", resize);
  field("height").onchange = () => attempt("pattern-alert", resize);
  byId("clear").onclick = () => setDrawing(resized([], widthOf(rows), rows.length));
  byId("undo").onclick = undo;
  addEventListener("keydown", (event) => {
    if ((event.ctrlKey || event.metaKey) && event.key === "z" && !isTyping(event)) undo();
  });
  draw();
}

/** @param {Event} event */
export const isTyping = ({ target }) =>
  target instanceof Element && target.matches("textarea, input:is([type=text], [type=number])");
