// Fits the attributes that `--slopes mesh` reads to a mesh of plain arrays. It knows no engine.
// The method is that of src/mesh/slopes.c, so that a prepared file is lit alike.

import { findSites, squareFrame } from './sites.js';
import { fitColumns, SUM_COLUMNS } from './squares.js';
import { asFloats, storeUnit, surfaceOf } from './surface.js';
import { fitWithoutTwins } from './twins.js';
import { weldNormals } from './weld.js';

/** @import { Sites } from './sites.js' */
/** @import { Column } from './squares.js' */
/** @import { PlainMesh, Surface } from './surface.js' */

/**
 * @typedef {object} SlopeEntry
 * @property {string} of
 * @property {boolean} builtin
 * @property {number} [component]
 * @property {number} at
 */

/**
 * @typedef {object} SlopeLayout The `slopes` of `warpc --reflect`.
 * @property {string[]} attributes
 * @property {SlopeEntry[]} entries
 */

/** @param {SlopeEntry} entry */
export const isNormalEntry = ({ of, builtin }) => builtin && of === 'normal';

/** @type {(mesh: PlainMesh, surface: Surface) => Float32Array} */
function unitNormals(mesh, surface) {
  if (!mesh.normals) return weldNormals(mesh, surface);
  const given = asFloats(mesh.normals, 3 * surface.count);
  const normals = new Float32Array(given.length);
  for (let at = 0; at < given.length; at += 3) {
    storeUnit(normals, at, given[at], given[at + 1], given[at + 2]);
  }
  return normals;
}

/**
 * The normal is fitted as three scalars, and what the mesh lacks as none.
 * @type {(mesh: PlainMesh, normals: Float32Array, entry: SlopeEntry) => Column[]}
 */
function columnsOf({ attributes = {} }, normals, entry) {
  if (isNormalEntry(entry)) {
    return [0, 1, 2].map((component) => ({ values: normals, size: 3, component, hasSeams: false }));
  }
  const { of, component = 0 } = entry;
  const attribute = Object.hasOwn(attributes, of) ? attributes[of] : undefined;
  if (!attribute || component >= attribute.size) return [];
  const { size } = attribute;
  const length = (size * normals.length) / 3;
  const keys = attribute.keys && asFloats(attribute.keys, length);
  return [{ values: asFloats(attribute.values, length), keys, size, component, hasSeams: true }];
}

/**
 * Also gives each vertex a frame of its own, since the normals of a site may differ a little.
 * @type {(packed: Float32Array, width: number, sites: Sites, normals: Float32Array) => void}
 */
function packTangents(packed, width, { siteOf, frames, spacings }, normals) {
  for (let vertex = 0; vertex < siteOf.length; vertex++) {
    const site = siteOf[vertex];
    if (site !== vertex) {
      for (let axis = 0; axis < 3; axis++) frames[6 * vertex + axis] = frames[6 * site + axis];
      squareFrame(frames, normals, vertex);
    }
    for (let axis = 0; axis < 3; axis++) {
      packed[width * vertex + axis] = spacings[site] * frames[6 * vertex + axis];
    }
  }
}

/**
 * @typedef {object} Strided Numbers of which each vertex has a few.
 * @property {Float32Array} list
 * @property {number} start
 * @property {number} stride
 */

/** @type {(to: Strided, from: Strided, count: number) => void} */
function packScalar(to, from, count) {
  for (let vertex = 0; vertex < count; vertex++) {
    const at = to.start + to.stride * vertex;
    const fit = from.start + from.stride * vertex;
    to.list[at] = from.list[fit];
    to.list[at + 1] = from.list[fit + 1];
  }
}

/** @type {(to: Strided, from: Strided, count: number, frames: Float32Array) => void} */
function packCurvature(to, from, count, frames) {
  for (let vertex = 0; vertex < count; vertex++) {
    for (let step = 0; step < 2; step++) {
      const at = to.start + to.stride * vertex + 2 * step;
      const fit = from.start + from.stride * vertex + step;
      const frame = 6 * vertex;
      const x = from.list[fit];
      const y = from.list[fit + 2];
      const z = from.list[fit + 4];
      to.list[at] = x * frames[frame] + y * frames[frame + 1] + z * frames[frame + 2];
      to.list[at + 1] = x * frames[frame + 3] + y * frames[frame + 4] + z * frames[frame + 5];
    }
  }
}

/** @type {(mesh: PlainMesh, layout: SlopeLayout, surface: Surface) => Float32Array} */
function fitSurface(mesh, { attributes, entries }, surface) {
  const normals = unitNormals(mesh, surface);
  const columns = entries.map((entry) => columnsOf(mesh, normals, entry));
  const sites = findSites(surface, normals);
  const fits = fitColumns(surface, sites, columns.flat());
  const width = 4 * attributes.length;
  const packed = new Float32Array(width * surface.count);
  packTangents(packed, width, sites, normals);
  const from = { list: fits, start: SUM_COLUMNS, stride: fits.length / surface.count };
  entries.forEach((entry, index) => {
    const to = { list: packed, start: entry.at, stride: width };
    if (isNormalEntry(entry)) packCurvature(to, from, surface.count, sites.frames);
    else if (columns[index].length > 0) packScalar(to, from, surface.count);
    from.start += 2 * columns[index].length;
  });
  return packed;
}

/**
 * Fits a mesh's slopes. Whatever the mesh holds, they are finite and no tangent is zero.
 * @param {PlainMesh} mesh
 * @param {SlopeLayout} layout
 * @param {Surface} [surface] That of the mesh, if it is at hand.
 * @returns {Float32Array} Interleaved: for each vertex, four numbers for each of the attributes.
 */
export function fitSlopes(mesh, layout, surface) {
  const isLoose = !mesh.indices && !mesh.parts?.some(Boolean) && mesh.positions.length >= 3;
  if (surface || !isLoose) return fitSurface(mesh, layout, surface ?? surfaceOf(mesh));
  return fitWithoutTwins(mesh, layout.entries.map(({ of }) => of), (merged) => fitSurface(merged, layout, surfaceOf(merged)));
}
