// The part for a warp that has samplers.

import { readOnCpu } from '../cpu/textures.js';
import { rangeOf } from './boxes.js';
import { isInteger } from './types.js';

/** @import { CpuImage } from '../cpu/textures.js' */
/** @import { Warp, WarpVariable } from './warp.js' */

/**
 * @typedef {object} TextureKind
 * @property {'' | 'i' | 'u'} prefix That of the samplers which can read its format.
 * @property {'2D' | '3D' | 'Cube' | '2DArray'} shape
 * @property {boolean} nearest Whether neither of its filters blends texels.
 * @property {boolean} isUnit Whether its format holds only numbers from 0 to 1.
 */

/**
 * How to read an engine's textures.
 * @typedef {object} EngineTextures
 * @property {(value: any, type: string) => boolean} isTexture
 * @property {(type: string) => string} [noun] What a sampler takes, if not "a texture".
 * @property {(texture: any) => TextureKind | undefined} [kindOf] Undefined until it is known.
 * @property {(texture: any, owner: any) => CpuImage | undefined} imageOf Nothing if only the GPU has the texels.
 */

/**
 * WebGL reads black from a texture of the wrong kind, or draws nothing.
 * @param {Warp} warp
 * @param {WarpVariable} sampler
 * @param {TextureKind} kind
 */
function checkKind(warp, { name, type }, { prefix, shape, nearest }) {
  const fits = `${prefix}sampler${shape}`;
  if (fits !== type) {
    throw warp.error(`"${name}" has type ${type}, but this texture is one for ${fits}`);
  }
  if (isInteger(type) && !nearest) {
    throw warp.error(`"${name}" has type ${type}, so its texture needs nearest filtering`);
  }
}

/** @param {EngineTextures} engine */
export function createSamplers({ isTexture, noun, kindOf, imageOf }) {
  /** @type {(warp: Warp, sampler: WarpVariable, value: unknown) => void} */
  function check(warp, sampler, value) {
    const { name, type } = sampler;
    if (!value || !isTexture(value, type)) {
      throw warp.error(`"${name}" is ${type[0] === 'i' ? 'an' : 'a'} ${type}, so it needs ${noun?.(type) ?? 'a texture'}`);
    }
    const kind = kindOf?.(value);
    if (kind) checkKind(warp, sampler, kind);
  }

  /** @type {(sampler: WarpVariable, texture: any, owner?: unknown) => ReturnType<typeof readOnCpu>} */
  const read = (sampler, texture, owner) => readOnCpu(sampler, texture, texture && imageOf(texture, owner));

  /** @type {WeakMap<object, number[]>} */
  const ranges = new WeakMap();

  /**
   * The lows and then the highs of its channels. Nothing if that would take a read from the GPU in
   * every frame.
   * @type {(sampler: WarpVariable, texture: any) => number[] | undefined}
   */
  function texelRange(sampler, texture) {
    if (texture && kindOf?.(texture)?.isUnit) return [0, 0, 0, 0, 1, 1, 1, 1];
    const image = texture && sampler.type.endsWith('2D') && imageOf(texture, undefined);
    if (texture && (!image || image.picture || texture.isRenderTarget)) return undefined;
    const texels = readOnCpu(sampler, texture, image);
    if (!ranges.has(texels)) ranges.set(texels, rangeOf(texels.texels, 4));
    return ranges.get(texels);
  }

  return { check, read, texelRange };
}

/** @typedef {ReturnType<typeof createSamplers> & Record<string, any>} SamplersPart */
