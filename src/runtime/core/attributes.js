// Errors for vertex data that an engine would feed to the warp wrongly, or not draw at all.

/** @import { Warp, WarpVariable } from './warp.js' */

/**
 * @param {Warp} warp
 * @param {(name: string) => 'i' | 'u' | 'float' | undefined} formatOf How the engine hands the
 *   geometry's data to WebGL, if it has any.
 */
export function checkIntegers(warp, formatOf) {
  for (const { name, type } of warp.attributes) {
    if (!warp.integers?.includes(name)) continue;
    const given = formatOf(name);
    if (given === type[0]) continue;
    const needed = type.startsWith('u') ? 'a Uint32Array' : 'an Int32Array';
    const fault = given ? 'has other data for it' : 'lacks it';
    throw warp.error(
      `the attribute "${name}" has type ${type}, but the geometry ${fault}: give it ${needed}`,
    );
  }
}

/**
 * @param {Warp} warp
 * @param {string} engine
 * @param {(matrix: WarpVariable) => unknown} isRefused
 */
export function checkMatrices(warp, engine, isRefused) {
  const matrix = warp.attributes.find((each) => each.type.startsWith('mat') && isRefused(each));
  if (!matrix) return;
  throw warp.error(
    `${engine} cannot feed the ${matrix.type} attribute "${matrix.name}": ` +
      'declare one vector for each column',
  );
}
