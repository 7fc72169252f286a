// A three.js object and its textures as the CPU's warp takes them. It needs no renderer.

import { CpuLack, fromHalfFloat } from '../cpu/textures.js';
import { spaceOf, threeConstants } from './data.js';
import { morphedTriples, plainAttribute, threeSource, vertexAttribute } from './mesh.js';

/** @import { Program } from '../core/stack.js' */
/** @import { Warp } from '../core/warp.js' */
/** @import { CpuImage } from '../cpu/textures.js' */
/** @import { CpuMesh } from '../cpu/vertex.js' */

/** @type {Record<number, (stored: number) => number>} By the value of three.js's type. */
const texelDecoders = {
  1009: (byte) => byte / 255,
  1010: (byte) => Math.max(byte / 127, -1),
  1015: Number,
  1016: fromHalfFloat,
};

/** @type {Record<number, number>} By the value of three.js's format. */
const texelChannels = { 1022: 3, 1023: 4, 1028: 1, 1029: 1, 1030: 2, 1031: 2, 1032: 3, 1033: 4 };

/** @type {Record<number, CpuImage['wraps'][0]>} */
const wrapNames = { 1000: 'repeat', 1001: 'clamp', 1002: 'mirror' };

/**
 * @param {any} texture
 * @returns {CpuImage | undefined}
 */
function threeImage(texture) {
  const { image, format, type, flipY, premultiplyAlpha, wrapS, wrapT, magFilter } = texture;
  const onlyOnGpu = ['RenderTarget', 'Compressed', 'Depth', 'Framebuffer', 'External', 'Storage'];
  if (onlyOnGpu.some((kind) => texture[`is${kind}Texture`])) return undefined;
  const isUploaded = image && texture.version > 0;
  const described = {
    version: `${texture.version} ${texture.source.version} ${image?.currentTime}`,
    width: isUploaded ? (image.naturalWidth ?? image.videoWidth ?? image.width) : 0,
    height: image?.naturalHeight ?? image?.videoHeight ?? image?.height,
    flipY,
    premultiplyAlpha,
    isSrgb: texture.colorSpace === 'srgb' && type === 1009,
    nearest: threeConstants.nearestFilters.includes(magFilter),
    wraps: [wrapNames[wrapS], wrapNames[wrapT]],
  };
  if (!texture.isDataTexture) return { ...described, picture: image };
  const channels = texelChannels[format];
  const decode = threeConstants.integerFormats.includes(format) ? Number : texelDecoders[type];
  if (!channels || !decode || !image.data) return undefined;
  return { ...described, data: image.data, channels, decode };
}

export const threeCpu = { image: threeImage, spaceOf };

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
 * @returns {ThreeInstance[]}
 */
export function instancesOf(object) {
  const { geometry } = object;
  const placed = (/** @type {number} */ id) => {
    const matrix = object.matrixWorld.clone();
    object.getMatrixAt(id, matrix);
    return { id, matrix };
  };
  if (object.isInstancedMesh) return Array.from({ length: object.count }, (_, id) => placed(id));
  if (object.isBatchedMesh) {
    return object._instanceInfo.flatMap((/** @type {any} */ info, /** @type {number} */ id) => {
      const part = object._geometryInfo[info.geometryIndex];
      return info.active && info.visible ? [{ ...placed(id), part }] : [];
    });
  }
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

/** @type {(object: any, name: string) => any} */
function warpAttribute(object, name) {
  const isOwn = object.isInstancedMesh && ['instanceMatrix', 'instanceColor'].includes(name);
  return (isOwn && object[name]) || object.geometry.attributes[name];
}

/** @type {(object: any) => number[][]} */
function jointMatrices({ skeleton, bindMatrix, bindMatrixInverse }) {
  return (skeleton?.bones ?? []).map((/** @type {any} */ bone, /** @type {number} */ at) => {
    const posed = bindMatrixInverse.clone().multiply(bone.matrixWorld);
    return posed.multiply(skeleton.boneInverses[at]).multiply(bindMatrix).elements;
  });
}

/** @type {(program: Program, object: any) => any[]} */
function usedAttributes(program, object) {
  const names = ['position', 'normal', 'tangent', 'skinIndex', 'skinWeight'];
  const all = [...names, ...program.meshAttributes.map(({ name }) => name)];
  return [object.geometry.index, ...all.map((name) => warpAttribute(object, name))];
}

/**
 * Differs whenever the shape of any instance may.
 * @param {Program} program
 * @param {any} object
 * @param {ThreeInstance[]} instances
 * @returns {unknown[]}
 */
export function shapeStamp(program, object, instances) {
  return [
    usedAttributes(program, object).flatMap((each) => [each, (each?.data ?? each)?.version]),
    object.morphTargetInfluences ?? [],
    object.morphTexture?.version,
    ...jointMatrices(object),
    ...(program.readsPlacement ? instances.map((each) => worldMatrixOf(object, each).elements) : []),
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
