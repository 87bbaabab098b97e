// The worker runs the Go program. It follows Go's own wasm_exec.js, which defines Go.
/* global Go, beadrefAnswer */
"use strict";

/** @type {Promise<unknown> | undefined} */
let started;

/**
 * Starts the program, which defines beadrefAnswer and then waits.
 * @param {WebAssembly.Module} module
 */
async function start(module) {
  const go = new Go();
  const ended = () => postMessage({ type: "crash" });
  go.run(await WebAssembly.instantiate(module, go.importObject)).then(ended, ended);
}

/**
 * @param {File} file
 * @returns {Source}
 */
function sourceOf(file) {
  return {
    name: file.name,
    read(offset, length) {
      try {
        return new Uint8Array(new FileReaderSync().readAsArrayBuffer(file.slice(offset, offset + length)));
      } catch {
        return null;
      }
    },
  };
}

onmessage = async (/** @type {MessageEvent<{module: WebAssembly.Module, request: string, files: File[]}>} */ { data }) => {
  try {
    await (started ??= start(data.module));
    beadrefAnswer(data.request, data.files.map(sourceOf), (json) => postMessage(JSON.parse(json)), () => postMessage({ type: "end" }));
  } catch {
    postMessage({ type: "crash" });
  }
};
