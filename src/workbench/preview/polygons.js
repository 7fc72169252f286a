// Cuts a face into triangles, by clipping ears if it is concave.

import { add, cross, scale, subtract } from './vectors.js';

/** @import { Vector } from './vectors.js' */

/** @type {(a: Vector, b: Vector, c: Vector) => number} Above zero for a turn to the left. */
const turnAt = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

/** @type {(points: Vector[]) => Vector[]} As seen along its normal, anticlockwise. */
function flattened(points) {
  const spokes = points.map((point) => subtract(point, points[0]));
  const normal = spokes.slice(1).reduce((sum, spoke, at) => add(sum, cross(spokes[at], spoke)), [0, 0, 0]);
  const lengths = normal.map(Math.abs);
  const axis = lengths.indexOf(Math.max(...lengths));
  // Each slides along the normal into the plane of the other two axes. The scale does not matter.
  const slid = spokes.map((spoke) => add(scale(spoke, normal[axis]), normal, -spoke[axis]));
  return slid.map((point) => [point[(axis + 1) % 3], Math.sign(normal[axis]) * point[(axis + 2) % 3]]);
}

/**
 * A face with a hole passes twice through the corners of the cut that leads to it.
 * @type {(ear: Vector[], points: Vector[]) => boolean}
 */
function isEar([a, b, c], points) {
  const isWithin = (/** @type {Vector} */ p) => turnAt(a, b, p) >= 0 && turnAt(b, c, p) >= 0 && turnAt(c, a, p) >= 0;
  const isCorner = (/** @type {Vector} */ [x, y]) => [a, b, c].some((corner) => corner[0] === x && corner[1] === y);
  return turnAt(a, b, c) > 0 && !points.some((point) => isWithin(point) && !isCorner(point));
}

/** @type {(corners: Vector[]) => number[][]} Triples of places in the list. */
export function triangulate(corners) {
  if (corners.length === 3) return [[0, 1, 2]];
  const points = flattened(corners);
  const ring = points.map((_, at) => at);
  const around = (/** @type {number} */ tip) => [-1, 0, 1].map((step) => Number(ring.at((tip + step) % ring.length)));
  const reflex = points.filter((point, at) => turnAt(points[around(at)[0]], point, points[around(at)[2]]) <= 0);
  const triangles = [];
  for (let tip = 1, misses = 0; ring.length > 2; tip %= ring.length) {
    const ear = around(tip);
    // A face that crosses itself may have no ear, and then any corner goes.
    if (misses++ < ring.length && !isEar(ear.map((at) => points[at]), reflex)) {
      tip++;
      continue;
    }
    triangles.push(ear);
    ring.splice(tip, 1);
    misses = 0;
  }
  return triangles;
}
