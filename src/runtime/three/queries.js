// The part that runs warps on the CPU, for three.js under any renderer: rays, `point` and `bake`.

import { warpOnePoint } from '../cpu/point.js';
import { runOnCpu } from '../cpu/state.js';
import { bakeGeometry } from './bake.js';
import { instancesOf, readThreeMesh, threeCpu } from './cpu.js';
import { castWarpedRay } from './picking.js';

/** @import { Stack } from '../core/stack.js' */
/** @import { PointInputs } from '../cpu/point.js' */

/**
 * Brings the matrices of a mesh and of its bones up to date, as the next draw will.
 * @param {Stack} stack
 * @param {any} mesh
 */
function poseMesh({ program }, mesh) {
  if (!mesh?.isObject3D || !mesh.geometry) throw program.error('expected a mesh, points or a line');
  for (const each of [mesh, ...(mesh.skeleton?.bones ?? [])]) each.updateWorldMatrix(true, false);
  if (mesh.skeleton) mesh.updateMatrixWorld();
}

/**
 * @template Vector
 * @param {Stack} stack
 * @param {import('three').Object3D | undefined} mesh
 * @param {Vector} position
 * @param {PointInputs} inputs
 * @param {() => number[] | undefined} space From the mesh's space to the one that is meant.
 */
function point(stack, mesh, position, inputs, space) {
  if (!mesh) return runOnCpu(threeCpu, stack, mesh, (state) => warpOnePoint(state, undefined, position, inputs));
  poseMesh(stack, mesh);
  const id = inputs.gl_InstanceID;
  const instance = instancesOf(mesh).find((each) => id === undefined || (each.id ?? id) === id);
  if (!instance) throw stack.program.error(`the mesh has no instance ${id ?? 'to go by'}`);
  return runOnCpu(threeCpu, stack, mesh, (state) => {
    return warpOnePoint(state, readThreeMesh(stack.program, mesh)(instance), position, inputs, space());
  });
}

/**
 * @param {Stack} stack
 * @param {import('three').Object3D} mesh
 */
function bake(stack, mesh) {
  poseMesh(stack, mesh);
  return runOnCpu(threeCpu, stack, mesh, (state) => bakeGeometry(state, mesh));
}

export const queries = { point, bake, castRay: castWarpedRay };

/** @typedef {typeof queries} ThreeQueries */
