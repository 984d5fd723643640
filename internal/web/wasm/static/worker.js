// @ts-check
// A Web Worker that runs Eden. It is sent the compiled program, and then one request at a time.
// It sends back each answer as JSON, or null if Eden has crashed.

import "./wasm_exec.js";

const crashed = () => postMessage(null);

/** @type {Promise<void> | undefined} */
let started;

/** @param {WebAssembly.Module} program */
async function start(program) {
  const go = new Go();
  // Eden's main never returns, so any end is a crash.
  go.run(await WebAssembly.instantiate(program, go.importObject)).then(crashed, crashed);
}

onmessage = (/** @type {MessageEvent<{program: WebAssembly.Module, request: string}>} */ { data }) => {
  started ??= start(data.program);
  started.then(() => ask(data.request)).catch(crashed);
};
