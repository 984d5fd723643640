// What Go's wasm_exec.js and Eden's main.go add to a worker's globals.

declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}

declare function ask(request: string): void;
