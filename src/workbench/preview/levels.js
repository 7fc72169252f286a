// Reads the values that an image file stores, as a bake does. A canvas would apply the file's gamma
// and colour profile, and lose the colour of what is transparent.

import { decodeDeepPng } from './png.js';

/** @import { Slice } from './png.js' */

/** @type {WebGL2RenderingContext | null} A page may have only a few. */
let reader = null;

/** @type {(file: File) => Promise<HTMLImageElement>} */
async function decodeImage(file) {
  const image = new Image();
  image.src = URL.createObjectURL(file);
  try {
    await image.decode();
  } catch (error) {
    throw new Error('it is not an image that this browser can read', { cause: error });
  } finally {
    URL.revokeObjectURL(image.src);
  }
  return image;
}

/** @type {(gl: WebGL2RenderingContext, bitmap: ImageBitmap) => Slice} */
function readBack(gl, bitmap) {
  const { width, height } = bitmap;
  const [texture, data] = [gl.createTexture(), new Uint8ClampedArray(4 * width * height)];
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, bitmap);
  gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, data);
  gl.deleteTexture(texture);
  bitmap.close();
  return { width, height, data };
}

/** @type {(file: File) => Promise<Slice>} */
export async function readLevels(file) {
  const image = await decodeImage(file);
  const deep = await decodeDeepPng(file);
  if (deep) return deep;
  if (!reader || reader.isContextLost()) {
    reader = document.createElement('canvas').getContext('webgl2');
    reader?.bindFramebuffer(reader.FRAMEBUFFER, reader.createFramebuffer());
  }
  const gl = reader;
  if (!gl) throw new Error('this browser has no WebGL 2');
  const shrink = Math.min(1, gl.getParameter(gl.MAX_TEXTURE_SIZE) / Math.max(image.width, image.height));
  const [resizeWidth, resizeHeight] = [image.width, image.height].map((side) => Math.max(1, Math.floor(shrink * side)));
  // A drawing has no stored values, and only an element renders it.
  const source = file.type === 'image/svg+xml' ? image : file;
  const size = shrink < 1 || source === image ? { resizeWidth, resizeHeight } : {};
  return readBack(gl, await createImageBitmap(source, { colorSpaceConversion: 'none', premultiplyAlpha: 'none', ...size }));
}
