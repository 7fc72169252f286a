// The part for a warp that has samplers.

import { isInteger } from '../core/types.js';
import { samplers as shared } from '../three/samplers.js';
import { needRelease } from './engine.js';
import { drawFlippedCopy, flippedCopyOf } from './flip.js';
import { textureNode, tslBlank, tslConstants } from './textures.js';

/** @import { Warp, WarpVariable } from '../core/warp.js' */
/** @import { NativeWriter } from './native.js' */

/**
 * @param {Warp} warp
 * @param {any} renderer
 * @param {string} name
 * @param {any} texture
 */
function checkFilterable(warp, renderer, name, { isDepthTexture, type }) {
  if (isDepthTexture) {
    throw warp.error(`"${name}" cannot be a depth texture on WebGPU: copy it to a colour texture`);
  }
  if (type === tslConstants.FloatType && !renderer.hasFeature('float32-filterable')) {
    throw warp.error(`"${name}" is a texture of FloatType, which this GPU cannot sample: use HalfFloatType`);
  }
}

/**
 * The arguments that stand for a sampler, and a function that sets it for a draw.
 * @param {NativeWriter} writer
 * @param {WarpVariable} sampler
 */
function bindSampler(writer, { name, type }) {
  const { three, isWgsl, warp } = writer;
  if (isInteger(type) && type.endsWith('Cube')) {
    throw warp.error(`WebGPURenderer has no cube textures of integers, as "${name}" needs`);
  }
  if (isWgsl) needRelease(writer, 177, `on WebGPU, the sampler "${name}"`);
  if (isInteger(type) && !type.endsWith('2D')) {
    needRelease(writer, isWgsl ? 186 : 176, `the ${type} "${name}"`);
  }
  const node = textureNode(writer, type);
  const values = [node];
  // A texture of integers has no sampler, and the function never uses the one that it takes.
  if (isWgsl) values.push([isInteger(type) ? textureNode(writer, 'sampler2D') : node, '_sampler']);
  const flips = !isWgsl && type === 'sampler2D';
  /** @type {(texture: any, renderer: any) => void} */
  const set = (texture, renderer) => {
    if (texture && isWgsl) checkFilterable(warp, renderer, name, texture);
    node.value = (flips && flippedCopyOf(texture)) || texture || tslBlank(three, type);
  };
  /** @type {(texture: any, frame: any) => void} */
  const prepare = (texture, frame) => drawFlippedCopy(three, frame, texture);
  return { values, set, prepare: flips ? prepare : undefined };
}

export const samplers = /* @__PURE__ */ Object.assign({ bindSampler }, shared);
