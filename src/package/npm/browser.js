// `warpc`, in a page or a worker.
import { createCompiler } from './core.js';

/** @type {ReturnType<typeof createCompiler> | undefined} */
let loading;

async function load() {
  try {
    const address = new URL('./warpc.wasm', import.meta.url);
    const response = await fetch(address);
    if (!response.ok) throw new Error(`cannot load ${address}: ${response.status}`);
    return await createCompiler(await response.arrayBuffer());
  } catch (error) {
    loading = undefined;
    throw error;
  }
}

/** @type {import('./core.js').Compile} */
export async function compile(source, options) {
  loading ??= load();
  return (await loading).compile(source, options);
}
