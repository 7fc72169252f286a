// Meshes, and the built-in shapes. Each shape is 2 across and centred on the origin.

import { add, cross, onCircle, scale, subtract } from './vectors.js';

/** @import { Vector } from './vectors.js' */

/**
 * @typedef {object} Column the values of an attribute
 * @property {Float32Array} values
 * @property {number} size how many of them a vertex has
 */

/**
 * @typedef {object} Faces
 * @property {number[]} triangles three vertices each, anticlockwise from outside
 * @property {boolean[]} [diagonals] for each corner, whether its edge to the next is inside a face
 * @property {number} faceCount
 */

/**
 * @typedef {object} Vertices
 * @property {Float32Array} positions
 * @property {Map<string, Column>} attributes `normal`, `uv` and any others, by the warp's names
 * @property {boolean} [vDownward] whether v = 0 is the top of an image, as in glTF
 * @property {unknown} [origin] what it was read from
 */

/** @typedef {Faces & Vertices} Mesh */

/** @typedef {(u: number, v: number) => Vector[]} Patch a position and a normal for u, v in [0, 1] */
/** @typedef {[columns: number, rows: number, patch: Patch]} Grid */

/** @type {(right: Vector, up: Vector, distance: number) => Patch} */
function square(right, up, distance) {
  const normal = cross(right, up);
  return (u, v) => [add(add(scale(normal, distance), right, 2 * u - 1), up, 2 * v - 1), normal];
}

/** @type {(outline: (v: number) => Vector[]) => Patch} Turns a (radius, y) outline about y. */
function revolve(outline) {
  return (u, v) => {
    const [z, x] = onCircle(360 * u - 180);
    return outline(v).map(([radius, y]) => [radius * x, y, radius * z]);
  };
}

/** @type {(edges: number) => Grid[]} */
function sphereGrids(edges) {
  const rows = Math.max(edges, 2);
  return [[2 * rows, rows, revolve((v) => [onCircle(180 * v - 90), onCircle(180 * v - 90)])]];
}

/** @type {(edges: number) => Grid[]} */
function cubeGrids(edges) {
  return [1, -1]
    .flatMap((side) => [
      square([side, 0, 0], [0, 1, 0], 1),
      square([0, 0, -side], [0, 1, 0], 1),
      square([1, 0, 0], [0, 0, -side], 1),
    ])
    .map((patch) => [edges, edges, patch]);
}

/** @type {(edges: number) => Grid[]} */
function cylinderGrids(edges) {
  const columns = Math.max(edges, 3);
  const rings = Math.ceil(edges / 4);
  return [
    [columns, rings, revolve((v) => [[v / 2, -1], [0, -1]])],
    [columns, edges, revolve((v) => [[0.5, 2 * v - 1], [1, 0]])],
    [columns, rings, revolve((v) => [[(1 - v) / 2, 1], [0, 1]])],
  ];
}

/** @type {(edges: number) => Grid[]} */
function torusGrids(edges) {
  const rows = Math.max(edges, 3);
  const lying = revolve((v) => [add([0.7, 0], onCircle(360 * v), 0.3), onCircle(360 * v)]);
  return [[2 * rows, rows, (u, v) => lying(u, v).map(([x, y, z]) => [x, -z, y])]];
}

/** @type {Record<string, (edges: number) => Grid[]>} */
export const SHAPES = {
  sphere: sphereGrids,
  cube: cubeGrids,
  cylinder: cylinderGrids,
  torus: torusGrids,
  plane: (edges) => [[edges, edges, square([1, 0, 0], [0, 1, 0], 0)]],
  ground: (edges) => [[edges, edges, square([1, 0, 0], [0, 0, -1], 0)]],
};

/** @type {(values: ArrayLike<number>, index: number) => Vector} */
export const pointAt = (values, index) => [values[3 * index], values[3 * index + 1], values[3 * index + 2]];

/** @type {(faces: Faces, corners: number[], triangles: number[][]) => void} The triangles index the corners. */
export function addFace(faces, corners, triangles) {
  faces.faceCount++;
  for (const triangle of triangles) {
    triangle.forEach((corner, at) => {
      faces.triangles.push(corners[corner]);
      faces.diagonals?.push(triangle[(at + 1) % 3] !== (corner + 1) % corners.length);
    });
  }
}

/** @type {(shape: string, edges: number) => Mesh} */
export function buildShape(shape, edges) {
  const faces = { triangles: [], diagonals: [], faceCount: 0 };
  /** @type {number[][]} */
  const [positions, normals, uvs] = [[], [], []];
  for (const [columns, rows, patch] of SHAPES[shape](edges)) {
    for (let row = 0; row <= rows; row++) {
      for (let column = 0; column <= columns; column++) {
        const [position, normal] = patch(column / columns, row / rows);
        const corner = positions.push(...position) / 3 - 1;
        const below = corner - columns - 1;
        normals.push(...normal);
        uvs.push(column / columns, row / rows);
        if (row > 0 && column > 0) addFace(faces, [below - 1, below, corner, corner - 1], [[0, 1, 2], [0, 2, 3]]);
      }
    }
  }
  const [normal, uv] = [normals, uvs].map((values, at) => ({ values: new Float32Array(values), size: 3 - at }));
  return { ...faces, positions: new Float32Array(positions), attributes: new Map(Object.entries({ normal, uv })) };
}

/**
 * @typedef {object} Bounds
 * @property {Vector} low
 * @property {Vector} sides
 * @property {Vector} center
 * @property {number} size the longest side
 */

/** @type {(positions: Float32Array) => Bounds} */
export function boundsOf(positions) {
  const [low, high] = [pointAt(positions, 0), pointAt(positions, 0)];
  for (let at = 0; at < positions.length; at++) {
    low[at % 3] = Math.min(low[at % 3], positions[at]);
    high[at % 3] = Math.max(high[at % 3], positions[at]);
  }
  const sides = subtract(high, low);
  return { low, sides, center: add(low, sides, 0.5), size: Math.max(...sides) };
}

/** @type {(bounds: Bounds, positions: Float32Array, vertex: number, axis: number) => number} From 0 to 1 across the box. */
export const fractionAlong = ({ low, sides }, positions, vertex, axis) =>
  (positions[3 * vertex + axis] - low[axis]) / (sides[axis] || 1);

/** @type {(mesh: Mesh, factor: number) => Mesh} Scales about the origin. */
export const resized = (mesh, factor) => ({ ...mesh, positions: mesh.positions.map((value) => value * factor) });
