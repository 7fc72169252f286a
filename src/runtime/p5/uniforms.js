// Uploads uniforms to a p5.Shader. Its setUniform() ignores uint, every sampler but sampler2D, and
// before 2.3 mat2.

import { inLayer, uniformName } from '../core/shader.js';
import { blankTexture, textureTarget } from '../core/textures.js';
import { componentCount, isSampler } from '../core/types.js';
import { meshSampler, meshTexture } from '../mesh/texture.js';
import { p5Source } from './mesh.js';

/** @import { Stack } from '../core/stack.js' */
/** @import { EngineValues } from '../core/uniforms.js' */
/** @import { Warp } from '../core/warp.js' */

/** @param {string} type */
export const isRawSampler = (type) => isSampler(type) && type !== 'sampler2D';

/** @param {any} value Older versions have no `isVector`. */
export const isP5Vector = (value) => Array.isArray(value.values) && 'dimensions' in value;

/** @type {EngineValues} */
export const p5Values = {
  components(value, type) {
    if (value._getRGBA) return value._getRGBA([1, 1, 1, 1]).slice(0, componentCount(type));
    return isP5Vector(value) ? value.values : value.matrix;
  },
};

/**
 * @param {Warp} warp
 * @param {WebGL2RenderingContext} gl
 * @param {{name: string, path?: string, type: string}} sampler
 * @param {WebGLTexture} texture
 * @param {number} unit
 */
function bindRawTexture(warp, gl, { name, path = name, type }, texture, unit) {
  const [target, binding] = textureTarget(gl, type);
  gl.activeTexture(gl.TEXTURE0 + unit);
  gl.bindTexture(target, texture);
  const isBound = gl.getParameter(binding) === texture;
  // p5 makes its textures on whichever unit is active.
  gl.activeTexture(gl.TEXTURE0);
  if (isBound || gl.isContextLost()) return;
  throw warp.error(`"${path}" has type ${type}, but its texture is of another shape or canvas`);
}

/**
 * @param {Stack} stack
 * @param {any} renderer
 * @param {any} shader
 * @param {any} geometry
 */
export function uploadStack({ links, program }, renderer, shader, geometry) {
  const gl = renderer.GL;
  // p5 gives the first units to its own samplers.
  let unit = shader.samplers.length;
  shader.setUniform('warpcFill', renderer.states.curFillColor);
  shader.useProgram();
  links.forEach(({ applied: { warp, inputs, valuesOf } }, index) => {
    const values = valuesOf().current(inputs);
    warp.uniforms.forEach((uniform, at) => {
      const [name, type, value] = [uniformName(warp, uniform, index), uniform.type, values[at]];
      const place = shader.uniforms[name]?.location;
      if (!place) return;
      if (isRawSampler(type)) {
        bindRawTexture(warp, gl, uniform, value ?? blankTexture(gl, type), unit);
        gl.uniform1i(place, unit++);
      } else if (type.startsWith('u')) gl[`uniform${componentCount(type)}uiv`](place, [value].flat());
      else if (/^mat2(x2)?$/.test(type)) gl.uniformMatrix2fv(place, false, value);
      else shader.setUniform(name, value ?? renderer._getEmptyTexture());
    });
    const meshPlace = shader.uniforms[inLayer(meshSampler.name, index)]?.location;
    if (!meshPlace) return;
    const texture = meshTexture({ warp, weld: program.weld }, gl, p5Source(warp, renderer, geometry));
    bindRawTexture(warp, gl, meshSampler, texture, unit);
    gl.uniform1i(meshPlace, unit++);
  });
}
