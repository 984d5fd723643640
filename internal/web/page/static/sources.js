// @ts-check
// The ways to bring a pattern in: a paste, a file, a word, an example or a link.

import { ask } from "./api.js";
import { attempt, field, numberIn, say } from "./controls.js";
import { byId, html } from "./dom.js";
import { isTyping, setDrawing } from "./editor.js";

const MOST_BYTES = 16 << 20; // as in package life

/** @type {Blob | undefined} what was last pasted or opened, to read again if an option changes */
let source;
// A slow request must not replace the pattern of a later one.
let latest = 0;

/** @param {Blob} blob */
function base64(blob) {
  return /** @type {Promise<string>} */ (new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(",")[1] ?? "");
    reader.onerror = () => reject(new Error("the file cannot be read: is it a folder?"));
    reader.readAsDataURL(blob);
  }));
}

/** @param {import("./api.js").Request} request */
async function bringIn(request) {
  const mine = ++latest;
  say("pattern-notes", ["Reading…"]);
  try {
    const answer = await ask(request);
    if (mine !== latest) return;
    setDrawing(answer.frames?.[0] ?? [], answer.rule);
    say("pattern-notes", [answer.headline ?? "", ...(answer.notes ?? [])], answer.warnings);
    answer.warnings?.forEach(revealOptions);
  } catch (error) {
    if (mine !== latest) return;
    say("pattern-notes", []);
    revealOptions(String(error));
    throw error;
  }
}

/** Takes back what was said about the pattern's source, once the drawing differs from it. */
export function forgetSource() {
  say("pattern-notes", []);
  byId("pattern-alert").hidden = true;
  field("examples").value = "";
}

/** @param {string} message */
function revealOptions(message) {
  if (message.includes("reading option")) byId("reading").setAttribute("open", "");
}

/** @param {Blob} blob */
async function read(blob) {
  if (blob.size > MOST_BYTES) throw new Error(`the file is too large: the limit is ${MOST_BYTES >> 20} MiB`);
  const reading = {
    format: field("format").value,
    history_orphan: field("history-orphan").checked,
    keep_rule: field("keep-rule").checked,
    invert: field("invert").checked,
    threshold: numberIn("threshold"),
    cell_size: numberIn("cell-size"),
    row: numberIn("row"),
    columns: field("columns").value,
  };
  // An option left over from another file must not act unseen.
  if (Object.values(reading).some(Boolean)) byId("reading").setAttribute("open", "");
  await bringIn({ task: "read", data: await base64(blob), rule: field("rule").value, reading });
}

/** @param {Blob | string | undefined} input */
function open(input) {
  if (!input) return;
  const blob = new Blob([input]);
  source = blob;
  attempt("pattern-alert", () => read(blob));
}

/**
 * Reads RLE that needs no options.
 * @param {string} rle
 */
export async function readPlain(rle) {
  source = undefined;
  await bringIn({ task: "read", data: await base64(new Blob([rle])) });
}

/**
 * Takes a file before text, but not the picture that a spreadsheet copies along with its cells.
 * @param {DataTransfer | null} transfer
 */
function contentOf(transfer) {
  const text = transfer?.getData("text/plain");
  return text?.includes("\t") ? text : (transfer?.files[0] ?? text);
}

async function offerExamples() {
  const { examples = [] } = await ask({ task: "examples" });
  const menu = field("examples");
  for (const label of new Set(examples.map((example) => example.group))) {
    const options = examples.filter((e) => e.group === label).map((e) => html("option", { value: e.rle }, e.name));
    menu.append(html("optgroup", { label }, ...options));
  }
  menu.onchange = () => attempt("pattern-alert", async () => {
    const rle = menu.value;
    if (!rle) return;
    await readPlain(rle);
    menu.value ||= rle;
  });
}

export function startSources() {
  addEventListener("paste", (event) => {
    if (isTyping(event) && event.target !== byId("paste")) return;
    event.preventDefault();
    open(contentOf(event.clipboardData));
  });
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    event.preventDefault();
    open(contentOf(event.dataTransfer));
  });
  // A phone's keyboard may put text in the field without a paste event.
  field("paste").onchange = () => open(field("paste").value);
  byId("open").onclick = () => field("file").click();
  field("file").onchange = () => {
    open(field("file").files?.[0]);
    field("file").value = ""; // so that the same file can be opened again
  };
  byId("reading").onchange = () => open(source);
  byId("word-form").onsubmit = (event) => {
    event.preventDefault();
    source = undefined;
    attempt("pattern-alert", () => bringIn({ task: "word", text: field("word").value }));
  };
  attempt("pattern-alert", offerExamples);
}
