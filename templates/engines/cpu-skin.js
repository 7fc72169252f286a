// Skinning on the CPU, and what it does to a vertex's slopes. mesh-glsl.js has the same in GLSL.

import { isNormalEntry } from '../mesh/slopes.js';
import {
  addScaled3,
  copy3,
  cross3,
  dot3,
  identityMatrix,
  invertLinear,
  transform3,
  unit3,
} from './cpu-vectors.js';
import { warpSlopes } from './warp.js';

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

// {{#if slopes}}
/**
 * Where the weights change, the skin stretches and bends by more than its matrix says.
 * @param {number[]} slopes In their layout, followed by those of the first four weights.
 * @param {{position: number[], normal: number[]}} skinned
 * @param {number[]} blend
 * @param {ArrayLike<number>[]} joints The matrices of the first four.
 */
export function skinSlopes(slopes, { position, normal }, blend, joints) {
  const back = invertLinear([...identityMatrix], blend);
  if (!back) return;
  const rest = transform3(addScaled3([...position], blend.slice(12), -1), back, 0);
  const restNormal = unit3(transform3([...normal], back, 0));
  const blended = transform3([...restNormal], blend, 0);
  const step = copy3([], slopes);
  const spacing = Math.hypot(...step);
  const moves = [step, cross3([], restNormal, step)].map((each) => transform3(each, blend, 0));
  const form = warpSlopes.entries.find(isNormalEntry)?.at;
  const turns = [0, 2].map((column) => {
    const [a, b] = form ? slopes.slice(form + column) : [0, 0];
    return addScaled3(addScaled3([0, 0, 0], moves[0], a / spacing), moves[1], b / spacing);
  });
  joints.forEach((joint, index) => {
    const move = addScaled3(transform3([...rest], joint, 1), position, -1);
    const turn = addScaled3(transform3([...restNormal], joint, 0), blended, -1);
    for (const along of [0, 1]) {
      const gain = slopes[4 * warpSlopes.attributes.length + 2 * index + along];
      addScaled3(moves[along], move, gain);
      addScaled3(turns[along], turn, gain);
    }
  });
  for (const move of moves) addScaled3(move, normal, -dot3(normal, move));

  // The second step has become `shear` of the new T and `stretch` of the new B.
  const axes = [unit3([...moves[0]])];
  axes.push(cross3([], normal, axes[0]));
  const [shear, stretch] = axes.map((axis) => dot3(moves[1], axis) / Math.hypot(...moves[0]));
  copy3(slopes, moves[0]);
  if (!(Math.abs(stretch) >= 1e-6)) return;
  /** @type {(at: number, gap: number) => void} */
  const square = (at, gap) => {
    slopes[at + gap] = (slopes[at + gap] - shear * slopes[at]) / stretch;
  };
  for (const { at } of warpSlopes.entries) if (at !== form) square(at, 1);
  if (!form) return;
  const changes = turns.flatMap((turn) => axes.map((axis) => dot3(turn, axis)));
  slopes.splice(form, 4, ...changes.map((change) => change / Math.hypot(...blended)));
  square(form, 2);
  square(form + 1, 2);
}
// {{/if}}
