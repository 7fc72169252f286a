// What a warp needs of a mesh besides its attributes: the fitted slopes, and welded normals.
//
// They reach the shader in a texture, read by gl_VertexID. So the user's geometry stays as it is,
// any number of warps can share it, and none of the GPU's 16 attributes is spent.

import { fitSlopes, isNormalEntry } from '../mesh/slopes.js';
import { surfaceOf } from '../mesh/surface.js';
import { weldNormals } from '../mesh/weld.js';
import { blankTexture } from './textures.js';
import { warpError, warpInterface, warpSlopes } from './warp.js';

/** @import { SlopeLayout } from '../mesh/slopes.js' */
/** @import { PlainAttribute, PlainMesh, Surface } from '../mesh/surface.js' */

/**
 * @typedef {object} WarpOptions
 * @property {boolean} [weld] Gives all the vertices in one place one normal, so that a move along
 *   it opens no hard edge.
 */

/**
 * An engine's geometry, as one draw sees it.
 * @typedef {object} MeshSource
 * @property {object} owner The geometry, or the mesh while its morphs give it a shape of its own.
 * @property {unknown[]} stamp Differs whenever the data does.
 * @property {() => PlainMesh | undefined} read Gives nothing if the CPU has no copy.
 */

/**
 * @typedef {object} MeshFit
 * @property {unknown[]} stamp
 * @property {Float32Array} texels
 * @property {Map<WebGL2RenderingContext, {texture: WebGLTexture, blank: WebGLTexture,
 *   stamp?: unknown[]}>} uploads
 */

/** The attributes, other than the normal, whose slopes the warp reads. */
export const slopedAttributes = [
  ...new Set(warpSlopes.entries.filter((entry) => !isNormalEntry(entry)).map(({ of }) => of)),
];

/** Whether it matters how a skin's weights change. They go by a name that no attribute has. */
export const followsSkin = warpSlopes.entries.length > 0;
export const skinWeights = 'skin weights';

/** Floats travel as their bits, since p5 binds a texture of its own to every sampler2D. */
export const meshSampler = { name: 'warpMesh', type: 'usampler2D' };

/**
 * Throws for an option that there is not.
 * @param {WarpOptions} options
 */
export function readOptions(options) {
  const { weld = false, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown) throw warpError(`there is no option "${unknown}": the only one is "weld"`);
  if (typeof weld !== 'boolean') throw warpError('the option "weld" needs a boolean');
  return { weld };
}

/** @param {boolean} weld */
export const needsMeshTexture = (weld) => weld || warpSlopes.attributes.length > 0;

/**
 * Adds morph targets to a copy of an attribute.
 * @param {PlainAttribute} base
 * @param {{target: PlainAttribute, influence: number}[]} morphs
 * @param {boolean} areRelative Whether the targets are differences from the base.
 * @returns {PlainAttribute}
 */
export function applyMorphs(base, morphs, areRelative) {
  if (morphs.length === 0) return base;
  const { size } = base;
  const values = Float32Array.from(base.values);
  for (const { target, influence } of morphs) {
    const count = Math.min(values.length / size, target.values.length / target.size);
    for (let component = 0; component < Math.min(size, target.size); component++) {
      for (let vertex = 0; vertex < count; vertex++) {
        const at = size * vertex + component;
        const from = areRelative ? 0 : base.values[at];
        values[at] += influence * (target.values[target.size * vertex + component] - from);
      }
    }
  }
  return { values, size };
}

/**
 * Positions or normals with three numbers each, as a shader reads them.
 * @param {PlainAttribute} attribute
 */
export function asTriples({ values, size }) {
  if (size === 3) return values;
  return Float32Array.from({ length: (3 * values.length) / size }, (_, at) =>
    at % 3 < size ? values[size * Math.floor(at / 3) + (at % 3)] : 0,
  );
}

/** @type {(mesh: PlainMesh) => SlopeLayout} The warp's own, and then that of a skin's weights. */
function layoutFor({ attributes: given }) {
  const { attributes, entries } = warpSlopes;
  if (!given?.[skinWeights] || attributes.length === 0) return warpSlopes;
  const weights = [0, 1, 2, 3].map((component) => {
    return { of: skinWeights, builtin: false, component, at: 4 * attributes.length + 2 * component };
  });
  return { attributes: [...attributes, 'weights0', 'weights1'], entries: [...entries, ...weights] };
}

/** @type {(mesh: PlainMesh, layout: SlopeLayout, surface: Surface) => Float32Array} */
function slopesOf(mesh, layout, surface) {
  // {{#if slopes}}
  if (layout.attributes.length > 0) return fitSlopes(mesh, layout, surface);
  // {{/if}}
  return new Float32Array();
}

