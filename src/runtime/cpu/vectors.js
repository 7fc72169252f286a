// Vectors of three numbers and matrices of sixteen, column by column.

import { identityMatrix } from '../core/types.js';

/** @typedef {ArrayLike<number>} Numbers */

/** @type {(a: Numbers, b: Numbers) => number} */
export const dot3 = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** @type {(to: number[], x: number, y: number, z: number) => number[]} */
export function set3(to, x, y, z) {
  to[0] = x;
  to[1] = y;
  to[2] = z;
  return to;
}

/** @type {(to: number[], from: Numbers, at?: number) => number[]} */
export const copy3 = (to, from, at = 0) => set3(to, from[at], from[at + 1], from[at + 2]);

/** @type {(to: number[], a: Numbers, b: Numbers) => number[]} */
export const cross3 = (to, a, b) =>
  set3(to, a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]);

/** @type {(to: number[], up: Numbers) => number[]} Some direction at right angles to a unit one. */
export const across3 = (to, up) => cross3(to, Math.abs(up[1]) < 0.9 ? [0, 1, 0] : [1, 0, 0], up);

/** @type {(to: number[], a: Numbers, factor: number) => number[]} */
export const addScaled3 = (to, a, factor) =>
  set3(to, to[0] + factor * a[0], to[1] + factor * a[1], to[2] + factor * a[2]);

/**
 * What has no direction becomes +z, as it does in the shaders.
 * @type {(v: number[]) => number[]}
 */
export function unit3(v) {
  const size = Math.sqrt(dot3(v, v));
  return size > 0 ? set3(v, v[0] / size, v[1] / size, v[2] / size) : set3(v, 0, 0, 1);
}

/**
 * Takes a point through a matrix, or a direction if `w` is zero.
 * @type {(v: number[], m: Numbers, w: number) => number[]}
 */
export function transform3(v, m, w) {
  return set3(
    v,
    m[0] * v[0] + m[4] * v[1] + m[8] * v[2] + m[12] * w,
    m[1] * v[0] + m[5] * v[1] + m[9] * v[2] + m[13] * w,
    m[2] * v[0] + m[6] * v[1] + m[10] * v[2] + m[14] * w,
  );
}

/**
 * Takes a direction through a matrix's transpose: a normal, through that of the inverse.
 * @type {(v: number[], m: Numbers) => number[]}
 */
export function transformBack3(v, m) {
  return set3(
    v,
    m[0] * v[0] + m[1] * v[1] + m[2] * v[2],
    m[4] * v[0] + m[5] * v[1] + m[6] * v[2],
    m[8] * v[0] + m[9] * v[1] + m[10] * v[2],
  );
}

/** @type {(to: number[], a: Numbers, b: Numbers) => number[]} `to` may be `b`. Both are affine. */
export function multiplyMatrices(to, a, b) {
  for (let at = 0; at < 16; at += 4) {
    const [x, y, z, w] = [b[at], b[at + 1], b[at + 2], at === 12 ? 1 : 0];
    for (let row = 0; row < 3; row++) to[at + row] = a[row] * x + a[row + 4] * y + a[row + 8] * z + a[row + 12] * w;
    to[at + 3] = w;
  }
  return to;
}

/**
 * Gives nothing for a matrix that flattens space.
 * @type {(m: Numbers) => number[] | undefined}
 */
export function invertMatrix(m) {
  const to = [...identityMatrix];
  for (let at = 0; at < 9; at++) {
    const [row, column] = [at % 3, Math.floor(at / 3)];
    const [a, b] = [4 * ((row + 1) % 3), 4 * ((row + 2) % 3)];
    const [i, j] = [(column + 1) % 3, (column + 2) % 3];
    to[4 * column + row] = m[a + i] * m[b + j] - m[a + j] * m[b + i];
  }
  const determinant = m[0] * to[0] + m[1] * to[4] + m[2] * to[8];
  if (!determinant) return undefined;
  for (let at = 0; at < 12; at++) to[at] /= determinant;
  to.splice(12, 3, ...transform3([-m[12], -m[13], -m[14]], to, 0));
  return to;
}
