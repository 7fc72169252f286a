// Reads the geometry of a Wavefront OBJ file. Objects and materials are passed over.

import { addFace, pointAt } from './meshes.js';
import { completeModel } from './models.js';
import { triangulate } from './polygons.js';

/** @import { Faces, Mesh } from './meshes.js' */

/** @type {Record<string, number>} How many numbers each list keeps. */
const OBJ_WIDTHS = { v: 3, vt: 2, vn: 3 };
// The page gets a turn after this many lines.
const LINES_AT_ONCE = 10_000;

/** @type {(word: string) => string} */
const quoted = (word) => `"${word.length > 24 ? `${word.slice(0, 24)}…` : word}"`;

class ObjReader {
  /** @type {Record<string, number[]>} */
  lists = { v: [], vt: [], vn: [] };
  /** @type {Map<string | number, number>} One vertex for each distinct corner. */
  vertices = new Map();
  /** @type {number[]} Of each vertex, its indexes of v, vt and vn; -1 if left out. */
  indexes = [];
  /** @type {Faces} */
  faces = { triangles: [], diagonals: [], faceCount: 0 };
  /** @type {number[]} by triangle */
  groups = [];
  // 0 until the file says, and -1 after `s off`.
  smoothing = 0;

  /** @param {string} text */
  constructor(text) {
    // Some programs number uv and normals that they never write.
    this.absent = ['vt', 'vn'].filter((keyword) => !new RegExp(`^[ \\t]*${keyword}\\b`, 'm').test(text));
  }

  /** Exporters write `nan` for a normal or a uv that they cannot find. @param {string} keyword @param {string[]} words */
  readVector(keyword, words) {
    const width = OBJ_WIDTHS[keyword];
    const numbers = (keyword === 'vt' ? [...words, '0'] : words).slice(0, width);
    if (numbers.length < width) throw new Error(`"${keyword}" needs ${width} numbers`);
    for (const word of numbers) {
      const isNumber = Number.isFinite(Math.fround(Number(word)));
      if (!isNumber && (keyword === 'v' || !/nan|inf|1\.#/i.test(word))) throw new Error(`${quoted(word)} is not a number`);
      this.lists[keyword].push(isNumber ? Number(word) : NaN);
    }
  }

  /** Gives its vertex. @param {string} word */
  readCorner(word) {
    const match = /^(-?\d+)(?:\/(-?\d+)?(?:\/(-?\d+)?)?)?$/.exec(word);
    if (!match) throw new Error(`${quoted(word)} is not a corner such as 1, 1/2, 1//3 or 1/2/3`);
    const indexes = ['v', 'vt', 'vn'].map((keyword, part) => {
      const [written, length] = [match[part + 1], this.lists[keyword].length / OBJ_WIDTHS[keyword]];
      if (!written || this.absent.includes(keyword)) return -1;
      const index = Number(written) < 0 ? length + Number(written) : Number(written) - 1;
      if (index >= 0 && index < length) return index;
      throw new Error(`there is no "${keyword}" number ${written}; the file has ${length} so far`);
    });
    const key = match[2] || match[3] ? indexes.join() : indexes[0];
    if (!this.vertices.has(key)) this.vertices.set(key, this.indexes.push(...indexes) / 3 - 1);
    return Number(this.vertices.get(key));
  }

  /** @param {string[]} words */
  readFace(words) {
    if (words.length < 3) throw new Error('a face needs at least 3 corners');
    const corners = words.map((word) => this.readCorner(word));
    const triangles = triangulate(corners.map((vertex) => pointAt(this.lists.v, this.indexes[3 * vertex])));
    addFace(this.faces, corners, triangles);
    // A flat face is a group by itself.
    triangles.forEach(() => this.groups.push(this.smoothing < 0 ? -this.faces.faceCount : this.smoothing));
  }

  /** @param {string} line */
  readLine(line) {
    const [keyword, ...words] = line.replace(/(?<!1\.)#.*/, '').trim().split(/\s+/);
    if (Object.hasOwn(this.lists, keyword)) this.readVector(keyword, words);
    if (keyword === 'f') this.readFace(words);
    if (keyword === 's') this.smoothing = words[0] === 'on' ? 1 : Number(words[0]) || -1;
  }

  assemble() {
    const [positions, uv, normal] = Object.entries(OBJ_WIDTHS).map(([keyword, size], part) => {
      const valueAt = (/** @type {number} */ at) =>
        this.lists[keyword][size * this.indexes[3 * Math.floor(at / size) + part] + (at % size)];
      return { values: new Float32Array(size * this.vertices.size).map((_, at) => valueAt(at)), size };
    });
    const attributes = new Map(Object.entries({ uv, normal }));
    return completeModel({ ...this.faces, positions: positions.values, attributes }, this.groups);
  }
}

/**
 * Throws an error that names the line at fault.
 * @type {(text: string, onProgress: (share: number) => Promise<void>) => Promise<Mesh>}
 */
export async function parseObj(text, onProgress) {
  const reader = new ObjReader(text);
  let [pending, number] = ['', 0];
  for (const { 1: line, index } of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    if (++number % LINES_AT_ONCE === 0) await onProgress(index / text.length);
    pending += line.replace(/\\$/, ' ');
    if (line.endsWith('\\') && !line.includes('#')) continue;
    try {
      reader.readLine(pending);
    } catch (error) {
      throw new Error(`line ${number}: ${/** @type {Error} */ (error).message}`, { cause: error });
    }
    pending = '';
  }
  await onProgress(1);
  return reader.assemble();
}
