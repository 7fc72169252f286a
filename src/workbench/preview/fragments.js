// Puts a fragment shader together: the preview's own text, and for pixel normals what warpc wrote.

import surface from './surface.glsl';
import { layoutOf } from './variables.js';
import { viewableVaryings } from './varyings.js';

/** @import { Warp } from './scene.js' */
/** @import { Variable } from './variables.js' */

const PREAMBLE = '#version 300 es\nprecision highp float;\nprecision highp int;\n';

/**
 * warpcColor holds the values that are black and white, since a new uniform would take a name from warps.
 * @type {(expression: string, variable: Variable) => string}
 */
function showVarying(expression, { type }) {
  const value = `vec3(${expression}${layoutOf(type).rows === 2 ? ', warpcColor.x' : ''})`;
  const shade = `vec4((${value} - warpcColor.x) / (warpcColor.y - warpcColor.x), 1)`;
  return `warpcPixel = warpcLineOpacity > 0.0 ? vec4(warpcLineOpacity) : ${shade};`;
}

/** @type {(variable: Variable) => string} */
const declare = ({ name, type, length, flat }) => `${flat ? 'flat ' : ''}in ${type} ${name}${length ? `[${length}]` : ''};`;

/** @type {(warp: Warp, kind: string, varying: string) => string} `kind` is a value of --normals. */
export function fragmentShader(warp, kind, varying) {
  const shown = viewableVaryings(warp).get(varying);
  const show = (/** @type {string} */ normal) => (shown ? showVarying(varying, shown) : `warpcShade(${normal});`);
  if (kind === 'pixel') {
    return `${PREAMBLE}${surface}#define WARPC_SHOW ${show('viewNormal')}\n${warp.pixelShader.replace(/^#version.*/, '')}`;
  }
  return `${PREAMBLE}${surface}${shown ? declare(shown) : 'in vec3 vNormal;'}\nvoid main() { ${show('vNormal')} }`;
}
