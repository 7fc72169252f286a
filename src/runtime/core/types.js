// What the name of a GLSL type says.

/** @import { WarpVariable } from './warp.js' */

export const identityMatrix = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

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

/** @param {WarpVariable} variable */
export function blankValue({ type, length = 1 }) {
  const { rows } = sizeOfType(type);
  return Array.from({ length: length * componentCount(type) }, (_, at) => Number(at % rows === 3));
}

/**
 * A uniform's value as the warp's JavaScript takes it.
 * @param {WarpVariable} uniform
 * @param {number | number[]} value
 */
export function cpuNumbers({ type, length }, value) {
  /** @type {(number: number) => number | boolean} */
  let convert = Math.fround;
  if (isInteger(type)) convert = Number;
  if (type.startsWith('b')) convert = Boolean;
  if (typeof value !== 'number') return value.map(convert);
  return length ? [convert(value)] : convert(value);
}