/**
 * The first texel says how many each vertex has: a welded normal, if asked for, and its slopes.
 * @type {(mesh: PlainMesh, weld: boolean) => Float32Array}
 */
function fitTexels(mesh, weld) {
  const surface = surfaceOf(mesh);
  // Without normals, a shader has +z, and the slopes must rest on that.
  const normals = weld ? weldNormals(mesh, surface) : (mesh.normals ?? []);
  const layout = layoutFor(mesh);
  const width = 4 * layout.attributes.length;
  const slopes = slopesOf({ ...mesh, normals }, layout, surface);
  const stride = layout.attributes.length + Number(weld);
  const side = Math.ceil(Math.sqrt(1 + stride * surface.count));
  const texels = new Float32Array(4 * side * side);
  texels[0] = stride;
  for (let vertex = 0, to = 4; vertex < surface.count; vertex++) {
    for (let axis = 0; weld && axis < 3; axis++) texels[to + axis] = normals[3 * vertex + axis];
    if (weld) to += 4;
    for (let at = 0; at < width; at++) texels[to++] = slopes[width * vertex + at];
  }
  return texels;
}

/** @type {(gl: WebGL2RenderingContext, texture: WebGLTexture, texels: Float32Array) => void} */
function uploadTexels(gl, texture, texels) {
  const side = Math.sqrt(texels.length / 4);
  if (side > gl.getParameter(gl.MAX_TEXTURE_SIZE)) {
    throw warpError("a geometry's slopes do not fit in this GPU's largest texture: split it");
  }
  const bits = new Uint32Array(texels.buffer);
  const format = /** @type {const} */ ([gl.RGBA_INTEGER, gl.UNSIGNED_INT]);
  // The engine remembers what it has bound and set.
  const bound = gl.getParameter(gl.TEXTURE_BINDING_2D);
  const flags = [gl.UNPACK_FLIP_Y_WEBGL, gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL];
  const raised = flags.filter((flag) => gl.getParameter(flag));
  for (const flag of raised) gl.pixelStorei(flag, false);
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32UI, side, side, 0, ...format, bits);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
  gl.bindTexture(gl.TEXTURE_2D, bound);
  for (const flag of raised) gl.pixelStorei(flag, true);
}

/** @type {WeakMap<object, MeshFit>[]} Without and with welding. All calls of the module share them. */
const meshFits = [new WeakMap(), new WeakMap()];

let hasWarnedOfNoData = false;

function warnOfNoData() {
  if (hasWarnedOfNoData) return;
  hasWarnedOfNoData = true;
  console.warn(
    `warp "${warpInterface.name}": a geometry's data is only on the GPU, ` +
      'so it gets no slopes and no welding, and may be lit wrongly',
  );
}

/**
 * Fits a geometry, unless it is as it was last time.
 * @param {MeshSource} source
 * @param {boolean} weld
 */
export function fitMesh({ owner, stamp, read }, weld) {
  const fits = meshFits[Number(weld)];
  const old = fits.get(owner);
  const isSame = (/** @type {unknown} */ part, /** @type {number} */ at) =>
    Object.is(part, stamp[at]);
  if (old?.stamp.length === stamp.length && old.stamp.every(isSame)) return old;
  const mesh = read();
  if (!mesh) warnOfNoData();
  const texels = mesh ? fitTexels(mesh, weld) : new Float32Array();
  /** @type {MeshFit} */
  const fit = { stamp, texels, uploads: old?.uploads ?? new Map() };
  fits.set(owner, fit);
  return fit;
}

/**
 * The texture for one draw. Points and lines have no source, and get a blank one.
 * @param {WebGL2RenderingContext} gl
 * @param {MeshSource | undefined} source
 * @param {boolean} weld
 */
export function meshTexture(gl, source, weld) {
  const blank = blankTexture(gl, meshSampler.type);
  const fit = source && fitMesh(source, weld);
  if (!fit?.texels.length || gl.isContextLost()) return blank;
  let upload = fit.uploads.get(gl);
  // Another blank texture means that the context was lost, and this texture with it.
  if (upload?.blank !== blank) fit.uploads.set(gl, (upload = { texture: gl.createTexture(), blank }));
  if (upload.stamp !== fit.stamp) uploadTexels(gl, upload.texture, fit.texels);
  upload.stamp = fit.stamp;
  return upload.texture;
}

/**
 * Frees an owner's textures now, and not when it is collected. The next draw makes them again.
 * @param {object} owner
 */
export function freeMeshTextures(owner) {
  for (const fit of meshFits.map((fits) => fits.get(owner))) {
    for (const [gl, { texture, blank }] of fit?.uploads ?? []) {
      const isLive = !gl.isContextLost() && blank === blankTexture(gl, meshSampler.type);
      if (isLive) gl.deleteTexture(texture);
    }
    fit?.uploads.clear();
  }
}
