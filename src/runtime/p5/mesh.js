// Reads a p5.Geometry as plain arrays, for its slopes.

import { slopedAttributes } from '../mesh/texture.js';

/** @import { Warp } from '../core/warp.js' */
/** @import { PlainAttribute, PlainMesh } from '../mesh/surface.js' */
/** @import { MeshSource } from '../mesh/texture.js' */

/** @type {Record<number, PlainMesh['topology']>} By p5's mode. The others have no triangles. */
const shapeTopologies = { 4: 'triangles', 5: 'strip', 6: 'fan' };

/**
 * The numbers of a list, which may hold vectors or short lists.
 * @param {any[]} list
 */
export function flatNumbers(list) {
  if (typeof list[0] !== 'object') return list;
  const numbers = [];
  for (const item of list) {
    if (Array.isArray(item)) numbers.push(...item);
    else numbers.push(item.x, item.y, item.z);
  }
  return numbers;
}

/**
 * p5 keeps no version of a geometry, and the first draw after a change lowers its flag. So the
 * numbers themselves are summed, each with a weight of its own.
 * @param {any[]} list
 */
function checksum(list) {
  let sum = list.length;
  for (let at = 0; at < list.length; at++) {
    const item = list[at];
    let value = item;
    if (Array.isArray(item)) value = item[0] + Math.E * item[1] + Math.PI * (item[2] ?? 0);
    else if (typeof item === 'object') value = item.x + Math.E * item.y + Math.PI * item.z;
    if (Number.isFinite(value)) sum += value * (1 + (Math.imul(at * at, 0x9e3779b1) >>> 12));
  }
  return sum;
}

/** @type {(geometry: any, name: string) => {list: any[], size: number}} */
function propertyList({ userVertexProperties, uvs, vertexColors }, name) {
  const own = Object.hasOwn(userVertexProperties, name) && userVertexProperties[name];
  if (own) return { list: own.getSrcArray(), size: own.getDataSize() };
  if (name === 'uv') return { list: uvs, size: 2 };
  return { list: name === 'color' ? vertexColors : [], size: 4 };
}

/** @type {(geometry: any, name: string) => PlainAttribute} */
export function plainProperty(geometry, name) {
  const { list, size } = propertyList(geometry, name);
  return { values: flatNumbers(list), size };
}

/**
 * @param {Warp} warp
 * @param {any} renderer
 * @param {any} geometry
 * @returns {MeshSource | undefined}
 */
export function p5Source(warp, { shapeBuilder }, geometry) {
  const isImmediate = geometry === shapeBuilder.geometry;
  const topology = isImmediate ? shapeTopologies[shapeBuilder.shapeMode] : 'triangles';
  if (!topology) return undefined;
  const { vertices, vertexNormals, faces } = geometry;
  const lists = slopedAttributes(warp).map((name) => propertyList(geometry, name).list);
  return {
    owner: geometry,
    stamp: [topology, ...[vertices, vertexNormals, faces, ...lists].map(checksum)],
    read: () => ({
      positions: flatNumbers(vertices),
      normals: flatNumbers(vertexNormals),
      indices: faces.length ? flatNumbers(faces) : null,
      topology,
      attributes: Object.fromEntries(
        slopedAttributes(warp).map((name) => [name, plainProperty(geometry, name)]),
      ),
    }),
  };
}
