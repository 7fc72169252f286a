// The part that runs a warp on the CPU, for p5.js: `point`, and shapes that meet no shader.

import { createCpuWarp } from '../cpu/state.js';
import { p5Image, p5Point, warpShape } from './cpu.js';

/** @import { AppliedWarp, BuiltInInputs } from '../core/uniforms.js' */
/** @import { PointInputs } from '../cpu/point.js' */

/**
 * @param {AppliedWarp} applied
 * @param {BuiltInInputs} inputs
 * @param {any} target A sketch or a p5.Graphics.
 */
export function queries(applied, inputs, target) {
  const cpu = createCpuWarp(applied, inputs, (texture) => p5Image(target._renderer, texture));
  // A sketch has its camera before it has drawn anything.
  cpu.noteDraw();
  return {
    /** @type {(position: any, given: PointInputs) => any} */
    point: (position, given) => cpu.run((state) => p5Point(state, target._renderer, position, given)),
    /** @param {object} shape */
    warpShape: (shape) => cpu.run((state) => warpShape(state, target._renderer, shape)),
  };
}

/** @typedef {ReturnType<typeof queries>} SketchQueries */
