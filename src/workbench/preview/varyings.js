// Shows a varying as colour.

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

/**
 * The fragment shader for it. warpcColor holds the values that are black and white, since a new
 * uniform would take a name from warps.
 * @type {(expression: string, variable: Variable) => string}
 */
export const varyingShader = (expression, { name, type, length, flat }) => `#version 300 es
precision highp float;
precision highp int;
uniform vec3 warpcColor;
uniform float warpcLineOpacity;
${flat ? 'flat ' : ''}in ${type} ${name}${length ? `[${length}]` : ''};
out vec4 warpcPixel;
void main() {
  warpcPixel.rgb = vec3(${expression}${layoutOf(type).rows === 2 ? ', warpcColor.x' : ''}) - warpcColor.x;
  warpcPixel = vec4(warpcPixel.rgb / (warpcColor.y - warpcColor.x), 1);
  if (warpcLineOpacity > 0.0) warpcPixel = vec4(warpcLineOpacity);
}`;
