// Uploads a picture as the kind of texture that its sampler reads.

import { shapeOfSampler } from './textures.js';

/** @import { GL } from './programs.js' */
/** @import { Picture } from './textures.js' */

/** @type {(gl: GL, type: string) => number[]} An integer sampler reads each channel from 0 to 255. */
function textureFormat(gl, type) {
  if (type.startsWith('i')) return [gl.RGBA16I, gl.RGBA_INTEGER, gl.SHORT];
  if (type.startsWith('u')) return [gl.RGBA8UI, gl.RGBA_INTEGER, gl.UNSIGNED_BYTE];
  return [gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE];
}

/** @type {(type: string, slices: ImageData[]) => ArrayBufferView} v is upward, except on a cube's faces. */
function texelsOf(type, slices) {
  const { width, height } = slices[0];
  const texels = new (type.startsWith('i') ? Int16Array : Uint8Array)(4 * width * height * slices.length);
  slices.forEach(({ data }, slice) => {
    for (let row = 0; row < height; row++) {
      const place = slice * height + (type.endsWith('Cube') ? row : height - 1 - row);
      texels.set(data.subarray(4 * width * row, 4 * width * (row + 1)), 4 * width * place);
    }
  });
  return texels;
}

/** @type {(gl: GL, target: number, isInteger: boolean) => void} */
function setSampling(gl, target, isInteger) {
  // Mirroring repeats any picture without a cliff at its border.
  for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T, gl.TEXTURE_WRAP_R]) {
    gl.texParameteri(target, axis, gl.MIRRORED_REPEAT);
  }
  gl.texParameteri(target, gl.TEXTURE_MIN_FILTER, isInteger ? gl.NEAREST : gl.LINEAR_MIPMAP_LINEAR);
  gl.texParameteri(target, gl.TEXTURE_MAG_FILTER, isInteger ? gl.NEAREST : gl.LINEAR);
  if (!isInteger) gl.generateMipmap(target);
}

/** @type {(gl: GL, texture: WebGLTexture, picture: Picture) => void} It stays bound to the active unit. */
export function uploadPicture(gl, texture, { type, slices }) {
  const shape = shapeOfSampler(type);
  const target = { Cube: gl.TEXTURE_CUBE_MAP, '3D': gl.TEXTURE_3D, '2DArray': gl.TEXTURE_2D_ARRAY }[shape] ?? gl.TEXTURE_2D;
  const [stored, format, scalar] = textureFormat(gl, type);
  const { width, height } = slices[0];
  gl.bindTexture(target, texture);
  if (shape === '3D' || shape === '2DArray') {
    gl.texImage3D(target, 0, stored, width, height, slices.length, 0, format, scalar, texelsOf(type, slices));
  } else {
    const first = shape === 'Cube' ? gl.TEXTURE_CUBE_MAP_POSITIVE_X : target;
    slices.forEach((slice, face) => {
      gl.texImage2D(first + face, 0, stored, width, height, 0, format, scalar, texelsOf(type, [slice]));
    });
  }
  setSampling(gl, target, format === gl.RGBA_INTEGER);
}
