// Damped least squares within ranges: the Levenberg-Marquardt method.

import { add, clamp, dot, scale } from './vectors.js';

/** @import { Vector } from './vectors.js' */

/**
 * @typedef {object} Unknown one float of a uniform
 * @property {Vector} values
 * @property {number} index in those
 * @property {Vector} limits
 * @property {number} reach the length of its slider, so that all are moved alike
 */

/**
 * @typedef {object} Problem
 * @property {Unknown[]} unknowns
 * @property {() => Vector} misses how far each coordinate still has to go, in pixels
 * @property {() => Vector[]} slopes for each unknown, how it moves those coordinates
 */

// Each try that makes things worse is followed by one that is damped more.
const DAMPINGS = [1e-4, 1e-2, 0.3, 3, 30, 1000];
// In lengths of a slider. A longer step could leap to another wave.
const LONGEST_STEP = 0.2;
// In pixels. Less than this is no progress.
const LEAST_GAIN = 0.02;

/** @type {(rows: Vector[]) => Vector} Each row ends with its right-hand side. The matrix is positive definite. */
function solve(rows) {
  for (let pivot = 0; pivot < rows.length; pivot++) {
    const unit = scale(rows[pivot], 1 / rows[pivot][pivot]);
    rows = rows.map((row, at) => (at === pivot ? unit : add(row, unit, -row[pivot])));
  }
  return rows.map((row) => row[rows.length]);
}

/** @type {(columns: Vector[], misses: Vector, damping: number) => Vector} There are few misses, so the system has their size. */
function dampedStep(columns, misses, damping) {
  const rows = misses.map((_, at) => columns.map((column) => column[at]));
  // Where nothing responds by even a pixel, rounding must not be taken for a slope.
  const level = damping * Math.max(1, ...rows.map((row) => dot(row, row)));
  const pulls = solve(rows.map((row, at) => [...rows.map((other, to) => dot(row, other) + (at === to ? level : 0)), misses[at]]));
  return columns.map((column) => dot(column, pulls));
}

/** @type {(unknowns: Unknown[], columns: Vector[], misses: Vector, damping: number) => Vector} */
function stepWithinLimits(unknowns, columns, misses, damping) {
  const step = dampedStep(columns, misses, damping);
  const isStuck = unknowns.map(({ values, index, limits: [low, high] }, at) =>
    (step[at] < 0 && values[index] <= low) || (step[at] > 0 && values[index] >= high));
  if (!isStuck.includes(true)) return scale(step, Math.min(1, LONGEST_STEP / Math.max(...step.map(Math.abs))));
  // The others make up for one that is at the end of its range.
  return stepWithinLimits(unknowns, columns.map((column, at) => (isStuck[at] ? scale(column, 0) : column)), misses, damping);
}

/** @type {(problem: Problem) => boolean} Takes one step, and gives whether that helped. */
export function improve({ unknowns, misses, slopes }) {
  const before = misses();
  const distance = Math.hypot(...before);
  if (!(distance > LEAST_GAIN)) return false;
  const columns = slopes().map((slope, at) => slope.map((part) => (Number.isFinite(part) ? part * unknowns[at].reach : 0)));
  const start = unknowns.map(({ values, index }) => values[index]);
  for (const damping of DAMPINGS) {
    const step = stepWithinLimits(unknowns, columns, before, damping);
    unknowns.forEach(({ values, index, limits: [low, high], reach }, at) => {
      const decimals = clamp(Math.ceil(4.5 - Math.log10(reach)), 0, 20);
      values[index] = step[at] ? clamp(Number((start[at] + reach * step[at]).toFixed(decimals)), low, high) : start[at];
    });
    if (Math.hypot(...misses()) < distance - LEAST_GAIN) return true;
  }
  unknowns.forEach(({ values, index }, at) => (values[index] = start[at]));
  return false;
}
