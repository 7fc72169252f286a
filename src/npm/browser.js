// `warpc`, in a page or a worker.
import { createCompiler } from './core.js';

/** @type {ReturnType<typeof createCompiler> | undefined} */
let loading;

async function load() {
  try {
    const address = new URL('./warpc.wasm', import.meta.url);
    const response = await fetch(address);
    // A development server may answer any address with its page.
    if (!response.ok || response.headers.get('content-type')?.startsWith('text/html')) {
      throw new Error(`${address} is missing: serve warpc/warpc.wasm there, or use warpc/core`);
    }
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
