// `warpc/core`: the compiler for a page or a worker that brings the WebAssembly itself. It names no
// file, so any bundler can make one script of it.
import { compilerFor, reportNesting } from './compiler.js';
import { noDisk } from './files.js';

/** @type {import('./core.d.ts').createCompiler} */
export async function createCompiler(wasm) {
  const compiled = wasm instanceof WebAssembly.Module ? wasm : await WebAssembly.compile(wasm);
  return { compile: compilerFor(compiled, noDisk, reportNesting) };
}
