// Reads the geometry of a Wavefront OBJ file. Groups and materials are passed over.

import { boundsOf, fractionAlong } from './meshes.js';
import { add, cross, direction, subtract } from './vectors.js';

/** @import { Mesh } from './meshes.js' */
/** @import { Vector } from './vectors.js' */

/** @typedef {Record<string, Vector[]>} ObjLists the entries of `v`, `vt` and `vn` so far */

/** @type {Record<string, number>} How many numbers each list keeps. */
const OBJ_WIDTHS = { v: 3, vt: 2, vn: 3 };

/** @type {(word: string) => string} */
const quoted = (word) => `"${word.length > 24 ? `${word.slice(0, 24)}…` : word}"`;

/** @type {(keyword: string, words: string[]) => Vector} */
function readObjVector(keyword, words) {
  const width = OBJ_WIDTHS[keyword];
  const numbers = (keyword === 'vt' ? [...words, '0'] : words).slice(0, width);
  if (numbers.length < width) throw new Error(`"${keyword}" needs ${width} numbers`);
  const wrong = numbers.find((word) => !Number.isFinite(Math.fround(Number(word))));
  if (wrong) throw new Error(`${quoted(wrong)} is not a number`);
  return numbers.map(Number);
}

/** @type {(word: string, lists: ObjLists) => number[]} Indexes of v, vt and vn; -1 if left out. */
function readObjCorner(word, lists) {
  const match = /^(-?\d+)(?:\/(-?\d+)?(?:\/(-?\d+)?)?)?$/.exec(word);
  if (!match) throw new Error(`${quoted(word)} is not a corner such as 1, 1/2, 1//3 or 1/2/3`);
  return Object.entries(lists).map(([keyword, { length }], part) => {
    const written = match[part + 1];
    if (!written) return -1;
    const index = Number(written) < 0 ? length + Number(written) : Number(written) - 1;
    if (index >= 0 && index < length) return index;
    throw new Error(`there is no "${keyword}" number ${written}; the file has ${length} so far`);
  });
}

/** @type {(line: string, lists: ObjLists, faces: number[][][]) => void} */
function readObjLine(line, lists, faces) {
  const [keyword, ...words] = line.split('#')[0].trim().split(/\s+/);
  if (Object.hasOwn(lists, keyword)) lists[keyword].push(readObjVector(keyword, words));
  if (keyword !== 'f') return;
  if (words.length < 3) throw new Error('a face needs at least 3 corners');
  faces.push(words.map((word) => readObjCorner(word, lists)));
}

/** @type {(positions: Vector[], faces: number[][][]) => Vector[]} Larger faces count for more. */
function smoothNormals(positions, faces) {
  const sums = positions.map(() => [0, 0, 0]);
  for (const face of faces) {
    const sides = face.map(([index]) => subtract(positions[index], positions[face[0][0]]));
    const area = sides.slice(1).reduce((sum, side, at) => add(sum, cross(sides[at], side)), [0, 0, 0]);
    for (const [index] of face) sums[index] = add(sums[index], area);
  }
  return sums.map((sum) => direction(sum) ?? [0, 0, 1]);
}

/** @type {(lists: ObjLists, faces: number[][][]) => Mesh} One vertex for each distinct corner. */
function assembleObj({ v, vt, vn }, faces) {
  const smooth = smoothNormals(v, faces);
  const corners = [...new Map(faces.flat().map((corner) => [corner.join(), corner])).values()];
  const indexes = new Map(corners.map((corner, index) => [corner.join(), index]));
  const positions = corners.map(([point]) => v[point]);
  const bounds = boundsOf(positions);
  return {
    positions,
    normals: corners.map(([point, , normal]) => direction(vn[normal] ?? []) ?? smooth[point]),
    uvs: corners.map(([point, uv]) => vt[uv] ?? [0, 1].map((axis) => fractionAlong(bounds, v[point], axis))),
    faces: faces.map((face) => face.map((corner) => Number(indexes.get(corner.join())))),
  };
}

/** @type {(text: string) => Mesh} Throws an error that names the line at fault. */
export function parseObj(text) {
  const lists = { v: [], vt: [], vn: [] };
  /** @type {number[][][]} */
  const faces = [];
  let pending = '';
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    pending += line.replace(/\\$/, ' ');
    if (line.endsWith('\\') && !line.includes('#')) continue;
    try {
      readObjLine(pending, lists, faces);
    } catch (error) {
      throw new Error(`line ${index + 1}: ${/** @type {Error} */ (error).message}`, { cause: error });
    }
    pending = '';
  }
  if (faces.length === 0) throw new Error('it has no faces, so it is not an OBJ mesh');
  const mesh = assembleObj(lists, faces);
  if (boundsOf(mesh.positions).size === 0) throw new Error('all its faces are at one point');
  return mesh;
}
