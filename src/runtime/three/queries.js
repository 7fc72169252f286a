// The part that runs warps on the CPU, for three.js under any renderer: rays, `point` and `bake`.

import { warpOnePoint } from '../cpu/point.js';
import { runOnCpu } from '../cpu/state.js';
import { findSurface } from '../cpu/surface.js';
import { bakeGeometry } from './bake.js';
import { instancesOf, readThreeMesh, threeCpu } from './cpu.js';
import { castWarpedRay } from './picking.js';

/** @import { Stack } from '../core/stack.js' */
/** @import { PointInputs, SurfacePoint } from '../cpu/point.js' */
/** @import { ThreeInstance } from './cpu.js' */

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

/** @type {(stack: Stack, mesh: any, inputs: PointInputs) => ThreeInstance} */
function poseInstance(stack, mesh, { gl_InstanceID: id }) {
  poseMesh(stack, mesh);
  const isAsked = (/** @type {number | undefined} */ own) => id === undefined || (own ?? id) === id;
  const instance = instancesOf(mesh, (_, own) => isAsked(own)).find((each) => isAsked(each.id));
  if (!instance) throw stack.program.error(`the mesh has no instance ${id ?? 'to go by'}`);
  return instance;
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
  const instance = poseInstance(stack, mesh, inputs);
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

/** @type {(stack: Stack, mesh: any, x: number, z: number, inputs: PointInputs) => SurfacePoint<any> | null} */
function surface(stack, mesh, x, z, inputs) {
  const instance = poseInstance(stack, mesh, inputs);
  return runOnCpu(threeCpu, stack, mesh, (state) => {
    return findSurface(state, readThreeMesh(stack.program, mesh)(instance), x, z, (numbers) => mesh.position.clone().fromArray(numbers));
  });
}

export const queries = { point, surface, bake, castRay: castWarpedRay };

/** @typedef {typeof queries} ThreeQueries */
