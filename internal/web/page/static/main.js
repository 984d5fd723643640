// @ts-check
// Starts the page's parts, and keeps the drawing in the address.

import { attempt, copy, field } from "./controls.js";
import { byId, setText } from "./dom.js";
import { drawing, startEditor } from "./editor.js";
import { linked, linkTo } from "./link.js";
import { startPlayer } from "./player.js";
import { currentAnswer, noteChange, pose, startQuestions } from "./questions.js";
import { startSaving } from "./saving.js";
import { forgetSource, readPlain, startSources } from "./sources.js";
import { WHERE } from "./transport.js";

const link = () => linkTo(drawing(), field("rule").value);

let addressTimer = 0;

function changed() {
  noteChange();
  // With the drawing in the address, a reload keeps it. Safari limits how often that may change.
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => history.replaceState(null, "", link()), 400);
}

function redrawn() {
  forgetSource();
  changed();
}

// A link never asks a question, since any site can send a browser to one. Playing takes no time.
async function followLink() {
  const wanted = linked();
  if (!wanted) return;
  await readPlain(wanted.rle);
  field("rule").value = wanted.rule;
  changed();
  if (wanted.play) {
    field("generations").value = String(wanted.play);
    await pose("play", "The pattern in the link");
  }
}

setText("where", WHERE);
startEditor(redrawn);
startSources();
startQuestions();
startPlayer();
startSaving(currentAnswer);
field("rule").onchange = changed;
byId("copy-link").onclick = () => attempt("pattern-alert", () => copy("copy-link", link()));
onhashchange = () => attempt("pattern-alert", followLink);
attempt("pattern-alert", followLink);
