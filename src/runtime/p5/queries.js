// The part that runs warps on the CPU, for p5.js: `point`, and shapes that meet no shader.

import { runOnCpu } from '../cpu/state.js';
import { p5Point, p5Surface, warpShape } from './cpu.js';

/** @import { Stack } from '../core/stack.js' */
/** @import { PointInputs } from '../cpu/point.js' */
/** @import { CpuState } from '../cpu/state.js' */

/** @type {<Result>(stack: Stack, renderer: any, action: (state: CpuState) => Result) => Result} */
function run(stack, renderer, action) {
  return runOnCpu({ spaceOf: () => undefined }, stack, renderer, action);
}

export const queries = {
  /** @type {(stack: Stack, renderer: any, position: any, given: PointInputs) => any} */
  point: (stack, renderer, position, given) => run(stack, renderer, (state) => p5Point(state, renderer, position, given)),
  /** @type {(stack: Stack, renderer: any, x: number, z: number, given: PointInputs) => any} */
  surface: (stack, renderer, x, z, given) => run(stack, renderer, (state) => p5Surface(state, renderer, x, z, given)),
  /** @type {(stack: Stack, renderer: any, shape: object) => any} */
  warpShape: (stack, renderer, shape) => run(stack, renderer, (state) => warpShape(state, renderer, shape)),
};

/** @typedef {typeof queries} SketchQueries */
