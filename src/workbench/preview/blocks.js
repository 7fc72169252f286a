// Lays out the values of a uniform block.

import { layoutOf, scalarArray } from './variables.js';

/** @import { Variable } from './variables.js' */
/** @import { Vector } from './vectors.js' */

// In std140, each element of an array and each column of a matrix starts this many bytes after the last.
const STD140_STRIDE = 16;

/** @type {(block: string, size: number, uniforms: Map<Variable, Vector>) => ArrayBuffer} */
export function packBlock(block, size, uniforms) {
  const bytes = new ArrayBuffer(size);
  for (const [variable, values] of uniforms) {
    if (variable.block !== block) continue;
    const { scalar, rows } = layoutOf(variable.type);
    for (let column = 0; column * rows < values.length; column++) {
      const start = (variable.offset ?? 0) + column * STD140_STRIDE;
      new (scalarArray(scalar))(bytes, start, rows).set(values.slice(column * rows, (column + 1) * rows));
    }
  }
  return bytes;
}
