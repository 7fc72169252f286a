// What the engines that keep a scene share: the clock, and a check.

/** @import { BuiltInInputs } from './uniforms.js' */
/** @import { Warp } from './warp.js' */

/** @type {number | undefined} */
let frameStart;

/** The clock stands still until the running script ends, so a mesh and its shadow agree. */
function frameMillis() {
  if (frameStart === undefined) queueMicrotask(() => (frameStart = undefined));
  return (frameStart ??= performance.now());
}

/** @type {(warp: Warp, view: object) => BuiltInInputs} */
export function sceneInputs(warp, view) {
  return { time: () => [frameMillis() / 1000], millis: () => [frameMillis()], ...warp.parts.view?.(warp, view) };
}

/**
 * Throws unless the first argument of the module's function holds the engine's classes.
 * @param {Warp} warp
 * @param {any} engine
 * @param {string} usual What the engine's namespace is usually called.
 * @param {string[]} classes
 */
export function checkEngine(warp, engine, usual, classes) {
  if (classes.every((name) => typeof engine?.[name] === 'function')) return;
  throw warp.error(`the first argument must be ${usual}, or { ${classes.join(', ')} }`);
}
