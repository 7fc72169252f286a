// The GLSL that goes before a vertex shader's main function, in the engines that take GLSL.

import { vertexGlsl } from 'generated';

/** @import { AppliedWarp } from './uniforms.js' */
/** @import { Warp, WarpVariable } from './warp.js' */

/**
 * A uniform's name in the shader. It is numbered, since an engine may have a use for any word.
 * @type {(warp: Warp, uniform: WarpVariable) => string}
 */
export const uniformName = (warp, uniform) => `warpcUniform${warp.parameters.indexOf(uniform)}`;

/** @type {(applied: AppliedWarp) => number} Above zero, and another for each shader. */
export const programKey = ({ warp, weld }) => 2 * warp.key + Number(weld) + 1;

/**
 * @param {AppliedWarp} applied
 * @param {(varying: WarpVariable) => boolean} [isHidden] Whether it is to be no varying here.
 */
export function warpDefinitions({ warp, weld }, isHidden = () => false) {
  const hidden = warp.varyings.filter(isHidden).map((each) => warp.parameters.indexOf(each));
  const switches = [...(weld ? ['WELD'] : []), ...hidden.map((at) => `HIDES_${at}`)];
  return [
    '',
    ...switches.map((name) => `#define WARPC_${name}`),
    // Engines patch shaders as text, and a line that -g cites can hold the words that they look for.
    warp.glsl.replace(/\/\/.*/g, ''),
    `#ifdef WARPC_SKINNED\n${warp.parts.slopes?.skinGlsl ?? ''}#endif`,
    vertexGlsl,
  ].join('\n');
}
