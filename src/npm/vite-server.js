// Vite's development server takes a watched file for an import, which a missing file cannot be, and
// forgets those of a module that failed. So this keeps its own list.
import { unwatchFile, watchFile } from 'node:fs';
import path from 'node:path';
import { realPath, watchedFiles } from './module.js';
import { watchInputs } from './plugin.js';
import { failure } from './result.js';

/** @import { Stats } from 'node:fs' */
/** @import { Plugin, ViteDevServer } from 'vite' */
/** @import { Follow } from './plugin.js' */

const POLL_MILLISECONDS = 100;

/**
 * Anyone who can reach the server can write a query, and a template would hand them any file.
 * @type {(server: ViteDevServer, inputs: string[]) => Promise<string | undefined>}
 */
async function forbiddenFile(server, inputs) {
  const { config } = server.environments.client;
  const { isFileLoadingAllowed, normalizePath } = await import('vite');
  return inputs.find((name) => {
    const { present } = watchedFiles({ inputs: [name], missing: [] });
    return !present.some((file) => isFileLoadingAllowed(config, normalizePath(file)));
  });
}

export function devServer() {
  /** @type {ViteDevServer | undefined} */
  let server;
  /** @type {Map<string, Set<string>>} The files on which each id depends. */
  const builds = new Map();
  /** @type {Map<string, (now: Stats, before: Stats) => void>} */
  const polled = new Map();

  /**
   * Outside the root, Vite's watcher does not see a file appear.
   * @param {string} file
   */
  function poll(file) {
    if (polled.has(file)) return;
    /** @type {(now: Stats, before: Stats) => void} */
    const tell = (now, before) => {
      if (now.nlink || before.nlink) server?.watcher.emit('change', file);
    };
    polled.set(file, tell);
    watchFile(file, { interval: POLL_MILLISECONDS, persistent: false }, tell);
  }

  /** @type {Follow} */
  async function follow(context, id, result) {
    if (!server) return watchInputs(context, id, result);
    const forbidden = await forbiddenFile(server, result.inputs);
    const { present, missing } = watchedFiles(result);
    const files = new Set([...present, ...missing]);
    builds.set(id, files);
    if (forbidden) {
      return failure(
        `Vite may not serve '${realPath(forbidden)}'; add its folder to server.fs.allow`,
      );
    }
    const root = path.resolve(server.config.root) + path.sep;
    for (const file of files) if (!file.startsWith(root)) poll(file);
    return result;
  }

  /** @type {Partial<Plugin>} */
  const hooks = {
    configureServer(given) {
      server = given;
    },
    closeBundle() {
      for (const [file, tell] of polled) unwatchFile(file, tell);
      polled.clear();
    },
    hotUpdate({ file, modules }) {
      const { moduleGraph, hot } = this.environment;
      const stale = [...builds].filter(([, files]) => files.has(path.resolve(file)));
      const nodes = stale.flatMap(([id]) => moduleGraph.getModuleById(id) ?? []);
      if (nodes.length === 0) return undefined;
      const all = [...new Set([...modules, ...nodes])];
      // Vite passes over a module that it has never served.
      if (nodes.every((node) => node.isSelfAccepting !== undefined)) return all;
      for (const node of all) moduleGraph.invalidateModule(node);
      hot.send({ type: 'full-reload' });
      return [];
    },
  };

  return { hooks, follow, isRunning: () => Boolean(server) };
}
