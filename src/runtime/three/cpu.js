// A three.js object as the CPU's warp takes it. It needs no renderer.

import { CpuLack } from '../cpu/textures.js';
import { spaceOf } from './data.js';
import { instanceMatrices, jointMatrices, warpAttribute } from './extent.js';
import { morphedTriples, plainAttribute, threeSource, vertexAttribute } from './mesh.js';

/** @import { Program } from '../core/stack.js' */
/** @import { Warp } from '../core/warp.js' */
/** @import { CpuMesh } from '../cpu/vertex.js' */

export const threeCpu = { spaceOf };

/**
 * The class in which a method starts. The module is not handed three.js's classes.
 * @param {object} instance
 * @param {string} method
 * @returns {any}
 */
export function baseClass(instance, method) {
  let base = instance;
  while (method in Object.getPrototypeOf(base)) base = Object.getPrototypeOf(base);
  return base.constructor;
}

/** @param {any} geometry */
export function geometryClasses(geometry) {
  const Geometry = baseClass(geometry, 'setAttribute');
  return { Geometry, Attribute: baseClass(new Geometry().setIndex([]).index, 'copyArray') };
}

/**
 * One copy of an object's shape.
 * @typedef {object} ThreeInstance
 * @property {number} [id] Unless the object has no instances.
 * @property {import('three').Matrix4} [matrix]
 * @property {{vertexStart: number, vertexCount: number, start: number, count: number}} [part]
 *   Where the shape is in a BatchedMesh's geometry.
 */

/**
 * @param {any} object
 * @param {(matrices: Float32Array, id: number) => boolean} isWanted For those that have a matrix.
 * @returns {ThreeInstance[]}
 */
export function instancesOf(object, isWanted = () => true) {
  const { geometry } = object;
  const [, matrices, count = 0] = instanceMatrices(object) ?? [];
  const placed = [];
  for (let id = 0; matrices && id < count; id++) {
    const info = object._instanceInfo?.[id];
    if ((info && !(info.active && info.visible)) || !isWanted(matrices, id)) continue;
    const matrix = object.matrixWorld.clone().fromArray(matrices, 16 * id);
    placed.push({ id, matrix, part: info && object._geometryInfo[info.geometryIndex] });
  }
  if (matrices) return placed;
  if (!geometry.isInstancedBufferGeometry) return [{}];
  const limits = Object.values(geometry.attributes).map(
    (each) => each.count * (each.data ?? each).meshPerAttribute || Infinity,
  );
  const length = Math.min(geometry.instanceCount, ...limits);
  return Array.from({ length: length === Infinity ? 0 : length }, (_, id) => ({ id }));
}

/** @type {(object: any, instance: ThreeInstance) => import('three').Matrix4} */
export function worldMatrixOf({ matrixWorld }, { matrix }) {
  return matrix ? matrixWorld.clone().multiply(matrix) : matrixWorld;
}

/** @type {(program: Program, object: any) => any[]} */
function usedAttributes(program, object) {
  const names = ['position', 'normal', 'tangent', 'skinIndex', 'skinWeight'];
  const all = [...names, ...program.meshAttributes.map(({ name }) => name)];
  return [object.geometry.index, ...all.map((name) => warpAttribute(object, name))];
}

/**
 * Differs whenever the shape of any instance may, but for where that one is.
 * @param {Program} program
 * @param {any} object
 * @returns {unknown[]}
 */
export function shapeStamp(program, object) {
  return [
    usedAttributes(program, object).flatMap((each) => [each, (each?.data ?? each)?.version]),
    object.morphTargetInfluences ?? [],
    object.morphTexture?.version,
    ...jointMatrices(object),
    program.readsPlacement && object.matrixWorld.elements,
  ].flat();
}

/**
 * Whether two instances of one geometry may be warped to different shapes.
 * @param {Program} program
 * @param {any} object
 */
export function instancesDiffer(program, object) {
  const hasOwnData = usedAttributes(program, object).some((each) => (each?.data ?? each)?.meshPerAttribute);
  return program.readsPlacement || program.reads('gl_InstanceID') || hasOwnData || Boolean(object.morphTexture);
}

/** @type {(geometry: any, part: {start: number, count: number}) => ArrayLike<number>} */
function partIndices({ index }, { start, count }) {
  if (index) return index.array.subarray(start, start + count);
  return new Uint32Array(count).map((_, at) => start + at);
}

/**
 * Reads an object's data once, and returns what gives each instance.
 * @param {Program} program
 * @param {any} object
 * @returns {(instance: ThreeInstance) => CpuMesh}
 */
export function readThreeMesh(program, object) {
  const { geometry, morphTexture } = object;
  if (usedAttributes(program, object).some((each) => each && !each.array)) {
    throw new CpuLack("a geometry's data is only on the GPU");
  }
  const [tangents, joints, weights] = ['tangent', 'skinIndex', 'skinWeight'].map((name) => {
    const attribute = vertexAttribute(geometry, name);
    return attribute && plainAttribute(attribute);
  });
  const morphed = (/** @type {number[]} */ influences) => ({
    positions: morphedTriples(geometry, 'position', influences) ?? [],
    normals: morphedTriples(geometry, 'normal', influences),
  });
  const shared = {
    ...morphed(object.morphTargetInfluences ?? []),
    tangents,
    indices: geometry.index?.array,
    skin: object.skeleton && joints && { joints, weights, matrices: jointMatrices(object) },
    sourceFor: (/** @type {Warp} */ warp) => threeSource(warp, object, geometry),
  };
  const present = program.meshAttributes.flatMap(({ name }) => {
    const attribute = warpAttribute(object, name);
    const step = (attribute?.data ?? attribute)?.meshPerAttribute;
    return attribute ? [{ name, step, ...plainAttribute(attribute) }] : [];
  });

  return (instance) => {
    const { id = 0, part } = instance;
    const attributes = present.map(({ name, step, values, size }) => {
      if (!step) return [name, { values, size }];
      const from = size * Math.floor(id / step);
      return [name, { values: Array.from({ length: size }, (_, at) => values[from + at]), size }];
    });
    const own = { morphTargetInfluences: geometry.morphAttributes.position?.map(() => 0) ?? [] };
    if (morphTexture) object.getMorphAt(id, own);
    return {
      ...shared,
      ...(morphTexture && morphed(own.morphTargetInfluences)),
      ...(part && { indices: partIndices(geometry, part) }),
      attributes: Object.fromEntries(attributes),
      modelMatrix: worldMatrixOf(object, instance).elements,
      instanceID: id,
    };
  };
}

/** @type {(object: any, instance: ThreeInstance) => [number, number]} The first, and the end. */
export function vertexRange({ geometry }, { part }) {
  if (!part) return [0, geometry.attributes.position?.count ?? 0];
  return [part.vertexStart, part.vertexStart + part.vertexCount];
}
