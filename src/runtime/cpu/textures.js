// Textures as the warp's JavaScript reads them, and what the CPU says where it has none.

/** @import { WarpVariable } from '../core/warp.js' */

/** Thrown where the CPU cannot do what the GPU does. The message is a clause that says why. */
export class CpuLack extends Error {
  /** Parts may come from several copies of the runtime, so the class does not tell. */
  isCpuLack = true;
}

/**
 * An engine's texture. It has either `data` or a `picture`.
 * @typedef {object} CpuImage
 * @property {unknown} version Differs whenever the texels do.
 * @property {number} width
 * @property {number} height
 * @property {ArrayLike<number>} [data]
 * @property {number} [channels] How many numbers of `data` a texel has, if not four.
 * @property {(stored: number) => number} [decode] For `data`, such as a division by 255.
 * @property {TexImageSource} [picture]
 * @property {boolean} [flipY]
 * @property {boolean} [premultiplyAlpha]
 * @property {boolean} [isSrgb] Whether the GPU makes its colours linear.
 * @property {boolean} nearest
 * @property {('clamp' | 'repeat' | 'mirror')[]} wraps Along u and v.
 */

/** @param {number} bits */
export function fromHalfFloat(bits) {
  const sign = bits >> 15 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = (bits & 1023) / 1024;
  if (exponent === 0) return sign * 2 ** -14 * fraction;
  return sign * 2 ** (exponent - 15) * (1 + fraction);
}

const unsetTexture = { width: 1, height: 1, texels: [0, 0, 0, 0], repeats: false };

const readerMark = /* @__PURE__ */ Symbol.for('warpc.reader');

/**
 * A 2D canvas would lose the colours under a low alpha. All warps share one context, since a page
 * may have only a few.
 * @param {CpuImage} image
 * @param {TexImageSource} picture
 */
function pictureBytes({ width, height }, picture) {
  const shared = /** @type {Record<symbol, WebGL2RenderingContext | null>} */ (globalThis);
  if (shared[readerMark]?.isContextLost() ?? true) {
    shared[readerMark] = new OffscreenCanvas(1, 1).getContext('webgl2');
  }
  const gl = shared[readerMark];
  if (!gl) throw new CpuLack('reading an image takes WebGL 2');
  const [texture, frame] = [gl.createTexture(), gl.createFramebuffer()];
  const bytes = new Uint8Array(4 * width * height);
  gl.pixelStorei(gl.UNPACK_COLORSPACE_CONVERSION_WEBGL, gl.NONE);
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, picture);
  gl.bindFramebuffer(gl.FRAMEBUFFER, frame);
  gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
  gl.deleteFramebuffer(frame);
  gl.deleteTexture(texture);
  return bytes;
}

/** @param {number} level */
const fromSrgb = (level) => (level < 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4);

/**
 * @param {CpuImage} image
 * @param {string} type The sampler's.
 */
function decodeTexels(image, type) {
  const { width, height, picture, channels = 4 } = image;
  const data = picture ? pictureBytes(image, picture) : (image.data ?? []);
  const decode = picture ? (/** @type {number} */ byte) => byte / 255 : (image.decode ?? Number);
  // WebGL takes a bitmap as it was made.
  const { flipY, premultiplyAlpha } = String(picture) === '[object ImageBitmap]' ? {} : image;
  const texels = new ({ i: Int32Array, u: Uint32Array }[type[0]] ?? Float32Array)(4 * width * height);
  for (let texel = 0; texel < width * height; texel++) {
    const row = Math.floor(texel / width);
    const from = channels * (flipY ? texel + width * (height - 1 - 2 * row) : texel);
    const alpha = channels === 4 ? decode(data[from + 3]) : 1;
    for (let channel = 0; channel < Math.min(channels, 3); channel++) {
      const level = decode(data[from + channel]) * (premultiplyAlpha ? alpha : 1);
      texels[4 * texel + channel] = image.isSrgb ? fromSrgb(level) : level;
    }
    texels[4 * texel + 3] = alpha;
  }
  return texels;
}

/** @type {WeakMap<object, {version: unknown, texels: ArrayLike<number>}>} */
const cpuTextures = new WeakMap();

/**
 * The same object for as long as the texture does not change.
 * @param {WarpVariable} sampler
 * @param {object | null} texture
 * @param {CpuImage | undefined} image
 * @returns {{texels: ArrayLike<number>}}
 */
export function readOnCpu({ name, type }, texture, image) {
  if (!texture) return unsetTexture;
  if (!image) throw new CpuLack(`only the GPU can read the texture of "${name}"`);
  const { version, width, height, nearest, wraps } = image;
  // One that has not loaded yet.
  if (!width) return unsetTexture;
  const old = cpuTextures.get(texture);
  if (old && old.version === version) return old;
  const texels = decodeTexels(image, type);
  const made = { version, width, height, texels, nearest, wraps };
  cpuTextures.set(texture, made);
  return made;
}
