// The part that runs a warp on the CPU, for three.js under any renderer: rays, `point` and `bake`.

import { warpOnePoint } from '../cpu/point.js';
import { createCpuWarp } from '../cpu/state.js';
import { bakeGeometry } from './bake.js';
import { instancesOf, readThreeMesh, threeImage } from './cpu.js';
import { castWarpedRay } from './picking.js';

/** @import { AppliedWarp, BuiltInInputs } from '../core/uniforms.js' */
/** @import { Warp } from '../core/warp.js' */
/** @import { PointInputs } from '../cpu/point.js' */

/**
 * Brings the matrices of a mesh and of its bones up to date, as the next draw will.
 * @param {Warp} warp
 * @param {any} mesh
 */
function poseMesh(warp, mesh) {
  if (!mesh?.isObject3D || !mesh.geometry) throw warp.error('expected a mesh, points or a line');
  for (const each of [mesh, ...(mesh.skeleton?.bones ?? [])]) each.updateWorldMatrix(true, false);
  if (mesh.skeleton) mesh.updateMatrixWorld();
}

/**
 * @param {AppliedWarp} applied
 * @param {BuiltInInputs} builtIns
 */
export function queries(applied, builtIns) {
  const { warp } = applied;
  const cpu = createCpuWarp(applied, builtIns, threeImage);

  /**
   * @template Vector
   * @param {import('three').Object3D | undefined} mesh
   * @param {Vector} position
   * @param {PointInputs} inputs
   */
  function point(mesh, position, inputs) {
    if (!mesh) return cpu.run((state) => warpOnePoint(state, undefined, position, inputs));
    poseMesh(warp, mesh);
    const id = inputs.gl_InstanceID;
    const instance = instancesOf(mesh).find((each) => id === undefined || (each.id ?? id) === id);
    if (!instance) throw warp.error(`the mesh has no instance ${id ?? 'to go by'}`);
    return cpu.run((state) => warpOnePoint(state, readThreeMesh(warp, mesh)(instance), position, inputs));
  }

  /** @param {import('three').Object3D} mesh */
  function bake(mesh) {
    poseMesh(warp, mesh);
    return cpu.run((state) => bakeGeometry(state, mesh));
  }

  /** @type {(mesh: object, raycaster: import('three').Raycaster) => import('three').Intersection[] | undefined} */
  const castRay = (mesh, raycaster) => castWarpedRay(cpu, mesh, raycaster);

  return { cpu, point, bake, castRay };
}

/** @typedef {ReturnType<typeof queries>} ThreeQueries */
