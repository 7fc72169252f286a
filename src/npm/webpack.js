// The plug-in for webpack: a rule for the loader, which wins over the project's own rules.
import { fileURLToPath } from 'node:url';
import { asItIs, namedTarget, shaderFiles, warpFiles } from './query.js';

/** @import { RuleSetRule, WebpackPluginInstance } from 'webpack' */
/** @import { Options } from './core.js' */

/** @type {(options: Options) => RuleSetRule} */
const ruleFor = (options) => ({
  resourceQuery: { not: asItIs },
  dependency: { not: 'url' },
  oneOf: [{ test: warpFiles }, { test: shaderFiles, resourceQuery: namedTarget }].map((files) => ({
    ...files,
    // The last rule to give a type decides it, and a post-loader pitches before the others.
    type: 'javascript/auto',
    enforce: 'post',
    loader: fileURLToPath(new URL('./loader.js', import.meta.url)),
    options,
  })),
});

/** @type {(options?: Options) => WebpackPluginInstance} */
export default function warpc(options = {}) {
  return {
    apply(compiler) {
      compiler.hooks.afterPlugins.tap('warpc', () => {
        compiler.options.module.rules.push(ruleFor(options));
      });
    },
  };
}

// What require() gives, for a configuration that is CommonJS.
export { warpc as 'module.exports' };
