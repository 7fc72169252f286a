// The part for a warp that has samplers.

import { wrapMethod } from '../core/patches.js';
import { createSamplers } from '../core/samplers.js';
import { isRawSampler } from './uniforms.js';

/** @import { CpuImage } from '../cpu/textures.js' */

/** @type {WeakMap<object, number>} */
const imageChanges = new WeakMap();

/**
 * A p5.Image says when it changes. Graphics and videos do not, so they are never the same twice.
 * @param {any} source
 */
function imageVersion(source) {
  if (!source.isModified || source.elt) return {};
  if (!imageChanges.has(source)) {
    imageChanges.set(source, 0);
    wrapMethod(source, 'setModified', (set, isModified) => {
      if (isModified) imageChanges.set(source, Number(imageChanges.get(source)) + 1);
      return set(isModified);
    });
  }
  return imageChanges.get(source);
}

/**
 * @param {any} renderer
 * @param {any} source
 * @returns {CpuImage | undefined}
 */
function p5Image(renderer, source) {
  const picture = source.elt ?? source.canvas;
  if (!picture) return undefined;
  const { textureWrapX, textureWrapY } = renderer.states;
  const wraps = [textureWrapX, textureWrapY];
  const [width, height] = [picture.videoWidth ?? picture.width, picture.videoHeight ?? picture.height];
  const version = imageVersion(source);
  return { version, width, height, picture, premultiplyAlpha: true, nearest: false, wraps };
}

export const samplers = /* @__PURE__ */ createSamplers({
  isTexture(value, type) {
    if (isRawSampler(type)) return value instanceof WebGLTexture;
    // Images, graphics, framebuffers and videos have no common class.
    return typeof value.width === 'number' && typeof value.height === 'number';
  },
  noun: (type) =>
    isRawSampler(type) ? 'a WebGLTexture from drawingContext: p5.js has none such' : 'a texture',
  imageOf: (texture, renderer) => p5Image(renderer, texture),
});
