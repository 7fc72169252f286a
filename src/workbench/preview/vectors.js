// Vectors are arrays of any length. Matrices are 16 numbers, column by column.

/** @typedef {number[]} Vector */

/** @type {(a: Vector, b: Vector, weight?: number) => Vector} */
export const add = (a, b, weight = 1) => a.map((value, axis) => value + weight * b[axis]);

/** @type {(a: Vector, b: Vector) => Vector} */
export const subtract = (a, b) => add(a, b, -1);

/** @type {(vector: Vector, factor: number) => Vector} */
export const scale = (vector, factor) => vector.map((value) => value * factor);

/** @type {(a: Vector, b: Vector) => number} */
export const dot = (a, b) => a.reduce((sum, value, axis) => sum + value * b[axis], 0);

/** @type {(a: Vector, b: Vector) => Vector} */
export const cross = ([x, y, z], [u, v, w]) => [y * w - z * v, z * u - x * w, x * v - y * u];

/** @type {(vector: Vector) => Vector | null} Null if the vector has no direction. */
export function direction(vector) {
  const size = Math.sqrt(dot(vector, vector));
  return size > 0 && size < Infinity ? scale(vector, 1 / size) : null;
}

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @type {(degrees: number) => Vector} The cosine and the sine. */
export const onCircle = (degrees) =>
  // Rounding puts poles exactly on the axis and makes the two sides of a seam equal.
  [Math.cos, Math.sin].map((wave) => Math.round(1e12 * wave((degrees * Math.PI) / 180)) / 1e12);

/** @type {(a: Vector, b: Vector) => Vector} */
export const multiply = (a, b) =>
  a.map((_, index) => {
    const row = index % 4;
    const column = index - row;
    return dot([a[row], a[row + 4], a[row + 8], a[row + 12]], b.slice(column, column + 4));
  });

/** @type {(matrix: Vector) => Vector} The upper left 3 × 3 part. */
export const rotationOf = (matrix) => matrix.slice(0, 11).filter((_, index) => index % 4 < 3);
