// Skinning on the CPU.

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
