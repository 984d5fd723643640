// @ts-check
// Requests, answered by `eden web` over HTTP.

export const WHERE = "Eden runs on this computer, for as long as its window stays open.";

const GONE = "Eden is not answering: start it again, with eden web";

/** @type {import("./api.js").Transport} */
export async function send(request, hear, signal) {
  const headers = { "Content-Type": "application/json" };
  const gone = () => Promise.reject(new Error(GONE));
  const response = await fetch("api/ask", { method: "POST", headers, body: request, signal }).catch(gone);
  if (!response.ok || !response.body) throw new Error(await response.text());
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (;;) {
    const { value, done } = await reader.read().catch(gone);
    if (done) return gone();
    const lines = (unfinished + value).split("\n");
    unfinished = lines.pop() ?? "";
    if (lines.some(hear)) return;
  }
}
