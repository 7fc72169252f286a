// Uploads a picture as the kind of texture that its sampler reads.

import { shapeOfSampler } from './textures.js';

/** @import { Slice } from './png.js' */
/** @import { GL } from './programs.js' */
/** @import { Picture } from './textures.js' */

/** @typedef {Uint8Array | Uint16Array | Int32Array | Float32Array} Texels */

/**
 * An integer sampler reads each channel from 0 to 255, or to 65,535.
 * @type {(gl: GL, type: string, isDeep: boolean) => [number, number, number, new (length: number) => Texels]}
 */
function textureFormat(gl, type, isDeep) {
  if (type.startsWith('i')) return [gl.RGBA32I, gl.RGBA_INTEGER, gl.INT, Int32Array];
  if (type.startsWith('u')) return [gl.RGBA16UI, gl.RGBA_INTEGER, gl.UNSIGNED_SHORT, Uint16Array];
  if (!isDeep) return [gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, Uint8Array];
  // Mipmaps are made by rendering. A GPU that cannot filter floats gets half floats, with 11 bits.
  const renders = gl.getExtension('EXT_color_buffer_float');
  if (renders && gl.getExtension('OES_texture_float_linear')) return [gl.RGBA32F, gl.RGBA, gl.FLOAT, Float32Array];
  if (!renders) gl.getExtension('EXT_color_buffer_half_float');
  return [gl.RGBA16F, gl.RGBA, gl.FLOAT, Float32Array];
}

/** @type {(slices: Slice[], List: new (length: number) => Texels, isTopFirst: boolean) => Texels} */
function texelsOf(slices, List, isTopFirst) {
  const { width, height } = slices[0];
  const texels = new List(4 * width * height * slices.length);
  slices.forEach(({ data }, slice) => {
    for (let row = 0; row < height; row++) {
      const place = slice * height + (isTopFirst ? row : height - 1 - row);
      texels.set(data.subarray(4 * width * row, 4 * width * (row + 1)), 4 * width * place);
    }
  });
  return texels instanceof Float32Array ? texels.map((level) => level / 65535) : texels;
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

/** @type {(gl: GL, texture: WebGLTexture, picture: Picture, vDownward?: boolean) => void} It stays bound to the active unit. */
export function uploadPicture(gl, texture, { type, slices }, vDownward = false) {
  const shape = shapeOfSampler(type);
  const target = { Cube: gl.TEXTURE_CUBE_MAP, '3D': gl.TEXTURE_3D, '2DArray': gl.TEXTURE_2D_ARRAY }[shape] ?? gl.TEXTURE_2D;
  const [stored, format, scalar, List] = textureFormat(gl, type, slices[0].data instanceof Uint16Array);
  const texels = (/** @type {Slice[]} */ some) => texelsOf(some, List, vDownward || shape === 'Cube');
  const { width, height } = slices[0];
  gl.bindTexture(target, texture);
  if (shape === '3D' || shape === '2DArray') {
    gl.texImage3D(target, 0, stored, width, height, slices.length, 0, format, scalar, texels(slices));
  } else {
    const first = shape === 'Cube' ? gl.TEXTURE_CUBE_MAP_POSITIVE_X : target;
    slices.forEach((slice, face) => {
      gl.texImage2D(first + face, 0, stored, width, height, 0, format, scalar, texels([slice]));
    });
  }
  setSampling(gl, target, format === gl.RGBA_INTEGER);
}
