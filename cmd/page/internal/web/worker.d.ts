// What wasm_exec.js and main.go give to worker.js.

declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}

interface Source {
  name: string;
  /** It gives no bytes at the end of the file, and null if the file cannot be read. */
  read(offset: number, length: number): Uint8Array | null;
}

declare function beadrefAnswer(request: string, sources: Source[], send: (json: string) => void, finish: () => void): void;
