// The part for a warp that has samplers, under any renderer of three.js's.

import { createSamplers } from '../core/samplers.js';
import { blankTexture } from '../core/textures.js';
import { isInteger } from '../core/types.js';
import { fromHalfFloat } from '../cpu/textures.js';

/** @import { TextureKind } from '../core/samplers.js' */
/** @import { CpuImage } from '../cpu/textures.js' */

/** The values of three.js's constants, since the whole namespace need not be passed. */
const threeConstants = {
  signedTypes: [1010, 1011, 1013],
  integerFormats: [1029, 1031, 1032, 1033],
  nearestFilters: [1003, 1004],
};

/**
 * @param {any} texture
 * @returns {TextureKind}
 */
function threeTextureKind(texture) {
  const { signedTypes, integerFormats, nearestFilters } = threeConstants;
  const nearest = [texture.minFilter, texture.magFilter].every((at) => nearestFilters.includes(at));
  /** @type {TextureKind} */
  const kind = { prefix: '', shape: '2D', nearest, isUnit: false };
  if (integerFormats.includes(texture.format)) {
    kind.prefix = signedTypes.includes(texture.type) ? 'i' : 'u';
  }
  kind.isUnit = !kind.prefix && texture.type === 1009 && !texture.isCompressedTexture;
  const { isArrayTexture, isDataArrayTexture, isCompressedArrayTexture } = texture;
  if (isArrayTexture || isDataArrayTexture || isCompressedArrayTexture) kind.shape = '2DArray';
  if (texture.isData3DTexture) kind.shape = '3D';
  if (texture.isCubeTexture) kind.shape = 'Cube';
  return kind;
}

/** @type {Record<string, object>} For each type of sampler, what three.js takes for a texture. */
const standIns = {};

/**
 * What an unset sampler reads. Given null, three.js binds a blank texture, but never of integers.
 * @param {any} renderer
 * @param {string} type
 */
function standIn(renderer, type) {
  if (!renderer || !isInteger(type)) return null;
  const texture = (standIns[type] ??= { version: 0 });
  renderer.properties.get(texture).__webglTexture = blankTexture(renderer.getContext(), type);
  return texture;
}

/** @type {Record<number, (stored: number) => number>} By the value of three.js's type. */
const texelDecoders = {
  1009: (byte) => byte / 255,
  1010: (byte) => Math.max(byte / 127, -1),
  1015: Number,
  1016: fromHalfFloat,
};

/** @type {Record<number, number>} By the value of three.js's format. */
const texelChannels = { 1022: 3, 1023: 4, 1028: 1, 1029: 1, 1030: 2, 1031: 2, 1032: 3, 1033: 4 };

/** @type {Record<number, CpuImage['wraps'][0]>} */
const wrapNames = { 1000: 'repeat', 1001: 'clamp', 1002: 'mirror' };

/**
 * @param {any} texture
 * @returns {CpuImage | undefined}
 */
function threeImage(texture) {
  const { image, format, type, flipY, premultiplyAlpha, wrapS, wrapT, magFilter } = texture;
  const onlyOnGpu = ['RenderTarget', 'Compressed', 'Depth', 'Framebuffer', 'External', 'Storage'];
  if (onlyOnGpu.some((kind) => texture[`is${kind}Texture`])) return undefined;
  const isUploaded = image && texture.version > 0;
  const described = {
    version: `${texture.version} ${texture.source.version} ${image?.currentTime}`,
    width: isUploaded ? (image.naturalWidth ?? image.videoWidth ?? image.width) : 0,
    height: image?.naturalHeight ?? image?.videoHeight ?? image?.height,
    flipY,
    premultiplyAlpha,
    isSrgb: texture.colorSpace === 'srgb' && type === 1009,
    nearest: threeConstants.nearestFilters.includes(magFilter),
    wraps: [wrapNames[wrapS], wrapNames[wrapT]],
  };
  if (!texture.isDataTexture) return { ...described, picture: image };
  const channels = texelChannels[format];
  const decode = threeConstants.integerFormats.includes(format) ? Number : texelDecoders[type];
  if (!channels || !decode || !image.data) return undefined;
  return { ...described, data: image.data, channels, decode };
}

export const samplers = /* @__PURE__ */ Object.assign(
  /* @__PURE__ */ createSamplers({
    isTexture: (value) => value.isTexture === true,
    // A wrapper of a WebGLTexture does not say what it holds.
    kindOf: (texture) => (texture.isExternalTexture ? undefined : threeTextureKind(texture)),
    imageOf: threeImage,
  }),
  { standIn },
);
