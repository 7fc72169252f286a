// The built-in shapes. Each is 2 across and centred on the origin.

import { add, cross, onCircle, scale, subtract } from './vectors.js';

/** @import { Vector } from './vectors.js' */

/**
 * @typedef {object} Mesh
 * @property {Vector[]} positions
 * @property {Vector[]} normals
 * @property {Vector[]} uvs
 * @property {number[][]} faces polygons, anticlockwise from outside
 * @property {Map<string, Vector[]>} [attributes] the values that it has for the warp
 */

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

/** @type {(mesh: Mesh, grid: Grid) => void} */
function addGrid(mesh, [columns, rows, patch]) {
  for (let row = 0; row <= rows; row++) {
    for (let column = 0; column <= columns; column++) {
      const [position, normal] = patch(column / columns, row / rows);
      const corner = mesh.positions.push(position) - 1;
      const below = corner - columns - 1;
      mesh.normals.push(normal);
      mesh.uvs.push([column / columns, row / rows]);
      if (row > 0 && column > 0) mesh.faces.push([below - 1, below, corner, corner - 1]);
    }
  }
}

/** @type {(shape: string, edges: number) => Mesh} */
export function buildShape(shape, edges) {
  /** @type {Mesh} */
  const mesh = { positions: [], normals: [], uvs: [], faces: [] };
  for (const grid of SHAPES[shape](edges)) addGrid(mesh, grid);
  return mesh;
}

/**
 * @typedef {object} Bounds
 * @property {Vector} low
 * @property {Vector} sides
 * @property {Vector} center
 * @property {number} size the longest side
 */

/** @type {(positions: Vector[]) => Bounds} */
export function boundsOf(positions) {
  const [low, high] = [Math.min, Math.max].map((pick) =>
    [0, 1, 2].map((axis) => positions.reduce((best, point) => pick(best, point[axis]), positions[0][axis])),
  );
  const sides = subtract(high, low);
  return { low, sides, center: add(low, sides, 0.5), size: Math.max(...sides) };
}

/** @type {(bounds: Bounds, position: Vector, axis: number) => number} From 0 to 1 across the box. */
export const fractionAlong = ({ low, sides }, position, axis) => (position[axis] - low[axis]) / (sides[axis] || 1);

/** @type {(mesh: Mesh, size: number) => Mesh} Scales about the origin. */
export function resized(mesh, size) {
  const factor = size / boundsOf(mesh.positions).size;
  return { ...mesh, positions: mesh.positions.map((position) => scale(position, factor)) };
}
