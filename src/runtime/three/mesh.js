// Reads a three.js geometry as plain arrays, for its slopes and for the CPU's warp.

import { applyMorphs, asTriples } from '../mesh/morphs.js';
import { followsSkin, freeMeshTextures, skinWeights, slopedAttributes } from '../mesh/texture.js';

/** @import { Warp } from '../core/warp.js' */
/** @import { PlainAttribute, PlainMesh } from '../mesh/surface.js' */
/** @import { MeshSource } from '../mesh/texture.js' */

/**
 * An attribute with a value for each vertex. One for each instance is constant on the surface.
 * @param {any} geometry
 * @param {string} name
 */
export function vertexAttribute({ attributes }, name) {
  const attribute = attributes[name];
  return (attribute?.data ?? attribute)?.meshPerAttribute ? undefined : attribute;
}

/**
 * @param {any} attribute
 * @returns {PlainAttribute}
 */
export function plainAttribute(attribute) {
  const { array, count, itemSize: size, isInterleavedBufferAttribute } = attribute;
  // Floats would not hold every integer.
  const Typed = [Int32Array, Uint32Array].find((each) => array instanceof each) ?? Float32Array;
  if (array instanceof Typed && !isInterleavedBufferAttribute) return { values: array, size };
  const values = new Typed(count * size);
  // These know of interleaved, normalised and half floats.
  ['getX', 'getY', 'getZ', 'getW'].slice(0, size).forEach((get, component) => {
    for (let at = 0; at < count; at++) values[size * at + component] = attribute[get](at);
  });
  return { values, size };
}

/**
 * @param {any} geometry
 * @param {'position' | 'normal'} name
 * @param {number[]} influences
 */
export function morphedTriples(geometry, name, influences) {
  const base = vertexAttribute(geometry, name);
  if (!base) return undefined;
  const morphs = influences.flatMap((influence, index) => {
    const target = influence !== 0 && geometry.morphAttributes[name]?.[index];
    return target?.array ? [{ target: plainAttribute(target), influence }] : [];
  });
  return asTriples(applyMorphs(plainAttribute(base), morphs, geometry.morphTargetsRelative));
}

/** @param {Warp} warp */
const skinAttributes = (warp) => (followsSkin(warp) ? ['skinIndex', 'skinWeight'] : []);

/** @type {(warp: Warp, geometry: any) => PlainAttribute | undefined} */
function plainSkin(warp, geometry) {
  const [joints, weights] = skinAttributes(warp).map((name) => vertexAttribute(geometry, name));
  if (!joints || !weights) return undefined;
  return { ...plainAttribute(weights), keys: plainAttribute(joints).values };
}

/**
 * @param {Warp} warp
 * @param {any} object
 * @param {any} geometry
 * @param {number[]} influences
 * @returns {PlainMesh}
 */
function plainGeometry(warp, object, geometry, influences) {
  const attributes = slopedAttributes(warp).map((name) => {
    const attribute = vertexAttribute(geometry, name);
    return [name, attribute && plainAttribute(attribute)];
  });
  return {
    positions: morphedTriples(geometry, 'position', influences) ?? [],
    normals: morphedTriples(geometry, 'normal', influences),
    indices: geometry.index?.array,
    attributes: { ...Object.fromEntries(attributes), [skinWeights]: plainSkin(warp, geometry) },
    // The geometries of a BatchedMesh overlap in model space.
    parts: object._geometryInfo?.map((/** @type {any} */ { vertexStart }) => vertexStart),
  };
}

/** @param {{target: object}} event */
const freeOnDispose = ({ target }) => freeMeshTextures(target);

/**
 * @param {Warp} warp
 * @param {any} object
 * @param {any} geometry
 * @returns {MeshSource | undefined}
 */
export function threeSource(warp, object, geometry) {
  // Points with an index show the geometry of a mesh.
  if (!object.isMesh && !(object.isPoints && geometry.index)) return undefined;
  const names = ['position', 'normal', ...slopedAttributes(warp), ...skinAttributes(warp)];
  const used = [geometry.index, ...names.map((name) => vertexAttribute(geometry, name))];
  const stamp = used.flatMap((each) => [each, (each?.data ?? each)?.version]);
  /** @type {number[]} */
  const influences = object.morphTargetInfluences ?? [];
  const isMorphed = influences.some((influence) => influence !== 0);
  function read() {
    geometry.addEventListener('dispose', freeOnDispose);
    if (used.some((each) => each && !each.array)) return undefined;
    return plainGeometry(warp, object, geometry, isMorphed ? influences : []);
  }
  if (!isMorphed) return { owner: geometry, stamp, read };
  return { owner: object, stamp: [...stamp, ...influences], read };
}
