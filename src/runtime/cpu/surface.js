// Where the warped surface is above a place on the ground. A wave moves its points sideways too, so
// this looks for the point of the mesh that ends up there, by Newton's method.

import { transformBox } from '../core/boxes.js';
import { createFinder } from './nearest.js';
import { loadBetween, outputsOf } from './point.js';
import { addScaled3, copy3, invertMatrix, set3, transform3, transformBack3, unit3 } from './vectors.js';
import { CpuVertex } from './vertex.js';

/** @import { CpuState } from './state.js' */
/** @import { CpuMesh } from './vertex.js' */

const MOST_STEPS = 60;

/**
 * In world space. Null if no point of the mesh was found to end up at that x and z.
 * @template Vector
 * @param {CpuState} state
 * @param {CpuMesh} mesh
 * @param {number} x
 * @param {number} z
 * @param {(numbers: number[]) => Vector} vectorOf
 */
export function findSurface(state, mesh, x, z, vectorOf) {
  const { program } = state;
  if (![x, z].every(Number.isFinite)) throw program.error('surface() needs two finite numbers');
  const { modelMatrix } = mesh;
  const back = invertMatrix(modelMatrix) ?? [];
  if (!back.length || !mesh.positions.length) return null;
  const vertex = new CpuVertex(state, mesh);
  const finder = createFinder(vertex, mesh);
  const box = transformBox(finder.box, modelMatrix, 1);
  const tolerance = 1e-6 * (box[3] - box[0] + box[5] - box[2] + Math.abs(x) + Math.abs(z));

  /**
   * Warps the nearest point of the mesh, and gives the step from there that would close the gap.
   * @param {number[]} near
   */
  function tryFrom(near) {
    const { corners, place, facing } = finder.find(near);
    loadBetween(program, vertex, corners);
    copy3(vertex.position, place);
    unit3(mesh.normals || program.weld ? vertex.normal : copy3(vertex.normal, facing));
    const { position, steps, rest } = vertex.warp('normal', true);
    transform3(position, modelMatrix, 1);
    const [u, v] = steps.map((step) => transform3(step, modelMatrix, 0));
    const [dx, dz] = [x - position[0], z - position[2]];
    const area = u[0] * v[2] - u[2] * v[0];
    const step = addScaled3([0, 0, 0], rest[0], (dx * v[2] - dz * v[0]) / area);
    addScaled3(step, rest[1], (dz * u[0] - dx * u[2]) / area);
    return { place, step, gap: Math.hypot(dx, dz), plainStep: transform3([dx, 0, dz], back, 0) };
  }

  let best = tryFrom(transform3([x, box[4], z], back, 1));
  for (let count = 0, share = 1; count < MOST_STEPS && !(best.gap <= tolerance); count++) {
    // Where the surface folds, no share of Newton's step helps. A plain one gets out of the fold.
    const isStuck = share < 0.05 || !best.step.every(Number.isFinite);
    const next = tryFrom(addScaled3([...best.place], isStuck ? best.plainStep : best.step, isStuck ? 1 : share));
    const isTaken = isStuck || next.gap < best.gap;
    share = isTaken ? 1 : share / 2;
    if (isTaken) best = next;
  }
  if (!(best.gap <= tolerance)) return null;
  set3(vertex.position, x, vertex.position[1], z);
  unit3(transformBack3(vertex.normal, back));
  return outputsOf(vertex, vectorOf);
}
