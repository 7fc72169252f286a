// The loader that emscripten writes, as warpc.js.

export interface Emscripten {
  HEAPU8: Uint8Array;
  HEAPU32: Uint32Array;
  HEAPF64: Float64Array;
  _malloc(size: number): number;
  _free(address: number): void;
  _run_call(count: number, array: number, isOnWindows: number): number;
  _run_main(count: number, array: number, isOnWindows: number): number;
  /** Ours: wasm/host.c calls it. */
  call(name: number, values: number[], code: number): number;
}

export default function load(settings: {
  instantiateWasm(
    imports: WebAssembly.Imports,
    receive: (instance: WebAssembly.Instance) => void,
  ): object;
}): Promise<Emscripten>;
