// One normal for all the vertices in one place, so that a move along it opens no hard edge.

import { asFloats, storeUnit, surfaceOf } from './surface.js';

/** @import { PlainMesh, Surface } from './surface.js' */

/**
 * Adds a corner's unit normal to the sum for its place. It counts by its angle, so it does not
 * matter how a face was cut up. A corner without a normal has its triangle's.
 * @type {(surface: Surface, normals: Float32Array, sums: Float32Array, corner: number) => void}
 */
function addCornerNormal({ positions, corners, places }, normals, sums, corner) {
  const first = corner - (corner % 3);
  const own = 3 * corners[corner];
  const next = 3 * corners[first + ((corner + 1) % 3)];
  const last = 3 * corners[first + ((corner + 2) % 3)];
  const ax = positions[next] - positions[own];
  const ay = positions[next + 1] - positions[own + 1];
  const az = positions[next + 2] - positions[own + 2];
  const bx = positions[last] - positions[own];
  const by = positions[last + 1] - positions[own + 1];
  const bz = positions[last + 2] - positions[own + 2];
  let x = ay * bz - az * by;
  let y = az * bx - ax * bz;
  let z = ax * by - ay * bx;
  const angle = Math.atan2(Math.sqrt(x * x + y * y + z * z), ax * bx + ay * by + az * bz);
  const given = normals[own] ** 2 + normals[own + 1] ** 2 + normals[own + 2] ** 2;
  if (given > 0 && given < Infinity) {
    x = normals[own];
    y = normals[own + 1];
    z = normals[own + 2];
  }
  const weight = angle / Math.sqrt(x * x + y * y + z * z);
  if (!Number.isFinite(weight * (x + y + z))) return;
  const place = 3 * places[corners[corner]];
  sums[place] += weight * x;
  sums[place + 1] += weight * y;
  sums[place + 2] += weight * z;
}

/**
 * Gives all the vertices in one place the mean of their normals.
 * @param {PlainMesh} mesh
 * @param {Surface} [surface] That of the mesh, if it is at hand.
 * @returns {Float32Array} A unit normal for each vertex.
 */
export function weldNormals(mesh, surface = surfaceOf(mesh)) {
  const { count, corners, places } = surface;
  const normals = asFloats(mesh.normals ?? [], 3 * count);
  const sums = new Float32Array(3 * count);
  for (let at = 0; at < corners.length; at++) addCornerNormal(surface, normals, sums, at);
  const welded = new Float32Array(3 * count);
  for (let vertex = 0; vertex < count; vertex++) {
    const at = 3 * places[vertex];
    // The normals of a sheet with two sides cancel, and the first side wins.
    const from = sums[at] ** 2 + sums[at + 1] ** 2 + sums[at + 2] ** 2 < 1e-6 ? normals : sums;
    storeUnit(welded, 3 * vertex, from[at], from[at + 1], from[at + 2]);
  }
  return welded;
}
