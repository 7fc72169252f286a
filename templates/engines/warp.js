/** @import { SlopeLayout } from '../mesh/slopes.js' */

/**
 * An input or output of the warp, as `warpc --reflect` describes it.
 * @typedef {object} WarpVariable
 * @property {string} name
 * @property {string} type The GLSL type; for an array, that of one element.
 * @property {number} [length]
 * @property {'uniform' | 'attribute' | 'varying'} kind
 * @property {boolean} builtin
 * @property {unknown} [default]
 * @property {boolean} [flat]
 * @property {boolean} [precomputed] For the one uniform that the module works out from the others.
 * @property {string} [path] For a leaf of a struct, a block or an array of samplers.
 * @property {number[]} [lengths]
 */

/**
 * @typedef {object} WarpInterface
 * @property {string} name
 * @property {'model' | 'world'} space
 * @property {WarpVariable[]} parameters
 * @property {boolean} positionTakesNormal
 * @property {WarpVariable[]} [precompute] The uniforms that it is worked out from.
 * @property {SlopeLayout} [slopes]
 */

/** @type {WarpInterface} */
export const warpInterface = JSON.parse(`{{reflect|js}}`);

export const warpFunctions = `{{functions|js}}`;

/** @type {SlopeLayout} */
export const warpSlopes = warpInterface.slopes ?? { attributes: [], entries: [] };

/** The inputs that this module uploads. The model matrix is already in every engine's shader. */
export const warpUniforms = warpInterface.parameters.filter(
  ({ kind, name, builtin }) => kind === 'uniform' && !(builtin && name === 'modelMatrix'),
);

/** The vertex attributes that the warp declares for itself. */
export const warpAttributes = warpInterface.parameters.filter(
  ({ kind, name, builtin }) =>
    kind === 'attribute' && !builtin && !warpSlopes.attributes.includes(name),
);

/** @param {string} input A built-in input of the language. */
export function warpReads(input) {
  if (input === 'normal') return warpInterface.positionTakesNormal;
  return warpInterface.parameters.some(({ name, builtin }) => builtin && name === input);
}

/** @param {string} message */
export function warpError(message) {
  return new Error(`warp "${warpInterface.name}": ${message}`);
}

/** @param {string} type */
export function isSampler(type) {
  return type.includes('sampler');
}

/** @param {string} type */
export function isInteger(type) {
  return /^[iu]/.test(type);
}

/**
 * The size of a scalar, a vector or a matrix. A vector is one column.
 * @param {string} type
 */
export function sizeOfType(type) {
  const [first = 1, second = first] = type.match(/\d/g)?.map(Number) ?? [];
  return type.startsWith('mat') ? { columns: first, rows: second } : { columns: 1, rows: first };
}

/** @param {string} type */
export function componentCount(type) {
  const { columns, rows } = sizeOfType(type);
  return columns * rows;
}

/** @param {string} type */
export function isOblongMatrix(type) {
  const { columns, rows } = sizeOfType(type);
  return columns > 1 && columns !== rows;
}
