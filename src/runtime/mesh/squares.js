// Least squares over each vertex's edges, weighted by 1 / length².
//
// At a site, the vertices that agree in an attribute are one *chart*, and pool their sums. Where
// all charts find much the same slope, as on the two sides of a seam at which uv only wraps round,
// they pool too, and the seam cannot show.

import { MOST_COMPARED } from './sites.js';

/** @import { Sites } from './sites.js' */
/** @import { Surface } from './surface.js' */

/**
 * @typedef {object} Column One scalar to fit.
 * @property {Float32Array} values Of its attribute.
 * @property {Float32Array} [keys]
 * @property {number} size
 * @property {number} component
 * @property {boolean} hasSeams Whether the vertices of a site can disagree in the attribute.
 */

/** How far a chart's slope may be from the pooled one, as a part of it. */
const SAME_SLOPE = 0.25;
/** The edge opposite a vertex counts a little, for the tip of a needle, which has no other width. */
const OPPOSITE_WEIGHT = 0.01;
/** An edge much shorter than this part of its triangle is mostly rounding, and counts for less. */
const SHORT_EDGE = 0.01;
/** A direction that has less than this part of the edges' weight gets no slope. */
const LEAST_SPREAD = 1e-4;

// A row of sums: these, and then two for each column. x is along T, and y along B.
const SUM_WEIGHT = 0;
const SUM_XX = 1;
const SUM_XY = 2;
const SUM_YY = 3;
export const SUM_COLUMNS = 4;

/**
 * Each vertex's values together. A column with keys stays zero.
 * @type {(columns: Column[], count: number) => Float32Array}
 */
function interleaveColumns(columns, count) {
  const width = columns.length;
  const table = new Float32Array(width * count);
  columns.forEach(({ values, keys, size, component }, column) => {
    for (let vertex = 0; !keys && vertex < count; vertex++) {
      table[width * vertex + column] = values[size * vertex + component];
    }
  });
  return table;
}

/**
 * The change from one vertex to another in what has the first one's key. A key that a vertex has
 * twice, as the padding of a skin's joints often is, counts the first time.
 * @type {(column: Column, from: number, to: number) => number}
 */
function keyedChange({ values, keys = values, size, component }, from, to) {
  const key = keys[size * from + component];
  let change = 0;
  for (let at = 0; at < size; at++) {
    if (keys[size * to + at] === key) change += values[size * to + at];
    if (keys[size * from + at] !== key) continue;
    if (at < component) return 0;
    change -= values[size * from + at];
  }
  return change;
}

/**
 * Adds a corner to the first sums of its row. The edges u and v leave it, and v - u is opposite.
 * `edges` has three numbers and a weight for each edge, and `gains` gets what a change along u, and
 * one along v, adds to a column's two sums.
 * @type {(sums: Float32Array, row: number, frames: Float32Array, frame: number, edges: Float64Array,
 *   turn: number, gains: Float64Array) => void}
 */
function sumCorner(sums, row, frames, frame, edges, turn, gains) {
  const u = 4 * turn;
  const v = turn ? u - 4 : 8;
  const onU = edges[u + 3];
  const onV = edges[v + 3];
  const onW = OPPOSITE_WEIGHT * edges[15 - u - v];
  const uT = edges[u] * frames[frame] + edges[u + 1] * frames[frame + 1] + edges[u + 2] * frames[frame + 2];
  const vT = -(edges[v] * frames[frame] + edges[v + 1] * frames[frame + 1] + edges[v + 2] * frames[frame + 2]);
  const uB = edges[u] * frames[frame + 3] + edges[u + 1] * frames[frame + 4] + edges[u + 2] * frames[frame + 5];
  const vB = -(edges[v] * frames[frame + 3] + edges[v + 1] * frames[frame + 4] + edges[v + 2] * frames[frame + 5]);
  const xFromU = (gains[u] = onU * uT - onW * (vT - uT));
  const xFromV = (gains[u + 1] = onV * vT + onW * (vT - uT));
  const yFromU = (gains[u + 2] = onU * uB - onW * (vB - uB));
  const yFromV = (gains[u + 3] = onV * vB + onW * (vB - uB));
  sums[row + SUM_XX] += xFromU * uT + xFromV * vT;
  sums[row + SUM_XY] += xFromU * uB + xFromV * vB;
  sums[row + SUM_YY] += yFromU * uB + yFromV * vB;
}

/**
 * A row for each vertex. This is most of the fit's time, so it works on plain numbers.
 * @type {(surface: Surface, sites: Sites, columns: Column[]) => Float32Array}
 */
