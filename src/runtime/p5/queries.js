// The part that runs warps on the CPU, for p5.js: `point`, and shapes that meet no shader.

import { runOnCpu } from '../cpu/state.js';
import { p5Image, p5Point, warpShape } from './cpu.js';

/** @import { Stack } from '../core/stack.js' */
/** @import { PointInputs } from '../cpu/point.js' */
/** @import { CpuState } from '../cpu/state.js' */

/** @type {<Result>(stack: Stack, renderer: any, action: (state: CpuState) => Result) => Result} */
function run(stack, renderer, action) {
  return runOnCpu({ image: (texture) => p5Image(renderer, texture), spaceOf: () => undefined }, stack, undefined, action);
}

export const queries = {
  /** @type {(stack: Stack, renderer: any, position: any, given: PointInputs) => any} */
  point: (stack, renderer, position, given) => run(stack, renderer, (state) => p5Point(state, renderer, position, given)),
  /** @type {(stack: Stack, renderer: any, shape: object) => any} */
  warpShape: (stack, renderer, shape) => run(stack, renderer, (state) => warpShape(state, renderer, shape)),
};

/** @typedef {typeof queries} SketchQueries */
