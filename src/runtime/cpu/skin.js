// Skinning on the CPU, and what it does to a vertex's slopes.

import { warpcSkin } from 'generated';
import { isNormalEntry } from '../mesh/slopes.js';

/** @import { Warp } from '../core/warp.js' */
/** @import { PlainAttribute } from '../mesh/surface.js' */

/**
 * @typedef {object} CpuSkin
 * @property {PlainAttribute} joints
 * @property {PlainAttribute} weights Of the same size, which is at least four.
 * @property {ArrayLike<number>[]} matrices For each joint, from the mesh's space to the same.
 */

/** @type {(to: number[], skin: CpuSkin, vertex: number) => void} */
export function blendJoints(to, { joints, weights, matrices }, vertex) {
  to.fill(0);
  for (let at = weights.size * vertex; at < weights.size * (vertex + 1); at++) {
    const weight = weights.values[at];
    const matrix = matrices[joints.values[at]];
    for (let part = 0; weight && matrix && part < 16; part++) to[part] += weight * matrix[part];
  }
}

/**
 * Carries a vertex's slopes through a blend of matrices, as core/layer.glsl does.
 * @param {Warp} warp
 * @param {{position: number[], normal: number[], slopes: number[][]}} vertex After the skin. Its
 *   slopes are followed by those of the first four weights.
 * @param {ArrayLike<number>[]} matrices The blended one, and those of the first four joints.
 */
export function skinSlopes(warp, { position, normal, slopes }, matrices) {
  const numbers = slopes.flat();
  const form = warp.slopes.entries.find(isNormalEntry)?.at;
  const given = form ? numbers.slice(form, form + 4) : [0, 0, 0, 0];
  /** @type {number[][]} */
  const [along, curvature, squaring] = [[], [], []];
  warpcSkin(position, normal, numbers, given, ...matrices, ...slopes.slice(-2), along, curvature, squaring);
  numbers.splice(0, 3, ...along);
  for (const { at } of warp.slopes.entries) {
    if (at === form) numbers.splice(at, 4, ...curvature);
    else numbers[at + 1] = squaring[0] * numbers[at] + squaring[1] * numbers[at + 1];
  }
  numbers.forEach((number, at) => (slopes[at >> 2][at & 3] = number));
}
