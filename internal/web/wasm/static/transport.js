// @ts-check
// Requests, answered in Web Workers. `make site` puts this in place of the page's own transport.js.

export const WHERE = "Eden runs inside this page, on one core. Your pattern is sent nowhere.";

/** @type {Promise<WebAssembly.Module> | undefined} */
let compiled;

async function compile() {
  const response = await fetch("eden.wasm");
  if (!response.ok) throw new Error(`${response.status} ${response.statusText}`);
  return WebAssembly.compile(await response.arrayBuffer()); // Streaming would need the host to know the file's type.
}

// A busy worker hears nothing, so each request has one to itself.
/** @type {Worker[]} */
const idle = [];

/** @type {import("./api.js").Transport} */
export async function send(request, hear, signal) {
  compiled ??= compile().catch((cause) => {
    compiled = undefined;
    throw new Error(`eden.wasm could not be loaded (${cause.message})`);
  });
  const program = await compiled;
  signal.throwIfAborted();
  const worker = idle.pop() ?? new Worker("worker.js", { type: "module" });
  return new Promise((resolve, reject) => {
    /** @param {unknown} cause */
    const end = (cause) => {
      worker.terminate();
      reject(cause);
    };
    const cancel = () => end(signal.reason);
    signal.addEventListener("abort", cancel);
    worker.onerror = (event) => end(new Error(`Eden could not run in this browser (${event.message ?? "no worker"})`));
    worker.onmessage = (/** @type {MessageEvent<string | null>} */ { data }) => {
      if (data === null) {
        end(new Error("Eden has crashed, most likely for lack of memory: try the eden command"));
      } else if (hear(data)) {
        signal.removeEventListener("abort", cancel);
        idle.push(worker);
        resolve();
      }
    };
    worker.postMessage({ program, request });
  });
}
