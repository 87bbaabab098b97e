// The engine is the Go program in a worker. A computation cannot be interrupted from
// outside, so to stop it is to end the worker. The next job starts a new one.
/* exported Engine */
"use strict";

/**
 * A Message of package answer.
 * @typedef {{type: "progress" | "section" | "download" | "problem", name: string, text: string, done: number, total: number}} Message
 * @typedef {{job: string, entries: Record<string, string>}} Job
 * @typedef {"done" | "stopped" | "replaced"} Ending
 */

class Engine {
  /** @type {Promise<WebAssembly.Module> | undefined} */
  static #module;
  /** @type {string | undefined} */
  static #script;
  /** @type {Worker | undefined} */
  #worker;
  /** @type {((ending: Ending) => void) | undefined} */
  #finish;

  /** Unpacks and compiles the program, once. */
  static compile() {
    return (Engine.#module ??= (async () => {
      const packed = atob(document.getElementById("program")?.textContent ?? "");
      const bytes = new Uint8Array(packed.length);
      for (let i = 0; i < bytes.length; i++) bytes[i] = packed.charCodeAt(i);
      const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
      return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
    })());
  }

  /**
   * Runs a job in place of any that is running. It rejects if the engine breaks down.
   * @param {Job} job
   * @param {File[]} files
   * @param {(message: Message) => void} receive
   * @returns {Promise<Ending>}
   */
  run(job, files, receive) {
    this.stop("replaced");
    Engine.#script ??= URL.createObjectURL(new Blob([document.getElementById("worker")?.textContent ?? ""], { type: "text/javascript" }));
    const worker = (this.#worker ??= new Worker(Engine.#script));
    return new Promise((resolve, reject) => {
      this.#finish = resolve;
      const fail = (/** @type {string} */ reason) => {
        if (this.#worker !== worker) return;
        reject(new Error(reason));
        this.stop("stopped");
      };
      const crash = () => fail("The engine broke down, most likely for lack of memory. Ask for less, or use the command beadref, which can use more.");
      worker.onerror = crash;
      worker.onmessage = (/** @type {MessageEvent<Message | {type: "end"} | {type: "crash"}>} */ { data }) => {
        if (this.#worker !== worker) return;
        if (data.type === "crash") crash();
        else if (data.type !== "end") receive(data);
        else {
          this.#finish = undefined;
          resolve("done");
        }
      };
      Engine.compile().then(
        (module) => worker.postMessage({ module, request: JSON.stringify(job), files }),
        (error) => fail(`This browser cannot start the engine: ${error}`),
      );
    });
  }

  /** @param {Ending} ending */
  stop(ending) {
    if (!this.#finish) return;
    this.#worker?.terminate();
    this.#finish(ending);
    this.#worker = this.#finish = undefined;
  }
}
