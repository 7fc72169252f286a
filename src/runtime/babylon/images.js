// The part for a warp that has samplers: Babylon.js's textures, as the checks and the CPU take them.

import { createSamplers } from '../core/samplers.js';
import { fromHalfFloat } from '../cpu/textures.js';
import { updateCounts } from './mesh.js';

/** @import { TextureKind } from '../core/samplers.js' */
/** @import { CpuImage } from '../cpu/textures.js' */

const textureUpdaters = ['updateRawTexture', 'updateDynamicTexture', 'updateVideoTexture'];

/**
 * By Babylon.js's format: which of a texel's numbers is red, green, blue and alpha.
 * @type {Record<number, (number | null)[]>}
 */
const texelLayouts = {
  0: [null, null, null, 0],
  1: [0, 0, 0],
  2: [0, 0, 0, 1],
  4: [0, 1, 2],
  5: [0, 1, 2, 3],
  6: [0],
  7: [0, 1],
  8: [0],
  9: [0, 1],
  10: [0, 1, 2],
  11: [0, 1, 2, 3],
};

/** @type {Record<number, (stored: number) => number>} By Babylon.js's type. */
const texelDecoders = {
  0: (byte) => byte / 255,
  1: Number,
  2: fromHalfFloat,
  3: (byte) => Math.max(byte / 127, -1),
};

/**
 * Four floats for each texel of a raw texture.
 * @param {any} internal
 * @param {(stored: number) => number} decode
 */
function rawTexels({ _bufferView: data, format, width, height }, decode) {
  const layout = texelLayouts[format];
  const size = 1 + Math.max(...layout.map(Number));
  return Float64Array.from({ length: 4 * width * height }, (_, at) => {
    const from = layout[at % 4] ?? null;
    return from === null ? Number(at % 4 === 3) : decode(data[size * (at >> 2) + from]);
  });
}

/**
 * Babylon.js keeps the data of a raw texture, but not the picture of any other. That is read back.
 * @param {any} texture
 * @returns {CpuImage | undefined}
 */
function babylonImage(texture) {
  const internal = texture.getInternalTexture();
  const { wrapU, wrapV, samplingMode } = texture;
  /** @type {CpuImage['wraps']} */
  const wrapNames = ['clamp', 'repeat', 'mirror'];
  const wraps = [wrapNames[wrapU], wrapNames[wrapV]];
  const nearest = [1, 4, 5, 6, 7, 8].includes(samplingMode);
  if (!internal?.isReady) return { version: 0, width: 0, height: 0, nearest, wraps };

  const { width, height, format, type } = internal;
  const engine = internal.getEngine();
  const updates = updateCounts(engine, 'textures', textureUpdaters).get(internal);
  const frame = texture.isRenderTarget && (texture.getScene()?.getFrameId() ?? engine.frameId);
  const version = [internal.uniqueId, updates, frame, wraps, nearest].join();
  const described = { version, width, height, nearest, wraps, isSrgb: internal._useSRGBBuffer };
  /** @type {(read: () => ArrayLike<number>, more: Partial<CpuImage>) => CpuImage} */
  const withData = (read, more) =>
    Object.defineProperty({ ...described, ...more }, 'data', { get: read });

  const decode = format >= 8 ? Number : texelDecoders[type];
  if (internal._bufferView && texelLayouts[format] && decode) {
    return withData(() => rawTexels(internal, decode), { flipY: internal.invertY });
  }
  const isCompressed = /ktx|dds|basis/.test(internal._extension);
  if (isCompressed || ![4, 5].includes(format) || type > 2) return undefined;
  return withData(() => texture._readPixelsSync(), { decode: type > 0 ? Number : texelDecoders[0] });
}

/** The values of Babylon.js's constants, since the whole namespace need not be passed. */
const babylonConstants = {
  signedTypes: [3, 4, 6],
  integerFormats: [8, 9, 10, 11],
  nearestModes: [1, 4],
};

/**
 * @param {import('@babylonjs/core').BaseTexture} texture
 * @returns {TextureKind | undefined}
 */
function babylonTextureKind(texture) {
  const { signedTypes, integerFormats, nearestModes } = babylonConstants;
  const internal = texture.getInternalTexture();
  if (!internal?.isReady) return undefined;
  /** @type {TextureKind} */
  const kind = { prefix: '', shape: '2D', nearest: nearestModes.includes(internal.samplingMode), isUnit: false };
  if (integerFormats.includes(internal.format)) {
    kind.prefix = signedTypes.includes(internal.type) ? 'i' : 'u';
  }
  kind.isUnit = !kind.prefix && internal.type === 0;
  if (internal.is2DArray) kind.shape = '2DArray';
  if (internal.is3D) kind.shape = '3D';
  if (internal.isCube) kind.shape = 'Cube';
  return kind;
}

export const samplers = /* @__PURE__ */ createSamplers({
  isTexture: (value) => typeof value.getInternalTexture === 'function',
  kindOf: babylonTextureKind,
  imageOf: babylonImage,
});
