// The part that carries slopes along on the CPU, as core/slopes.glsl does on the GPU.

import { warpcSkin } from 'generated';
import { identityMatrix } from '../core/types.js';
import { isNormalEntry } from '../mesh/slopes.js';
import { across3, addScaled3, dot3 } from './vectors.js';

/** @import { Warp } from '../core/warp.js' */
/** @import { CpuSkin } from './skin.js' */
/** @import { CpuVertex } from './vertex.js' */

/**
 * Carries a vertex's slopes through a blend of matrices.
 * @param {Warp} warp
 * @param {CpuVertex} vertex After the blend.
 * @param {number[][]} slopes Followed by those of the first four weights.
 * @param {ArrayLike<number>[]} matrices The blended one, and those of the first four joints.
 */
function carry(warp, { position, normal }, slopes, matrices) {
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

/** @type {(warp: Warp, vertex: CpuVertex, slopes: number[][], skin: CpuSkin, blend: number[]) => void} */
function followSkin(warp, vertex, slopes, { joints, matrices }, blend) {
  const first = joints.size * vertex.id;
  carry(warp, vertex, slopes, [blend, ...[0, 1, 2, 3].map((at) => matrices[joints.values[first + at]] ?? blend)]);
}

/**
 * Takes the slopes through all that has been done to the surface since they were read.
 * @type {(warp: Warp, vertex: CpuVertex, slopes: number[][]) => void}
 */
function followSteps(warp, vertex, slopes) {
  const { steps, normal, rest } = vertex;
  const map = [...identityMatrix];
  for (let at = 0; at < 9; at++) {
    const [row, column] = [at % 3, Math.floor(at / 3)];
    const along = steps[0][row] * rest[0][column] + steps[1][row] * rest[1][column];
    map[4 * column + row] = along + normal[row] * rest[2][column];
  }
  for (const gains of slopes.slice(-2)) gains.fill(0);
  carry(warp, vertex, slopes, Array(5).fill(map));
}

/**
 * Where nothing was fitted, any tangent will do. A short one leaves height maps their texel.
 * @type {(vertex: CpuVertex, slopes: number[][]) => void}
 */
function ensureTangent({ normal }, [along]) {
  if (dot3(along, along) === 0) addScaled3(along, across3([], normal), 1e-6);
}

export const skinOnCpu = { followSkin, followSteps, ensureTangent };
