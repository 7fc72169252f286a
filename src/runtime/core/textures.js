// A stand-in for a texture that is not there.

/**
 * Where a sampler's texture is bound, and the parameter that says which one is.
 * @param {WebGL2RenderingContext} gl
 * @param {string} type
 */
export function textureTarget(gl, type) {
  if (type.endsWith('Cube')) return [gl.TEXTURE_CUBE_MAP, gl.TEXTURE_BINDING_CUBE_MAP];
  if (type.endsWith('Array')) return [gl.TEXTURE_2D_ARRAY, gl.TEXTURE_BINDING_2D_ARRAY];
  if (type.endsWith('3D')) return [gl.TEXTURE_3D, gl.TEXTURE_BINDING_3D];
  return [gl.TEXTURE_2D, gl.TEXTURE_BINDING_2D];
}

/**
 * @param {WebGL2RenderingContext} gl
 * @param {string} type
 */
function createBlankTexture(gl, type) {
  const [target, binding] = textureTarget(gl, type);
  const format = { i: gl.RGBA8I, u: gl.RGBA8UI }[type[0]] ?? gl.RGBA8;
  // The engine remembers what it has bound.
  const bound = gl.getParameter(binding);
  const texture = gl.createTexture();
  gl.bindTexture(target, texture);
  if (/3D|Array/.test(type)) gl.texStorage3D(target, 1, format, 1, 1, 1);
  else gl.texStorage2D(target, 1, format, 1, 1);
  gl.texParameteri(target, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
  gl.texParameteri(target, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
  gl.bindTexture(target, bound);
  return texture;
}

/** @type {WeakMap<WebGL2RenderingContext, Record<string, WebGLTexture>>} */
const blankTextures = new WeakMap();

/**
 * One texel of zeros, for a type of sampler. No engine has such a texture of integers.
 * @param {WebGL2RenderingContext} gl
 * @param {string} type
 */
export function blankTexture(gl, type) {
  let byType = blankTextures.get(gl);
  if (!byType) {
    blankTextures.set(gl, (byType = {}));
    gl.canvas.addEventListener('webglcontextlost', () => blankTextures.delete(gl), { once: true });
  }
  return (byType[type] ??= createBlankTexture(gl, type));
}
