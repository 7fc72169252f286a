// What the Babylon.js module knows of the engine's textures, values and geometries.

import { blankTexture } from '../core/textures.js';

/** @import { TextureKind } from '../core/textures.js' */
/** @import { EngineValues } from '../core/uniforms.js' */
/** @import { Warp } from '../core/warp.js' */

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
  const kind = { prefix: '', shape: '2D', nearest: nearestModes.includes(internal.samplingMode) };
  if (integerFormats.includes(internal.format)) {
    kind.prefix = signedTypes.includes(internal.type) ? 'i' : 'u';
  }
  if (internal.is2DArray) kind.shape = '2DArray';
  if (internal.is3D) kind.shape = '3D';
  if (internal.isCube) kind.shape = 'Cube';
  return kind;
}

/**
 * As much of an InternalTexture as it takes to be bound.
 * @param {WebGLTexture} texture
 * @param {string} type That of the sampler.
 */
export function wrapTexture(texture, type) {
  return {
    isCube: type.endsWith('Cube'),
    is3D: type.endsWith('3D'),
    is2DArray: type.endsWith('Array'),
    _hardwareTexture: { underlyingResource: texture },
  };
}

/**
 * What an unset sampler reads.
 * @param {WebGL2RenderingContext} gl
 * @param {string} type
 */
export function standIn(gl, type) {
  return wrapTexture(blankTexture(gl, type), type);
}

/** @type {EngineValues} */
export const babylonValues = {
  isTexture: (value) => typeof value.getInternalTexture === 'function',
  textureKind: babylonTextureKind,
  components: (value) => value.asArray?.(),
};

/** @type {(warp: Warp, mesh: import('@babylonjs/core').Mesh) => void} */
export function checkGeometry(warp, mesh) {
  /** @type {Record<number, 'i' | 'u'>} Babylon.js turns smaller integers into floats. */
  const formats = { [WebGL2RenderingContext.INT]: 'i', [WebGL2RenderingContext.UNSIGNED_INT]: 'u' };
  warp.parts.variables?.checkIntegers(warp, (name) => {
    const buffer = mesh.getVertexBuffer(name);
    return buffer ? (formats[buffer.type] ?? 'float') : undefined;
  });
  warp.parts.variables?.checkMatrices(warp, 'Babylon.js', ({ name }) => mesh.getVertexBuffer(name));
}
