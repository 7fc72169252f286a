// Vertices with one place and one normal are one *site*, which gets two tangents and a spacing.

import { storeUnit } from './surface.js';

/** @import { Surface } from './surface.js' */

/**
 * @typedef {object} Sites A site goes by the number of its first vertex.
 * @property {Int32Array} siteOf For each vertex.
 * @property {Int32Array} nextMember The next vertex of the same site, or 0.
 * @property {Float32Array} frames For each site, a unit tangent T and B = N × T.
 * @property {Float32Array} spacings For each site, how far apart the vertices are there.
 */

/** Of the vertices in one place, which keeps the work at a pole linear. */
export const MOST_COMPARED = 24;
/** The cosine of one degree. */
const SAME_NORMAL = 0.99985;

/** @type {(surface: Surface, normals: Float32Array) => Pick<Sites, 'siteOf' | 'nextMember'>} */
function groupVertices({ count, places }, normals) {
  const siteOf = new Int32Array(count);
  const nextMember = new Int32Array(count);
  // For each place, a chain of its sites.
  const nextRival = new Int32Array(count);
  for (let vertex = 0; vertex < count; vertex++) {
    const place = places[vertex];
    siteOf[vertex] = vertex;
    if (place === vertex) continue;
    for (let rival = place, tries = 0; tries < MOST_COMPARED; tries++) {
      const cosine =
        normals[3 * vertex] * normals[3 * rival] +
        normals[3 * vertex + 1] * normals[3 * rival + 1] +
        normals[3 * vertex + 2] * normals[3 * rival + 2];
      if (cosine > SAME_NORMAL) siteOf[vertex] = rival;
      rival = nextRival[rival];
      if (cosine > SAME_NORMAL || rival === 0) break;
    }
    const isNew = siteOf[vertex] === vertex;
    const chain = isNew ? nextRival : nextMember;
    const head = isNew ? place : siteOf[vertex];
    chain[vertex] = chain[head];
    chain[head] = vertex;
  }
  return { siteOf, nextMember };
}

// What a site learns of its triangles: their area, their spacing weighted by it, the area of the
// largest, and where that one's shortest edge starts.
const SITE_AREA = 0;
const SITE_SPACING = 1;
const SITE_LARGEST = 2;
const SITE_EDGE = 3;
const SITE_MEASURES = 4;

/**
 * On a grid the spacing is the geometric mean of the two sides, but at most twice the shorter, so
 * that a step never blurs what the mesh can show.
 * @type {(surface: Surface, siteOf: Int32Array, measures: Float64Array, first: number) => void}
 */
function measureTriangle({ positions, corners }, siteOf, measures, first) {
  const a = 3 * corners[first];
  const b = 3 * corners[first + 1];
  const c = 3 * corners[first + 2];
  const ux = positions[b] - positions[a];
  const uy = positions[b + 1] - positions[a + 1];
  const uz = positions[b + 2] - positions[a + 2];
  const vx = positions[c] - positions[b];
  const vy = positions[c + 1] - positions[b + 1];
  const vz = positions[c + 2] - positions[b + 2];
  const area = Math.sqrt(
    (uy * vz - uz * vy) ** 2 + (uz * vx - ux * vz) ** 2 + (ux * vy - uy * vx) ** 2,
  );
  if (!(area > 0 && area < Infinity)) return;
  const uu = ux * ux + uy * uy + uz * uz;
  const vv = vx * vx + vy * vy + vz * vz;
  const ww = (ux + vx) ** 2 + (uy + vy) ** 2 + (uz + vz) ** 2;
  const spacing = Math.sqrt(Math.min(area, (4 * area * area) / Math.max(uu, vv, ww)));
  let shortest = vv < uu ? 1 : 0;
  if (ww < Math.min(uu, vv)) shortest = 2;
  for (let corner = first; corner < first + 3; corner++) {
    const at = SITE_MEASURES * siteOf[corners[corner]];
    measures[at + SITE_AREA] += area;
    measures[at + SITE_SPACING] += area * spacing;
    if (area <= 1.01 * measures[at + SITE_LARGEST]) continue;
    measures[at + SITE_LARGEST] = area;
    measures[at + SITE_EDGE] = first + shortest;
  }
}