function sumEdges({ count, positions, corners }, { siteOf, frames }, columns) {
  const width = columns.length;
  const stride = SUM_COLUMNS + 2 * width;
  const table = interleaveColumns(columns, count);
  const keyed = [...columns.keys()].filter((column) => columns[column].keys);
  const sums = new Float32Array(stride * count);
  const edges = new Float64Array(12);
  const gains = new Float64Array(12);
  for (let first = 0; first < corners.length; first += 3) {
    const a = corners[first];
    const b = corners[first + 1];
    const c = corners[first + 2];
    let ab = 0;
    let bc = 0;
    let ca = 0;
    for (let axis = 0; axis < 3; axis++) {
      ab += (edges[axis] = positions[3 * b + axis] - positions[3 * a + axis]) ** 2;
      bc += (edges[4 + axis] = positions[3 * c + axis] - positions[3 * b + axis]) ** 2;
      ca += (edges[8 + axis] = positions[3 * a + axis] - positions[3 * c + axis]) ** 2;
    }
    const least = SHORT_EDGE * SHORT_EDGE * Math.max(ab, bc, ca);
    if (!(least < Infinity)) continue;
    ab *= edges[3] = 1 / (ab + least);
    bc *= edges[7] = 1 / (bc + least);
    ca *= edges[11] = 1 / (ca + least);
    sums[stride * a + SUM_WEIGHT] += ab + ca + OPPOSITE_WEIGHT * bc;
    sums[stride * b + SUM_WEIGHT] += bc + ab + OPPOSITE_WEIGHT * ca;
    sums[stride * c + SUM_WEIGHT] += ca + bc + OPPOSITE_WEIGHT * ab;
    for (let turn = 0; turn < 3; turn++) {
      const vertex = corners[first + turn];
      sumCorner(sums, stride * vertex, frames, 6 * siteOf[vertex], edges, turn, gains);
    }
    for (let column = 0, at = SUM_COLUMNS; column < width; column++, at += 2) {
      const alongAB = table[width * b + column] - table[width * a + column];
      const alongBC = table[width * c + column] - table[width * b + column];
      const alongCA = table[width * a + column] - table[width * c + column];
      sums[stride * a + at] += gains[0] * alongAB - gains[1] * alongCA;
      sums[stride * a + at + 1] += gains[2] * alongAB - gains[3] * alongCA;
      sums[stride * b + at] += gains[4] * alongBC - gains[5] * alongAB;
      sums[stride * b + at + 1] += gains[6] * alongBC - gains[7] * alongAB;
      sums[stride * c + at] += gains[8] * alongCA - gains[9] * alongBC;
      sums[stride * c + at + 1] += gains[10] * alongCA - gains[11] * alongBC;
    }
    for (let index = 0; index < 3 * keyed.length; index++) {
      const turn = index % 3;
      const column = keyed[(index - turn) / 3];
      const vertex = corners[first + turn];
      const alongU = keyedChange(columns[column], vertex, corners[first + ((turn + 1) % 3)]);
      const alongV = keyedChange(columns[column], vertex, corners[first + ((turn + 2) % 3)]);
      const at = stride * vertex + SUM_COLUMNS + 2 * column;
      sums[at] += gains[4 * turn] * alongU + gains[4 * turn + 1] * alongV;
      sums[at + 1] += gains[4 * turn + 2] * alongU + gains[4 * turn + 3] * alongV;
    }
  }
  return sums;
}

/**
 * Puts each column's slopes where its sums were. They are (M² + ε²)⁻¹ M r, which is M⁻¹ r but fades
 * to zero in a direction that the edges do not span.
 * @type {(sums: Float32Array, row: number, stride: number, spacing: number) => void}
 */
function solveRow(sums, row, stride, spacing) {
  const xx = sums[row + SUM_XX];
  const xy = sums[row + SUM_XY];
  const yy = sums[row + SUM_YY];
  const least = (LEAST_SPREAD * sums[row + SUM_WEIGHT]) ** 2;
  const squareXX = xx * xx + xy * xy + least;
  const squareYY = yy * yy + xy * xy + least;
  const squareXY = xy * (xx + yy);
  const factor = spacing / (squareXX * squareYY - squareXY * squareXY);
  for (let at = row + SUM_COLUMNS; at < row + stride; at += 2) {
    const x = xx * sums[at] + xy * sums[at + 1];
    const y = xy * sums[at] + yy * sums[at + 1];
    const overT = (squareYY * x - squareXY * y) * factor;
    const overB = (squareXX * y - squareXY * x) * factor;
    const isSound = Math.abs(overT) + Math.abs(overB) < 1e30;
    sums[at] = isSound ? overT : 0;
    sums[at + 1] = isSound ? overB : 0;
  }
}

