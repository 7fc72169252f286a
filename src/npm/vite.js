// The plug-in for Vite.
import { moduleHooks } from './plugin.js';
import { devServer } from './vite-server.js';

/** @import { Plugin } from 'vite' */
/** @import { Options } from './core.js' */

/** @type {(options?: Options) => Plugin[]} */
export default function warpc(options) {
  const server = devServer();
  const { load, restore } = moduleHooks(options, server.follow, server.isRunning);
  const config = () => ({
    // In older versions, Vite's optimiser parts compile() from the WebAssembly beside it.
    optimizeDeps: { exclude: ['warpc'] },
    // Each worker has a build of its own, with none of the page's plug-ins.
    worker: { plugins: () => warpc(options) },
  });
  return [
    { name: 'warpc', enforce: 'pre', config, load: { order: 'pre', handler: load }, ...server.hooks },
    // After other plug-ins, but before Vite rewrites the module's imports.
    { name: 'warpc:restore', enforce: 'post', transform: restore },
  ];
}
