// A mesh with no index has each vertex about six times. It is fitted as one that has each once.

import { asFloats } from './surface.js';

/** @import { PlainMesh } from './surface.js' */

/** @typedef {{bits: Int32Array, size: number}} Stream */

/** @type {(values: ArrayLike<number>, size: number, count: number) => Stream} */
function streamOf(values, size, count) {
  const floats = asFloats(values, size * count);
  return { bits: new Int32Array(floats.buffer, floats.byteOffset, floats.length), size };
}

/** @type {(streams: Stream[], first: number, second: number) => boolean} */
function areTwins(streams, first, second) {
  for (let index = 0; index < streams.length; index++) {
    const { bits, size } = streams[index];
    for (let at = 0; at < size; at++) if (bits[size * first + at] !== bits[size * second + at]) return false;
  }
  return true;
}

/**
 * Twins are nearly always close in the list, so a small table that forgets finds them, and stays in
 * the cache. Any that it misses are only fitted twice.
 * @param {Stream[]} streams The positions come first.
 * @param {number} count
 */
function findTwins(streams, count) {
  const [{ bits }] = streams;
  const recent = new Int32Array(1 << 14).fill(-1);
  const indices = new Int32Array(count);
  const firsts = new Int32Array(count);
  let kept = 0;
  for (let vertex = 0; vertex < count; vertex++) {
    const x = Math.imul(bits[3 * vertex], 0x9e3779b1);
    const y = Math.imul(bits[3 * vertex + 1] ^ (x >>> 15), 0x85ebca77);
    const slot = (x + y + Math.imul(bits[3 * vertex + 2] ^ (y >>> 15), 0xc2b2ae3d)) >>> 18;
    if (recent[slot] < 0 || !areTwins(streams, firsts[recent[slot]], vertex)) {
      recent[slot] = kept;
      firsts[kept++] = vertex;
    }
    indices[vertex] = recent[slot];
  }
  return { indices, firsts: firsts.subarray(0, kept) };
}

/** @type {(stream: Stream, rows: Int32Array) => Float32Array} */
function gather({ bits, size }, rows) {
  const gathered = new Int32Array(size * rows.length);
  for (let row = 0, to = 0; row < rows.length; row++) {
    for (let from = size * rows[row], end = from + size; from < end; from++) gathered[to++] = bits[from];
  }
  return new Float32Array(gathered.buffer);
}

/**
 * @param {PlainMesh} mesh It has no index, and one part.
 * @param {string[]} names The attributes that the fit reads.
 * @param {(mesh: PlainMesh) => Float32Array} fit Gives as many numbers for each vertex.
 */
export function fitWithoutTwins(mesh, names, fit) {
  const count = Math.floor(mesh.positions.length / 3);
  const given = Object.entries(mesh.attributes ?? {}).filter(([name]) => names.includes(name));
  /** @type {Map<ArrayLike<number>, Stream>} */
  const streams = new Map();
  /** @type {(values: ArrayLike<number> | undefined, size: number) => unknown} */
  const add = (values, size) => values && streams.set(values, streamOf(values, size, count));
  add(mesh.positions, 3);
  add(mesh.normals, 3);
  for (const [, attribute] of given) for (const values of [attribute?.values, attribute?.keys]) add(values, attribute?.size ?? 0);

  const { indices, firsts } = findTwins([...streams.values()], count);
  /** @type {(values: any) => any} */
  const once = (values) => values && gather(/** @type {Stream} */ (streams.get(values)), firsts);
  const attributes = given.map(([name, each]) => [name, each && { ...each, values: once(each.values), keys: once(each.keys) }]);
  const fitted = fit({ ...mesh, positions: once(mesh.positions), normals: once(mesh.normals), attributes: Object.fromEntries(attributes), indices });
  return gather(streamOf(fitted, fitted.length / firsts.length, firsts.length), indices);
}