/** @type {(column: Column, first: number, second: number) => boolean} */
function verticesAgree({ values, keys, size }, first, second) {
  for (let at = 0; at < size; at++) {
    if (keys && keys[size * first + at] !== keys[size * second + at]) return false;
    const value = values[size * first + at];
    if (Math.abs(value - values[size * second + at]) > 1e-6 * (1 + Math.abs(value))) return false;
  }
  return true;
}

/** Solves the sites that have several vertices. */
class SiteSolver {
  /** @type {number[]} */
  members = [];

  /** @param {Float32Array} sums @param {Column[]} columns */
  constructor(sums, columns) {
    this.sums = sums;
    this.columns = columns;
    this.stride = SUM_COLUMNS + 2 * columns.length;
    this.pooled = new Float32Array(this.stride);
  }

  /** @param {number} site @param {Sites} sites */
  solve(site, { nextMember, spacings }) {
    const { sums, columns, stride, pooled, members } = this;
    let count = 0;
    for (let vertex = site; vertex || count === 0; vertex = nextMember[vertex]) {
      members[count++] = vertex;
    }
    for (let at = 0; at < stride; at++) {
      let sum = 0;
      for (let member = 0; member < count; member++) sum += sums[stride * members[member] + at];
      pooled[at] = sum;
    }
    solveRow(pooled, 0, stride, spacings[site]);
    for (let column = 0, at = SUM_COLUMNS; column < columns.length; column++, at += 2) {
      const isSeam = this.isSeam(columns[column], count);
      if (isSeam && this.solveApart(members.slice(0, count), column, spacings[site])) continue;
      for (let member = 0; member < count; member++) {
        sums[stride * members[member] + at] = pooled[at];
        sums[stride * members[member] + at + 1] = pooled[at + 1];
      }
    }
  }

  /** @param {Column} column @param {number} count */
  isSeam(column, count) {
    for (let member = 1; column.hasSeams && member < count; member++) {
      if (!verticesAgree(column, this.members[member], this.members[0])) return true;
    }
    return false;
  }

  /** @param {number[]} members @param {Column} column */
  findCharts(members, column) {
    /** @type {number[][]} */
    const charts = [];
    for (const vertex of members) {
      const own = charts.slice(-MOST_COMPARED).find(([at]) => verticesAgree(column, vertex, at));
      if (own) own.push(vertex);
      else charts.push([vertex]);
    }
    return charts;
  }

  /**
   * Gives each chart its own slope, unless all are alike. Says whether it did.
   * @param {number[]} members @param {number} column @param {number} spacing
   */
  solveApart(members, column, spacing) {
    const { sums, stride, pooled } = this;
    const at = SUM_COLUMNS + 2 * column;
    const charts = this.findCharts(members, this.columns[column]);
    const slopes = charts.map((chart) => {
      const row = new Float32Array(SUM_COLUMNS + 2);
      for (const vertex of chart) {
        for (let sum = 0; sum < SUM_COLUMNS; sum++) row[sum] += sums[stride * vertex + sum];
        row[SUM_COLUMNS] += sums[stride * vertex + at];
        row[SUM_COLUMNS + 1] += sums[stride * vertex + at + 1];
      }
      if (!(row[SUM_WEIGHT] > 0)) return [pooled[at], pooled[at + 1]];
      solveRow(row, 0, row.length, spacing);
      return [row[SUM_COLUMNS], row[SUM_COLUMNS + 1]];
    });
    const allowed = SAME_SLOPE ** 2 * (pooled[at] ** 2 + pooled[at + 1] ** 2);
    if (slopes.every(([t, b]) => (t - pooled[at]) ** 2 + (b - pooled[at + 1]) ** 2 <= allowed)) {
      return false;
    }
    charts.forEach((chart, index) => {
      for (const vertex of chart) sums.set(slopes[index], stride * vertex + at);
    });
    return true;
  }
}

/**
 * A row for each vertex: `SUM_COLUMNS` numbers of no further use, and then how much each column
 * changes over one spacing along T, and along B.
 * @type {(surface: Surface, sites: Sites, columns: Column[]) => Float32Array}
 */
export function fitColumns(surface, sites, columns) {
  if (columns.length === 0) return new Float32Array(0);
  const sums = sumEdges(surface, sites, columns);
  const solver = new SiteSolver(sums, columns);
  const { siteOf, nextMember, spacings } = sites;
  for (let site = 0; site < surface.count; site++) {
    if (siteOf[site] !== site) continue;
    if (nextMember[site]) solver.solve(site, sites);
    else solveRow(sums, solver.stride * site, solver.stride, spacings[site]);
  }
  return sums;
}
