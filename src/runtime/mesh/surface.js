// What a mesh's arrays do not say outright: its triangles, and which vertices are in one place.

/**
 * @typedef {object} PlainMesh
 * @property {ArrayLike<number>} positions Three numbers a vertex.
 * @property {ArrayLike<number>} [normals] The same. Without them, the triangles give smooth ones.
 * @property {ArrayLike<number> | null} [indices] Without them, the vertices are taken in order.
 * @property {'triangles' | 'strip' | 'fan'} [topology]
 * @property {Record<string, PlainAttribute | undefined>} [attributes] One left out is constant.
 * @property {number[]} [parts] If the arrays hold several meshes, the first vertex of each.
 */

/**
 * @typedef {object} PlainAttribute
 * @property {ArrayLike<number>} values
 * @property {number} size How many of them a vertex has.
 * @property {ArrayLike<number>} [keys] What each value belongs to, as a skin's weight does to a
 *   joint. A value is then compared with the neighbours' of the same key.
 */

/**
 * @typedef {object} Surface
 * @property {number} count Of vertices.
 * @property {Float32Array} positions
 * @property {Int32Array} places For each vertex, the first one in the same place.
 * @property {Int32Array} corners Of the triangles whose corners are in three places.
 */

/**
 * The values as a GPU holds them, cut or padded with zeros to a length.
 * @param {ArrayLike<number>} values
 * @param {number} length
 */
export function asFloats(values, length) {
  if (values instanceof Float32Array && values.length === length) return values;
  const floats = new Float32Array(Math.max(length, values.length));
  floats.set(values);
  return floats.subarray(0, length);
}

/**
 * An index that names no vertex drops its triangle, and restarts a strip or a fan.
 * @param {PlainMesh} mesh
 * @param {number} count
 */
function listCorners({ indices, topology = 'triangles' }, count) {
  const length = indices?.length ?? count;
  const [isList, isFan] = [topology === 'triangles', topology === 'fan'];
  const corners = new Int32Array(isList ? length : 3 * length);
  let filled = 0;
  for (let at = 0, run = 0, a = 0, b = 0; at < length; at++) {
    const c = indices ? indices[at] : at;
    run = c >= 0 && c < count ? run + 1 : 0;
    if (run >= 3 && (!isList || at % 3 === 2)) {
      const isTurned = !isList && !isFan && run % 2 === 0;
      corners[filled++] = isTurned ? b : a;
      corners[filled++] = isTurned ? a : b;
      corners[filled++] = c;
    }
    if (!isFan || run <= 2) a = b;
    b = c;
  }
  return corners.subarray(0, filled);
}

/**
 * How far apart two vertices in one place can be. The sides of a seam often differ by rounding, as
 * sin(0) and sin(2π) do. Edges are judged by a geometric mean, which a stray vertex hardly changes.
 * @param {Float32Array} positions
 * @param {Int32Array} corners
 */
function placeSlack(positions, corners) {
  let reach = 0;
  for (let at = 0; at < positions.length; at++) {
    const size = Math.abs(positions[at]);
    if (size > reach && size < Infinity) reach = size;
  }
  let [sum, edges] = [0, 0];
  for (let at = 0; at < corners.length; at += Math.floor(corners.length / 1000) + 1) {
    const from = 3 * corners[at];
    const to = 3 * corners[at % 3 === 2 ? at - 2 : at + 1];
    const square = squaredDistance(positions, from, to);
    if (!(square > 0 && square < Infinity)) continue;
    sum += Math.log(square) / 2;
    edges++;
  }
  const typicalEdge = edges ? Math.exp(sum / edges) : reach;
  return Math.max(Math.min(1e-6 * reach, 1e-3 * typicalEdge), 1e-60);
}

/** @type {(positions: Float32Array, first: number, second: number) => number} */
function squaredDistance(positions, first, second) {
  const x = positions[first] - positions[second];
  const y = positions[first + 1] - positions[second + 1];
  const z = positions[first + 2] - positions[second + 2];
  return x * x + y * y + z * z;
}

/** A hash table of vertices by their cell of a grid. One near a wall looks beyond it too. */
class PlaceGrid {
  /** Vertices before this one belong to another part. */
  firstOfPart = 0;

