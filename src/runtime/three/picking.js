// Casts a ray at a warped three.js object. three.js does the casting, on a plain stand-in.

import { pickOnCpu } from '../cpu/state.js';
import { CpuVertex, warpVertices } from '../cpu/vertex.js';
import {
  baseClass,
  geometryClasses,
  instancesDiffer,
  instancesOf,
  readThreeMesh,
  shapeStamp,
  threeCpu,
  vertexRange,
  worldMatrixOf,
} from './cpu.js';

/** @import { Stack } from '../core/stack.js' */
/** @import { CpuState } from '../cpu/state.js' */
/** @import { CpuMesh } from '../cpu/vertex.js' */
/** @import { ThreeInstance } from './cpu.js' */

/**
 * As much of an attribute as a ray reads.
 * @param {number} count
 * @param {(vertex: number, axis: number) => number} component
 */
function readOnlyAttribute(count, component) {
  /** @type {((vertex: number) => number)[]} */
  const [getX, getY, getZ] = [0, 1, 2].map((axis) => (vertex) => component(vertex, axis));
  return { count, itemSize: 3, getX, getY, getZ, getW: () => 1 };
}

/**
 * Only the corners of a triangle that is hit need their normals.
 * @param {CpuState} state
 * @param {CpuMesh} mesh
 */
function normalsOnDemand(state, mesh) {
  /** @type {CpuVertex | undefined} */
  let vertex;
  return readOnlyAttribute(mesh.positions.length / 3, (id, axis) => {
    if (vertex?.id !== id) vertex = (vertex ?? new CpuVertex(state, mesh)).load(id).warp('normal');
    return vertex.normal[axis];
  });
}

/**
 * Unlike three.js, this passes over a vertex that is not finite, as the GPU does.
 * @param {Float32Array} positions
 */
function boundsOf(positions) {
  const [low, high] = [Infinity, -Infinity].map((start) => [start, start, start]);
  for (let at = 0; at < positions.length; at++) {
    if (!Number.isFinite(positions[at])) continue;
    low[at % 3] = Math.min(low[at % 3], positions[at]);
    high[at % 3] = Math.max(high[at % 3], positions[at]);
  }
  const center = low.map((side, axis) => (side + high[axis]) / 2);
  // The slack is for rounding, where a ray grazes a corner.
  return { center, radius: 1.001 * Math.hypot(...high.map((side, axis) => side - center[axis])) };
}

/**
 * Returns what gives an instance's warped shape, which it works out only once.
 * @param {CpuState} state
 * @param {any} object
 */
function warpedShapes(state, object) {
  const meshOf = readThreeMesh(state.program, object);
  const { Attribute } = geometryClasses(object.geometry);
  const differ = instancesDiffer(state.program, object);
  const shapes = new Map();

  /** @param {ThreeInstance} instance */
  function warpShape(instance) {
    const mesh = meshOf(instance);
    const [first, end] = vertexRange(object, instance);
    const { positions } = warpVertices(state, mesh, 'position', first, end);
    // A part of a batch keeps the numbers that its vertices have in the whole.
    const ofPart = readOnlyAttribute(end, (id, axis) => positions[3 * (id - first) + axis]);
    const position = first > 0 ? ofPart : new Attribute(positions, 3);
    const normal = mesh.normals || state.program.weld ? normalsOnDemand(state, mesh) : undefined;
    return { position, normal, ...boundsOf(positions) };
  }

  /** @type {(instance: ThreeInstance) => ReturnType<typeof warpShape>} */
  return (instance) => {
    const key = `${differ && instance.id} ${instance.part?.vertexStart}`;
    if (!shapes.has(key)) shapes.set(key, warpShape(instance));
    return shapes.get(key);
  };
}

/** @type {WeakMap<object, any>} */
const rayStandIns = new WeakMap();

/**
 * A Mesh, Line or Points with no skin, morphs or instances, that is otherwise like the object.
 * @param {any} object
 */
function rayStandIn(object) {
  if (!rayStandIns.has(object)) {
    const geometry = new (geometryClasses(object.geometry).Geometry)();
    geometry.computeBoundingSphere();
    rayStandIns.set(object, new (baseClass(object, 'updateMorphTargets'))(geometry, null));
  }
  const { material, isLineSegments, isLineLoop, geometry } = object;
  const plain = Object.assign(rayStandIns.get(object), { material, isLineSegments, isLineLoop });
  const { index, groups, attributes } = geometry;
  Object.assign(plain.geometry, { index, groups, attributes: { ...attributes } });
  return plain;
}

/**
 * The hits on the warped object, or nothing if the CPU cannot run the warp.
 * @param {Stack} stack
 * @param {any} object
 * @param {import('three').Raycaster} raycaster
 * @returns {import('three').Intersection[] | undefined}
 */
export function castWarpedRay(stack, object, raycaster) {
  // A class with rays of its own, such as troika's Text, has a shape that its geometry does not show.
  const isKnown = object.isInstancedMesh || object.isBatchedMesh || object.isSkinnedMesh;
  if (!isKnown && Object.getPrototypeOf(object).raycast !== rayStandIn(object).raycast) return undefined;
  const instances = instancesOf(object);
  const stamp = shapeStamp(stack.program, object, instances);
  const shapeOf = pickOnCpu(threeCpu, stack, object, stamp, (state) => warpedShapes(state, object));
  if (!shapeOf) return undefined;
  const plain = rayStandIn(object);
  const { geometry } = plain;
  return instances.flatMap((instance) => {
    const { position, normal, center, radius } = shapeOf(instance);
    Object.assign(geometry.attributes, { position, normal });
    geometry.boundingSphere.center.fromArray(center);
    geometry.boundingSphere.radius = radius;
    geometry.drawRange = instance.part ?? object.geometry.drawRange;
    plain.matrixWorld = worldMatrixOf(object, instance);
    /** @type {import('three').Intersection[]} */
    const hits = [];
    plain.raycast(raycaster, hits);
    const id = 'id' in instance && { [instance.part ? 'batchId' : 'instanceId']: instance.id };
    return hits.map((hit) => Object.assign(hit, { object }, id));
  });
}
