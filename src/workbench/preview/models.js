// Makes up what a model lacks: its normals, by the rules of docs/meshes.md, and its uv.

import { surfaceOf } from '../../runtime/mesh/surface.js';
import { boundsOf, fractionAlong, pointAt } from './meshes.js';
import { cross, direction, dot, subtract } from './vectors.js';

/** @import { Column, Mesh } from './meshes.js' */

// Without smoothing groups, creases over 60° stay sharp if they touch a twentieth of the area.
const CREASE_COSINE = 0.5001;
const CREASED_SHARE = 0.05;
// Keeps a pole linear.
const MOST_FAN_TRIES = 32;

/** @type {(mesh: Mesh) => Record<'normals' | 'areas' | 'angles', Float32Array>} Angles are by corner. */
function measureTriangles({ positions, triangles: { length }, triangles }) {
  const [normals, areas, angles] = [length, length / 3, length].map((count) => new Float32Array(count));
  for (let first = 0; first < length; first += 3) {
    const points = [0, 1, 2].map((at) => pointAt(positions, triangles[first + at]));
    const sides = points.map((point, at) => subtract(points[(at + 1) % 3], point));
    const across = cross(sides[0], sides[1]);
    const area = Math.hypot(...across);
    areas[first / 3] = area;
    normals.set(direction(across) ?? across, first);
    sides.forEach((side, at) => (angles[first + at] = Math.atan2(area, -dot(side, sides[(at + 2) % 3]))));
  }
  return { normals, areas, angles };
}

/**
 * Gives each corner a fan: a number that it shares with the corners that have its normal.
 * @param {Int32Array} places of the corners @param {Float32Array} areas
 * @param {(triangle: number, other: number) => boolean} areSmooth
 */
function findFans(places, areas, areSmooth) {
  const parents = places.map((_, corner) => corner);
  const earlier = places.slice();
  /** @type {number[]} */
  const latest = [];
  const rootOf = (/** @type {number} */ corner) => {
    while (parents[corner] !== corner) corner = parents[corner] = parents[parents[corner]];
    return corner;
  };
  const triangleOf = (/** @type {number} */ corner) => Math.floor(corner / 3);
  places.forEach((place, corner) => {
    if (!areas[triangleOf(corner)]) return;
    earlier[corner] = latest[place] ?? -1;
    latest[place] = corner;
    for (let other = earlier[corner], tries = 0; other >= 0 && tries++ < MOST_FAN_TRIES; other = earlier[other]) {
      if (areSmooth(triangleOf(corner), triangleOf(other))) parents[rootOf(other)] = corner;
    }
  });
  const fans = places.map((place, corner) => rootOf(areas[triangleOf(corner)] ? corner : (latest[place] ?? corner)));
  const creased = new Set(places.filter((place, corner) => fans[corner] !== fans[latest[place] ?? corner]));
  const touched = areas.filter((_, triangle) => pointAt(places, triangle).some((place) => creased.has(place)));
  const [part, whole] = [touched, areas].map((list) => list.reduce((sum, area) => sum + area, 0));
  return { fans, share: part / whole };
}

/** @type {(column: Column, picks: number[]) => Column} */
function picked({ values, size }, picks) {
  const chosen = new Float32Array(picks.length * size);
  return { values: chosen.map((_, at) => values[size * picks[Math.floor(at / size)] + (at % size)]), size };
}

/** @type {(mesh: Mesh, groups: number[]) => Mesh} A vertex gets a copy for each of its fans. */
function withNormals(mesh, groups) {
  const { places } = surfaceOf({ positions: mesh.positions, indices: mesh.triangles });
  const { normals, areas, angles } = measureTriangles(mesh);
  const cornerPlaces = Int32Array.from(mesh.triangles).map((vertex) => places[vertex]);
  const fansWith = (/** @type {number} */ cosine, within = groups) => findFans(cornerPlaces, areas, (a, b) =>
    within[a] === within[b] && (Boolean(within[a]) || dot(pointAt(normals, a), pointAt(normals, b)) > cosine));
  const creased = fansWith(CREASE_COSINE);
  // Where only some faces have a group, the share of the creases still goes by the angles alone.
  const { share } = groups.includes(0) && groups.some(Boolean) ? fansWith(CREASE_COSINE, []) : creased;
  const { fans } = share > 0 && share <= CREASED_SHARE ? fansWith(-2) : creased;

  const sums = new Float32Array(3 * fans.length);
  fans.forEach((fan, corner) => {
    for (let axis = 0; axis < 3; axis++) sums[3 * fan + axis] += angles[corner] * normals[corner - (corner % 3) + axis];
  });
  const given = mesh.attributes.get('normal')?.values ?? [];
  // A fan in which some corner has a normal of its own takes that one.
  mesh.triangles.forEach((vertex, corner) => {
    const own = direction(pointAt(given, vertex));
    if (own) sums.set(own, 3 * fans[corner]);
  });
  const copies = new Map();
  /** @type {number[][]} */
  const [picks, made] = [[], []];
  const triangles = mesh.triangles.map((vertex, corner) => {
    const own = direction(pointAt(given, vertex));
    const key = vertex + (own ? 0 : (1 + fans[corner]) * places.length);
    if (!copies.has(key)) {
      copies.set(key, picks.push(vertex) - 1);
      made.push(...(own ?? direction(pointAt(sums, fans[corner])) ?? [0, 0, 1]));
    }
    return copies.get(key);
  });
  const attributes = new Map([...mesh.attributes].map(([name, column]) => [name, picked(column, picks)]));
  attributes.set('normal', { values: new Float32Array(made), size: 3 });
  return { ...mesh, positions: picked({ values: mesh.positions, size: 3 }, picks).values, attributes, triangles };
}

/**
 * A normal is missing if it is zero or NaN, and uv if it is NaN: that is then projected along z.
 * @param {Mesh} mesh
 * @param {number[]} [groups] each triangle's smoothing group, or 0 for none
 * @returns {Mesh}
 */
export function completeModel(mesh, groups = []) {
  const { positions, attributes } = mesh;
  const bounds = boundsOf(positions);
  if (mesh.triangles.length === 0) throw new Error('it has no faces');
  if (!Number.isFinite(bounds.size)) throw new Error('a position is not a number');
  if (bounds.size === 0) throw new Error('all its faces are at one point');
  const uvs = attributes.get('uv')?.values ?? new Float32Array((2 * positions.length) / 3).fill(NaN);
  const projected = (/** @type {number} */ at) => fractionAlong(bounds, positions, at >> 1, at & 1);
  attributes.set('uv', { values: uvs.map((value, at) => (Number.isFinite(value) ? value : projected(at))), size: 2 });
  const normals = attributes.get('normal')?.values ?? [];
  for (let vertex = 0; 3 * vertex < positions.length; vertex++) {
    if (!direction(pointAt(normals, vertex))) return withNormals(mesh, groups);
  }
  return mesh;
}
