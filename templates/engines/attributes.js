// Errors for vertex data that an engine would feed to the warp wrongly, or not draw at all.

import { isInteger, warpAttributes, warpError } from './warp.js';

/** @import { WarpVariable } from './warp.js' */

/**
 * The attributes that take integers from the geometry. The engine's own are always floats.
 * @param {Record<string, string>} engineAttributes
 */
export function integerAttributes(engineAttributes) {
  return warpAttributes.filter(
    ({ name, type }) => isInteger(type) && !Object.hasOwn(engineAttributes, name),
  );
}

/**
 * @param {WarpVariable} attribute
 * @param {'i' | 'u' | 'float' | undefined} given How the engine hands the geometry's data to WebGL.
 */
export function checkIntegers({ name, type }, given) {
  if (given === type[0]) return;
  const needed = type.startsWith('u') ? 'a Uint32Array' : 'an Int32Array';
  const fault = given ? 'has other data for it' : 'lacks it';
  throw warpError(
    `the attribute "${name}" has type ${type}, but the geometry ${fault}: give it ${needed}`,
  );
}

export const matrixAttributes = warpAttributes.filter(({ type }) => type.startsWith('mat'));

/**
 * @param {WarpVariable} attribute
 * @param {string} engine
 * @returns {never}
 */
export function refuseMatrix({ name, type }, engine) {
  throw warpError(
    `${engine} cannot feed the ${type} attribute "${name}": declare one vector for each column`,
  );
}
