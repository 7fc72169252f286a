// The varyings that can be shown as colour.

import { layoutOf } from './variables.js';

/** @import { Warp } from './scene.js' */
/** @import { Variable } from './variables.js' */

/** @type {(warp: Warp) => Map<string, Variable>} By expression: an array gives its elements, and a matrix its columns. */
export function viewableVaryings({ reflection }) {
  /** @type {(name: string, count: number) => string[]} */
  const indexed = (name, count) => (count ? Array.from({ length: count }, (_, at) => `${name}[${at}]`) : [name]);
  return new Map(reflection.varyings.flatMap((variable) => {
    const { name, length = 0, type } = variable;
    const columns = type.startsWith('mat') ? layoutOf(type).columns : 0;
    return indexed(name, length).flatMap((each) => indexed(each, columns)).map((each) => [each, variable]);
  }));
}
