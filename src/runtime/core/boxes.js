// A range is a list of lows and then as many highs: six numbers for a box, and 32 for matrices.

/**
 * @param {ArrayLike<number>} values
 * @param {number} size How many numbers each has.
 */
export function rangeOf(values, size, end = values.length) {
  const range = Array(2 * size).fill(Infinity).fill(-Infinity, size);
  for (let at = 0; at < end; at++) {
    // As on the GPU, NaN counts for nothing.
    if (values[at] < range[at % size]) range[at % size] = values[at];
    if (values[at] > range[size + (at % size)]) range[size + (at % size)] = values[at];
  }
  return range;
}

/** @type {(a: number[], b: number[]) => number[]} */
export const addBoxes = (a, b) => a.map((end, at) => end + b[at]);

/**
 * Takes a box of points through a matrix or a range of them, or one of directions if `w` is zero.
 * @type {(box: ArrayLike<number>, matrix: ArrayLike<number>, w: number) => number[]}
 */
export function transformBox(box, matrix, w) {
  const highs = matrix.length - 16;
  const result = [0, 0, 0, 0, 0, 0];
  for (let row = 0; row < 3; row++) {
    let [low, high] = [w * matrix[12 + row], w * matrix[highs + 12 + row]];
    for (let column = 0; column < 3; column++) {
      const a = matrix[4 * column + row];
      const b = matrix[highs + 4 * column + row];
      low += Math.min(a * box[column], a * box[3 + column], b * box[column], b * box[3 + column]);
      high += Math.max(a * box[column], a * box[3 + column], b * box[column], b * box[3 + column]);
    }
    result[row] = low;
    result[3 + row] = high;
  }
  return result;
}

/** @param {number[]} box */
export function sphereAround([x, y, z, ...highs]) {
  const center = { x: (x + highs[0]) / 2, y: (y + highs[1]) / 2, z: (z + highs[2]) / 2 };
  return { center, radius: Math.hypot(center.x - x, center.y - y, center.z - z) };
}

/** @type {WeakMap<object, {stamp: unknown[], result: any}>} */
const remembered = new WeakMap();

/** @type {(first: unknown[], second: unknown[]) => boolean} */
export const isSameStamp = (first, second) =>
  first.length === second.length && first.every((part, at) => Object.is(part, second[at]));

/**
 * Works something out from an object's data, and again only when the stamp differs.
 * @type {<Result>(owner: object, stamp: unknown[], compute: () => Result) => Result}
 */
export function remember(owner, stamp, compute) {
  let known = remembered.get(owner);
  if (!known || !isSameStamp(known.stamp, stamp)) remembered.set(owner, (known = { stamp, result: compute() }));
  return known.result;
}
