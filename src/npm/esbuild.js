// The plug-in for esbuild.
import path from 'node:path';
import { bundlerMessage, compileImport, moduleText, watchedFiles } from './module.js';
import { isOwnId, ownIds, splitId } from './query.js';

/** @import { OnLoadResult, OnResolveArgs, OnResolveResult, PartialMessage, Plugin, PluginBuild } from 'esbuild' */
/** @import { Diagnostic, Options } from './core.js' */

/**
 * esbuild hides a query from the filters of plug-ins, so one for shaders would claim the file.
 * As a part of the path, with no dot or slash in it, the query keeps them off.
 * @type {(build: PluginBuild, request: OnResolveArgs) => Promise<OnResolveResult | undefined>}
 */
async function resolveWithQuery(build, { path: id, importer, resolveDir, kind }) {
  const { file, query } = splitId(id);
  if (!query || !isOwnId(id)) return undefined;
  const found = await build.resolve(file, { importer, resolveDir, kind });
  if (found.errors.length) return { errors: found.errors };
  if (found.external) return undefined;
  const escaped = query.replace(/[./\\]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  return { path: found.path + escaped };
}

/** @type {(diagnostics: Diagnostic[]) => PartialMessage[]} */
function messagesOf(diagnostics) {
  if (diagnostics.length === 0) return [];
  const { message, loc, sourceLine } = bundlerMessage(diagnostics);
  return [{ text: message, location: loc && { ...loc, lineText: sourceLine } }];
}

/** @type {(id: string, defaults?: Options) => Promise<OnLoadResult | undefined>} */
async function load(id, defaults) {
  if (!isOwnId(id)) return undefined;
  const { options, result } = await compileImport(id, defaults);
  const { present, missing } = watchedFiles(result);
  const watchFiles = [...present, ...missing];
  const messages = messagesOf(result.diagnostics);
  if (!result.ok) return { errors: messages, watchFiles };
  const resolveDir = path.dirname(options.file);
  return { contents: moduleText(result, options), resolveDir, warnings: messages, watchFiles };
}

/** @type {(options?: Options) => Plugin} */
export default function warpc(options) {
  return {
    name: 'warpc',
    setup(build) {
      build.onResolve({ filter: ownIds }, (request) => resolveWithQuery(build, request));
      build.onLoad({ filter: ownIds }, (file) => load(file.path + file.suffix, options));
    },
  };
}
