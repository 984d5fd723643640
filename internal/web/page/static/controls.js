// @ts-check
// The page's fields, and the places where it speaks.

import { byId, html } from "./dom.js";

/** @param {string} id of an input, a select or a text area, which all have a value */
export const field = (id) => /** @type {HTMLInputElement} */ (byId(id));

/**
 * Returns a number field's value, or 0 if it may be empty and is.
 * @param {string} id
 */
export function numberIn(id) {
  const input = field(id);
  if (!input.checkValidity()) {
    const label = input.labels?.[0]?.textContent?.trim();
    throw new Error(`“${label}” must be a whole number from ${input.min} to ${input.max}`);
  }
  return Number(input.value);
}

/** @param {string} text as Go words an error */
const sentence = (text) => text.replace(/^[a-z](?![a-z]*\.\w)/, (c) => c.toUpperCase()).replace(/\.?\s*$/, ".");

/**
 * Fills an element with paragraphs, unless it has just those, so that a selection survives.
 * @param {string} id
 * @param {string[]} notes
 * @param {string[]} [warnings]
 */
export function say(id, notes, warnings = []) {
  const paragraphs = [
    ...notes.map((note) => html("p", {}, note)),
    ...warnings.map((warning) => html("p", { class: "warning" }, sentence(warning))),
  ];
  if (byId(id).textContent !== paragraphs.map((p) => p.textContent).join("")) byId(id).replaceChildren(...paragraphs);
}

/**
 * Does something for the user, and shows in an alert why it failed, if it does.
 * @param {string} id of the alert
 * @param {() => unknown} action
 */
export async function attempt(id, action) {
  const alert = byId(id);
  alert.hidden = true;
  try {
    await action();
  } catch (error) {
    alert.textContent = sentence(error instanceof Error ? error.message : String(error));
    alert.hidden = false;
    alert.scrollIntoView({ block: "nearest" });
  }
}

/**
 * Puts text on the clipboard, and lets a button say so for a moment.
 * @param {string} id of the button
 * @param {string} text
 */
export async function copy(id, text) {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    throw new Error(`the browser does not let this page copy, so copy this yourself:\n${text}\n`);
  }
  byId("announcer").textContent = "Copied.";
  byId(id).classList.add("copied");
  setTimeout(() => {
    byId(id).classList.remove("copied");
    byId("announcer").textContent = "";
  }, 1500);
}
