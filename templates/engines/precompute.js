// warpc moves work that depends only on uniforms out of the shader, into one more uniform.

import { warpInterface } from './warp.js';

/** @import { WarpVariable } from './warp.js' */

/** @type {{compute?: (...values: any[]) => Float32Array}} */
const uniformWork = {};
// {{precompute uniformWork}}

/**
 * Gives a function that works out that uniform. It does the work again only after a change.
 * @template Inputs
 * @param {(uniform: WarpVariable, inputs: Inputs) => number | number[]} read
 */
export function createPrecomputer(read) {
  const { parameters, precompute = [] } = warpInterface;
  const sources = precompute.flatMap(({ name, builtin }) =>
    parameters.filter((each) => each.name === name && each.builtin === builtin),
  );
  /** @type {number[]} */
  let given = [];
  /** @type {number[] | undefined} */
  let result;
  return (/** @type {Inputs} */ inputs) => {
    const values = sources.map((source) => {
      const value = read(source, inputs);
      return source.length ? [value].flat() : value;
    });
    const numbers = values.flat();
    if (result && numbers.every((number, at) => number === given[at])) return result;
    given = numbers;
    result = Array.from(uniformWork.compute?.(...values) ?? []);
    return result;
  };
}
