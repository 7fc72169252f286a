// Finds the point of the warped mesh that is under a pixel.

import { pointAt } from './meshes.js';
import { cross, dot, subtract } from './vectors.js';

/** @import { Vector } from './vectors.js' */

/**
 * @typedef {object} Spot a point that stays with the mesh
 * @property {number} instance
 * @property {number[]} corners of its triangle
 * @property {Vector} weights of those
 */

/**
 * @param {Float32Array} points each instance's vertices, in view space
 * @param {number} count of vertices in an instance
 * @param {number[]} triangles
 * @param {Vector} ray from the eye, with a z of -1
 * @returns {Spot | null}
 */
export function pick(points, count, triangles, ray) {
  let [nearest, spot] = [Infinity, /** @type {Spot | null} */ (null)];
  // Which sides of the ray each vertex is on. This rules out nearly every triangle at little cost.
  const sides = new Uint8Array(points.length / 3).map((_, at) => {
    const [across, up] = [points[3 * at] + ray[0] * points[3 * at + 2], points[3 * at + 1] + ray[1] * points[3 * at + 2]];
    return Number(across > 0) + 2 * Number(across < 0) + 4 * Number(up > 0) + 8 * Number(up < 0);
  });
  for (let base = 0; base < sides.length; base += count) {
    for (let at = 0; at < triangles.length; at += 3) {
      if (sides[base + triangles[at]] & sides[base + triangles[at + 1]] & sides[base + triangles[at + 2]]) continue;
      const corners = triangles.slice(at, at + 3);
      const [a, b, c] = corners.map((corner) => pointAt(points, base + corner));
      const volumes = [[b, c], [c, a], [a, b]].map(([from, to]) => dot(ray, cross(from, subtract(to, from))));
      const weights = volumes.map((volume) => volume / (volumes[0] + volumes[1] + volumes[2]));
      const depth = -dot(weights, [a[2], b[2], c[2]]);
      if (!(Math.min(...weights) > -1e-6 && depth > 0 && depth < nearest)) continue;
      [nearest, spot] = [depth, { instance: base / count, corners, weights }];
    }
  }
  return spot;
}
