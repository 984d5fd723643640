// @ts-check
// The ways to take an answer away.

import { ask } from "./api.js";
import { attempt, copy } from "./controls.js";
import { byId, html } from "./dom.js";
import { setDrawing } from "./editor.js";
import { linkTo } from "./link.js";
import { census } from "./rows.js";

/** @typedef {import("./api.js").Answer} Answer */

/**
 * @param {Answer} answer
 * @param {"png" | "gif"} task
 */
async function savePicture({ frames, rule, name }, task) {
  const { data = "" } = await ask({ task, frames, rule });
  const bytes = Uint8Array.from(atob(data), (c) => c.charCodeAt(0));
  const href = URL.createObjectURL(new Blob([bytes], { type: `image/${task}` }));
  const words = `${name} ${census(frames?.[0] ?? [])}`.toLowerCase().match(/\w+/g) ?? [];
  html("a", { href, download: `${words.join("-")}.${task}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {Answer} answer */
const linkToAnswer = ({ frames = [], rule = "", finite }) =>
  linkTo(frames[0] ?? [], rule, finite ? frames.length - 1 : 0);

/** @param {() => Answer} current returns the answer on show */
export function startSaving(current) {
  /** @type {Record<string, (answer: Answer) => unknown>} */
  const actions = {
    "copy-rle": (answer) => copy("copy-rle", answer.rle ?? ""),
    // The forums at conwaylife.com show a code block in LifeViewer.
    "copy-forum": (answer) => copy("copy-forum", `[code]\n${answer.rle}[/code]\n`),
    "copy-answer-link": (answer) => copy("copy-answer-link", linkToAnswer(answer)),
    "save-png": (answer) => savePicture(answer, "png"),
    "save-gif": (answer) => savePicture(answer, "gif"),
    edit: (answer) => {
      setDrawing(answer.frames?.[0] ?? [], answer.rule);
      byId("board").focus();
    },
  };
  for (const [id, action] of Object.entries(actions)) {
    byId(id).onclick = () => attempt("answer-alert", () => action(current()));
  }
}
