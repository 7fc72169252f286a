// Compiles, away from the page. compiler.js is the other end.
import { createCompiler } from 'warpc/core';

/** @type {ReturnType<typeof createCompiler> | undefined} */
let loading;

/** @param {File} file */
const entryOf = async (file) => [file.name, await file.arrayBuffer()];

onmessage = async ({ data: { module, source, options, files } }) => {
  try {
    const { compile } = await (loading ??= createCompiler(module));
    const entries = await Promise.all(files.map(entryOf));
    postMessage({ result: await compile(source, { ...options, files: Object.fromEntries(entries) }) });
  } catch (error) {
    postMessage({ fault: String(error) });
  }
};
