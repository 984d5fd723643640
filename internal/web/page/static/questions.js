// @ts-check
// One question at a time: its progress, its best answer so far, and the button that stops it.

import { ask } from "./api.js";
import { attempt, field, numberIn, say } from "./controls.js";
import { byId, setText } from "./dom.js";
import { drawing } from "./editor.js";
import { showFrames } from "./player.js";

/** @typedef {import("./api.js").Answer} Answer */

/** @type {Answer} */
let answer = {};
/** @type {AbortController | undefined} of the question that is being worked on */
let running;
// What the answer on show is about.
let subject = "";

export const currentAnswer = () => answer;

const presentSubject = () => JSON.stringify([drawing(), field("rule").value]);

/** Says so if the answer on show is about another pattern or rule than the present one. */
export function noteChange() {
  byId("stale").hidden = subject === "" || subject === presentSubject();
}

/** @param {Answer} next */
function show(next) {
  answer = next;
  setText("headline", next.headline ?? "");
  say("answer-notes", next.notes ?? [], next.warnings);
  setText("doing", next.doing ?? "Working");
  if (next.fraction) byId("progress").setAttribute("value", String(next.fraction));
  else byId("progress").removeAttribute("value");
  byId("save-gif").hidden = (next.frames?.length ?? 0) < 2;
  setText("rle", next.rle ?? "");
  showFrames(next);
}

/** @param {boolean} busy */
function showBusy(busy) {
  if (!busy && document.activeElement === byId("stop")) byId("answer").focus();
  byId("working").hidden = !busy;
  byId("answer").setAttribute("aria-busy", String(busy));
}

/**
 * Asks about the drawing, in place of any question that is still running.
 * @param {string} task
 * @param {string} title
 */
export async function pose(task, title) {
  const settings = { rule: field("rule").value, generations: numberIn("generations"), pad: numberIn("pad") };
  running?.abort();
  const mine = new AbortController();
  running = mine;
  subject = presentSubject();
  noteChange();
  show({});
  setText("question", title);
  byId("welcome").hidden = true;
  showBusy(true);
  byId("answer").scrollIntoView({ block: "nearest" });

  const start = performance.now();
  const seconds = () => `${((performance.now() - start) / 1000).toFixed(1)} s`;
  setText("clock", seconds());
  const clock = setInterval(() => setText("clock", seconds()), 100);
  try {
    const last = await ask({ task, frames: [drawing()], ...settings }, show, mine.signal);
    if (running !== mine) return;
    show(last);
    setText("clock", seconds());
  } catch (error) {
    if (running !== mine) return;
    setText("clock", `Stopped after ${seconds()}`);
    if (!mine.signal.aborted) {
      if (!answer.headline) subject = "";
      throw error;
    }
    show({ ...answer, done: true, headline: answer.headline ?? "Unknown: it was stopped before this was decided." });
  } finally {
    clearInterval(clock);
    if (running === mine) {
      running = undefined;
      showBusy(false);
    }
  }
}

export function startQuestions() {
  for (const button of byId("questions").querySelectorAll("button")) {
    button.onclick = () => attempt("answer-alert", () => pose(button.value, button.textContent ?? ""));
  }
  byId("stop").onclick = () => running?.abort();
  addEventListener("keydown", (event) => {
    if (event.key === "Escape") running?.abort();
  });
}
