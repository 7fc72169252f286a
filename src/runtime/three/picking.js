// Casts a ray at a warped three.js object. three.js does the casting, on a plain stand-in.

import { rangeOf, sphereAround } from '../core/boxes.js';
import { reachOf } from '../core/reach.js';
import { inputsForRay, pickOnCpu } from '../cpu/state.js';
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
import { extentOf } from './extent.js';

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
    return { position, normal, ...sphereAround(rangeOf(positions, 3)) };
  }

  /** @type {(instance: ThreeInstance) => ReturnType<typeof warpShape>} */
  return (instance) => {
    const key = `${differ && instance.id} ${instance.part?.vertexStart} ${state.program.readsPlacement && instance.matrix?.elements}`;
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
 * Those whose bounds the ray meets. Only they need be warped.
 * @type {(stack: Stack, object: any, raycaster: import('three').Raycaster) => ThreeInstance[]}
 */
function instancesNear(stack, object, { ray, params }) {
  const reach = reachOf(stack, extentOf(object), inputsForRay);
  if (!reach) return instancesOf(object);
  const [own, slack] = [reach.box, reach.slack].map(sphereAround);
  const threshold = object.isMesh ? 0 : (params[object.isPoints ? 'Points' : 'Line']?.threshold ?? 0);
  const [center, matrix] = [ray.origin.clone(), object.matrixWorld.clone()];
  const scale = object.matrixWorld.getMaxScaleOnAxis();
  /** @param {number} stretch At most that of the instance's matrix, through which `center` has gone. */
  function isNear(stretch) {
    // A matrix that shears stretches by more than its longest column.
    const radius = 1.8 * (scale * own.radius * stretch + threshold) + slack.radius;
    return !(ray.distanceSqToPoint(center.applyMatrix4(object.matrixWorld).add(slack.center)) > radius * radius);
  }
  if (!object.getMatrixAt) return center.copy(own.center) && isNear(1) ? instancesOf(object) : [];
  return instancesOf(object, (matrices, id) => {
    center.copy(own.center).applyMatrix4(matrix.fromArray(matrices, 16 * id));
    return isNear(matrix.getMaxScaleOnAxis());
  });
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
  const instances = instancesNear(stack, object, raycaster);
  if (instances.length === 0) return [];
  const stamp = shapeStamp(stack.program, object);
  const shapeOf = pickOnCpu(threeCpu, stack, object, stamp, (state) => warpedShapes(state, object));
  if (!shapeOf) return undefined;
  const plain = rayStandIn(object);
  const { geometry } = plain;
  return instances.flatMap((instance) => {
    const { position, normal, center, radius } = shapeOf(instance);
    Object.assign(geometry.attributes, { position, normal });
    geometry.boundingSphere.center.copy(center);
    // The slack is for rounding, where a ray grazes a corner.
    geometry.boundingSphere.radius = 1.001 * radius;
    geometry.drawRange = instance.part ?? object.geometry.drawRange;
    plain.matrixWorld = worldMatrixOf(object, instance);
    /** @type {import('three').Intersection[]} */
    const hits = [];
    plain.raycast(raycaster, hits);
    const id = 'id' in instance && { [instance.part ? 'batchId' : 'instanceId']: instance.id };
    return hits.map((hit) => Object.assign(hit, { object }, id));
  });
}
