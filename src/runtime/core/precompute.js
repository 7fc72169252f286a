// warpc moves work that depends only on uniforms out of the shader, into one more uniform.

/** @import { Warp, WarpVariable } from './warp.js' */

/**
 * Gives a function that works out that uniform. It does the work again only after a change.
 * @template Inputs
 * @param {Warp} warp
 * @param {(uniform: WarpVariable, inputs: Inputs) => number | number[]} read
 */
export function createPrecomputer({ parameters, sources = [], precompute }, read) {
  /** @type {number[]} */
  let given = [];
  /** @type {number[] | undefined} */
  let result;
  return (/** @type {Inputs} */ inputs) => {
    const values = sources.map((at) => {
      const source = parameters[at];
      const value = read(source, inputs);
      return source.length ? [value].flat() : value;
    });
    const numbers = values.flat();
    if (result && numbers.every((number, at) => number === given[at])) return result;
    given = numbers;
    result = Array.from(precompute?.(...values) ?? []);
    return result;
  };
}