/** @type {(measures: Float64Array) => Float32Array} */
function findSpacings(measures) {
  let [area, sum] = [0, 0];
  for (let at = 0; at < measures.length; at += SITE_MEASURES) {
    area += measures[at + SITE_AREA];
    sum += measures[at + SITE_SPACING];
  }
  const usual = area > 0 ? sum / area : 1;
  const spacings = new Float32Array(measures.length / SITE_MEASURES);
  for (let site = 0; site < spacings.length; site++) {
    const own = measures[SITE_MEASURES * site + SITE_AREA];
    const spacing = own > 0 ? measures[SITE_MEASURES * site + SITE_SPACING] / own : usual;
    // A shader must be able to square it.
    spacings[site] = Math.min(Math.max(spacing, 1e-4 * usual, 1e-18), 1e18);
  }
  return spacings;
}

/**
 * Turns the direction at the start of a vertex's frame into a unit tangent, and adds the other one.
 * @type {(frames: Float32Array, normals: Float32Array, vertex: number) => void}
 */
export function squareFrame(frames, normals, vertex) {
  const at = 6 * vertex;
  const nx = normals[3 * vertex];
  const ny = normals[3 * vertex + 1];
  const nz = normals[3 * vertex + 2];
  const rise = frames[at] * nx + frames[at + 1] * ny + frames[at + 2] * nz;
  const x = frames[at] - rise * nx;
  const y = frames[at + 1] - rise * ny;
  const z = frames[at + 2] - rise * nz;
  if (x * x + y * y + z * z > 1e-8 * rise * rise) storeUnit(frames, at, x, y, z);
  else if (Math.abs(ny) < 0.9) storeUnit(frames, at, nz, 0, -nx);
  else storeUnit(frames, at, 0, -nz, ny);
  frames[at + 3] = ny * frames[at + 2] - nz * frames[at + 1];
  frames[at + 4] = nz * frames[at] - nx * frames[at + 2];
  frames[at + 5] = nx * frames[at + 1] - ny * frames[at];
}

/**
 * T follows a side of a grid, so that at the border of a height map only one step leaves it.
 * @type {(surface: Surface, normals: Float32Array, siteOf: Int32Array, measures: Float64Array)
 *   => Float32Array}
 */
function findFrames({ count, positions, corners }, normals, siteOf, measures) {
  const frames = new Float32Array(6 * count);
  for (let site = 0; site < count; site++) {
    if (siteOf[site] !== site) continue;
    if (measures[SITE_MEASURES * site + SITE_AREA] > 0) {
      const edge = measures[SITE_MEASURES * site + SITE_EDGE] | 0;
      const from = 3 * corners[edge];
      const to = 3 * corners[edge % 3 === 2 ? edge - 2 : edge + 1];
      for (let axis = 0; axis < 3; axis++) {
        frames[6 * site + axis] = positions[to + axis] - positions[from + axis];
      }
    }
    squareFrame(frames, normals, site);
  }
  return frames;
}

/**
 * @param {Surface} surface
 * @param {Float32Array} normals Of unit length.
 * @returns {Sites}
 */
export function findSites(surface, normals) {
  const { siteOf, nextMember } = groupVertices(surface, normals);
  const measures = new Float64Array(SITE_MEASURES * surface.count);
  for (let first = 0; first < surface.corners.length; first += 3) {
    measureTriangle(surface, siteOf, measures, first);
  }
  const frames = findFrames(surface, normals, siteOf, measures);
  return { siteOf, nextMember, frames, spacings: findSpacings(measures) };
}
