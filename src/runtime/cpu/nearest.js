// The place on a mesh that is nearest to a point.

import { isSameStamp, rangeOf } from '../core/boxes.js';
import { addScaled3, copy3, cross3, dot3 } from './vectors.js';

/** @import { CpuMesh, CpuVertex } from './vertex.js' */

/**
 * The weights of a triangle's corners at its place nearest to the origin, and the squared distance.
 * @param {number[][]} corners
 */
function nearestInTriangle(corners) {
  const sides = corners.map((from, at) => addScaled3([...corners[(at + 1) % 3]], from, -1));
  const candidates = sides.map((side, at) => {
    const share = Math.min(Math.max(-dot3(corners[at], side) / dot3(side, side) || 0, 0), 1);
    return Object.assign([0, 0, 0], { [at]: 1 - share, [(at + 1) % 3]: share });
  });
  const [u, , v] = sides;
  const [uu, uv, vv] = [dot3(u, u), dot3(u, v), dot3(v, v)];
  const [pu, pv] = [dot3(corners[0], u), dot3(corners[0], v)];
  const [b, c] = [uv * pv - vv * pu, uu * pv - uv * pu].map((each) => each / (uu * vv - uv * uv));
  if (b >= 0 && c >= 0 && b + c <= 1) candidates.push([1 - b - c, b, c]);
  const measured = candidates.map((weights) => {
    const place = corners.reduce((sum, each, at) => addScaled3(sum, each, weights[at]), [0, 0, 0]);
    return { weights, place, square: dot3(place, place) };
  });
  return measured.reduce((best, each) => (each.square < best.square ? each : best));
}

/** So many faces in a row share a box. */
const RUN = 64;

/** @type {(box: number[], point: number[]) => number} Squared. */
function gapTo(box, point) {
  let square = 0;
  for (let axis = 0; axis < 3; axis++) square += Math.max(box[axis] - point[axis], point[axis] - box[3 + axis], 0) ** 2;
  return square;
}

/** @type {WeakMap<object, {stamp: unknown[], boxes: number[][], box: number[]}>} By the owner of a mesh's data. */
const knownRuns = new WeakMap();

/**
 * Without triangles, it finds the nearest vertex.
 * @param {CpuVertex} vertex
 * @param {CpuMesh} mesh
 */
export function createFinder(vertex, { positions, indices, skin, sourceFor }) {
  const count = positions.length / 3;
  const posed = skin ? Array.from({ length: count }).flatMap((_, id) => [...vertex.load(id).position]) : positions;
  const source = sourceFor?.(vertex.layers[0].warp);
  const faces = Math.floor((indices?.length ?? count) / (source ? 3 : 1));
  /** @param {number} corner A lone vertex is all three of its face's. */
  function idAt(corner) {
    const at = source ? corner : Math.floor(corner / 3);
    return indices ? indices[at] : at;
  }
  /** @type {(first: number, end: number) => number[]} Of those faces. */
  function boxOf(first, end) {
    const ends = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
    for (let at = 9 * first; at < 9 * Math.min(end, faces); at++) {
      const value = posed[3 * idAt(Math.floor(at / 3)) + (at % 3)];
      if (value < ends[at % 3]) ends[at % 3] = value;
      if (value > ends[3 + (at % 3)]) ends[3 + (at % 3)] = value;
    }
    return ends;
  }

  const stamp = [...(source?.stamp ?? []), indices?.length, indices?.[0], skin];
  let runs = source && knownRuns.get(source.owner);
  if (!runs || !isSameStamp(runs.stamp, stamp)) {
    const boxes = Array.from({ length: Math.ceil(faces / RUN) }, (_, run) => boxOf(RUN * run, RUN * (run + 1)));
    runs = { stamp, boxes, box: rangeOf(boxes.flat(), 3) };
    if (source) knownRuns.set(source.owner, runs);
  }
  const { boxes, box } = runs;

  /**
   * The corners of the nearest triangle with their weights, the place, and the way that it faces.
   * @param {number[]} point
   */
  function find(point) {
    let best = { ids: [0, 0, 0], weights: [1, 0, 0], place: [0, 0, 0], square: Infinity };
    const gaps = boxes.map((each) => gapTo(each, point));
    // The nearest box has a face that is near enough to rule out most others.
    const first = gaps.reduce((least, gap, run) => (gap < gaps[least] ? run : least), 0);
    for (const run of [first, ...gaps.keys()]) {
      for (let face = RUN * run; gaps[run] < best.square && face < RUN * (run + 1); face++) {
        if (!(gapTo(boxOf(face, face + 1), point) < best.square)) continue;
        const ids = [0, 1, 2].map((which) => idAt(3 * face + which));
        const near = nearestInTriangle(ids.map((id) => addScaled3(copy3([], posed, 3 * id), point, -1)));
        if (near.square < best.square) best = { ids, ...near };
      }
      gaps[run] = Infinity;
    }
    const [a, b, c] = best.ids.map((id) => copy3([], posed, 3 * id));
    const facing = cross3([], addScaled3(b, a, -1), addScaled3(c, a, -1));
    const corners = best.ids.map((id, at) => ({ id, weight: best.weights[at] }));
    return { corners, place: addScaled3(best.place, point, 1), facing };
  }

  return { box, find };
}