  /** @param {Float32Array} positions @param {number} slack */
  constructor(positions, slack) {
    this.positions = positions;
    this.slack = slack;
    this.cellsPerUnit = 1 / (32 * slack);
    /** 1 + a vertex, or 0. */
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(positions.length / 1.5 + 2)));
  }

  /** The walls keep clear of round numbers, where many vertices lie. @param {number} coordinate */
  cell(coordinate) {
    return Math.floor(coordinate * this.cellsPerUnit + 0.382);
  }

  /**
   * The slot of a vertex near this one, or else the free one for a cell.
   * @param {number} vertex @param {number} x @param {number} y @param {number} z
   */
  probe(vertex, x, y, z) {
    const { slots, positions, slack, firstOfPart } = this;
    const mask = slots.length - 1;
    let hash = Math.imul(x, 0x9e3779b1) + Math.imul(y, 0x85ebca77) + Math.imul(z, 0xc2b2ae3d);
    hash = Math.imul(hash ^ (hash >>> 15) ^ firstOfPart, 0x2c1b3c6d);
    for (let at = (hash ^ (hash >>> 14)) & mask; ; at = (at + 1) & mask) {
      const other = slots[at] - 1;
      if (other < 0) return at;
      if (other < firstOfPart) continue;
      if (squaredDistance(positions, 3 * other, 3 * vertex) <= slack * slack) return at;
    }
  }

  /** @param {number} coordinate */
  isAtWall(coordinate) {
    return this.cell(coordinate - this.slack) !== this.cell(coordinate + this.slack);
  }

  /**
   * Gives 1 + a vertex near this one, or 0.
   * @param {number} vertex @param {number} x @param {number} y @param {number} z
   */
  lookAround(vertex, x, y, z) {
    const { slots, slack } = this;
    for (let i = this.cell(x - slack); i <= this.cell(x + slack); i++) {
      for (let j = this.cell(y - slack); j <= this.cell(y + slack); j++) {
        for (let k = this.cell(z - slack); k <= this.cell(z + slack); k++) {
          const near = slots[this.probe(vertex, i, j, k)];
          if (near) return near;
        }
      }
    }
    return 0;
  }

  /** @param {number} vertex */
  place(vertex) {
    const { slots, positions, slack } = this;
    const x = positions[3 * vertex];
    const y = positions[3 * vertex + 1];
    const z = positions[3 * vertex + 2];
    // Further out, the cells cannot be counted. Nor can those of a NaN.
    if (!(Math.abs(x) + Math.abs(y) + Math.abs(z) < 1e16 * slack)) return vertex;
    const own = this.probe(vertex, this.cell(x), this.cell(y), this.cell(z));
    if (slots[own]) return slots[own] - 1;
    const near = this.isAtWall(x) || this.isAtWall(y) || this.isAtWall(z) ? this.lookAround(vertex, x, y, z) : 0;
    if (near) return near - 1;
    slots[own] = vertex + 1;
    return vertex;
  }
}

/** @type {(positions: Float32Array, corners: Int32Array, parts: number[]) => Int32Array} */
function findPlaces(positions, corners, parts) {
  const grid = new PlaceGrid(positions, placeSlack(positions, corners));
  const places = new Int32Array(positions.length / 3);
  const starts = [...parts, Infinity].sort((a, b) => a - b);
  for (let vertex = 0, part = 0; vertex < places.length; vertex++) {
    while (starts[part] <= vertex) grid.firstOfPart = starts[part++];
    places[vertex] = grid.place(vertex);
  }
  return places;
}

/** @type {(corners: Int32Array, places: Int32Array) => Int32Array} */
function dropCollapsed(corners, places) {
  let kept = 0;
  for (let at = 0; at < corners.length; at += 3) {
    const a = corners[at];
    const b = corners[at + 1];
    const c = corners[at + 2];
    if (places[a] === places[b] || places[b] === places[c] || places[c] === places[a]) continue;
    corners[kept++] = a;
    corners[kept++] = b;
    corners[kept++] = c;
  }
  return corners.subarray(0, kept);
}

/**
 * @param {PlainMesh} mesh
 * @returns {Surface}
 */
export function surfaceOf(mesh) {
  const count = Math.floor(mesh.positions.length / 3);
  const positions = asFloats(mesh.positions, 3 * count);
  const corners = listCorners(mesh, count);
  const places = findPlaces(positions, corners, mesh.parts ?? []);
  return { count, positions, places, corners: dropCollapsed(corners, places) };
}

/**
 * Stores a direction at unit length. What has none becomes +z, as it does in the shaders.
 * @type {(list: Float32Array, at: number, x: number, y: number, z: number) => void}
 */
export function storeUnit(list, at, x, y, z) {
  const square = x * x + y * y + z * z;
  const hasDirection = square > 0 && square < Infinity;
  const factor = 1 / Math.sqrt(square);
  list[at] = hasDirection ? x * factor : 0;
  list[at + 1] = hasDirection ? y * factor : 0;
  list[at + 2] = hasDirection ? z * factor : 1;
}
