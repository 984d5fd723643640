// @ts-check
// An answer's picture, and its generations played forward.

import { field } from "./controls.js";
import { byId, setText, svg } from "./dom.js";
import { picture } from "./picture.js";
import { census } from "./rows.js";

const FRAME_MS = 700;

/** @type {import("./api.js").Answer} */
let answer = {};
let shown = 0;
let timer = 0;

const lastFrame = () => (answer.frames?.length ?? 1) - 1;

/** @param {number} frame */
function show(frame) {
  shown = Math.min(frame, lastFrame());
  const rows = answer.frames?.[shown] ?? [];
  const caption = `${shown === 0 ? answer.name : `Generation ${shown}`}: ${census(rows)}`;
  const image = picture(rows, caption);
  if (shown === lastFrame() && answer.changed) {
    const squares = answer.changed.map(([x, y]) => `M${x + 0.1} ${y + 0.1}h0.8v0.8h-0.8z`);
    image.append(svg("path", { class: "changed", d: squares.join("") }));
  }
  byId("screen").replaceChildren(image);
  setText("caption", caption);
  field("frame").value = String(shown);
}

function pause() {
  clearInterval(timer);
  timer = 0;
  setText("play", "Play");
}

/** Plays from the first frame to the last, and stays there. */
function play() {
  pause();
  if (shown === lastFrame()) show(0);
  setText("play", "Pause");
  timer = setInterval(() => {
    show(shown + 1);
    if (shown === lastFrame()) pause();
  }, FRAME_MS);
}

/**
 * Shows an answer's frames. A finished one plays by itself. One that is still improving
 * stays at the frame on show, which at first is the one that was changed, if any was.
 * @param {import("./api.js").Answer} next
 */
export function showFrames(next) {
  const frame = answer.frames ? shown : next.changed ? Infinity : 0;
  answer = next;
  byId("figure").hidden = !next.frames;
  byId("player").hidden = lastFrame() === 0;
  byId("changed-key").hidden = !next.changed;
  field("frame").max = String(lastFrame());
  if (!next.frames) {
    pause();
  } else if (next.done && lastFrame() > 0 && !matchMedia("(prefers-reduced-motion)").matches) {
    show(0);
    play();
  } else {
    show(frame);
  }
}

export function startPlayer() {
  byId("play").onclick = () => (timer ? pause() : play());
  field("frame").oninput = () => {
    pause();
    show(Number(field("frame").value));
  };
}
