// What a warp needs of a mesh besides its attributes: the fitted slopes, and welded normals.
//
// They reach the shader in a texture, read by gl_VertexID. So the user's geometry stays as it is,
// any number of warps can share it, and none of the GPU's 16 attributes is spent.

import { isSameStamp } from '../core/boxes.js';
import { blankTexture } from '../core/textures.js';
import { isNormalEntry } from './slopes.js';
import { surfaceOf } from './surface.js';
import { weldNormals } from './weld.js';

/** @import { Warp } from '../core/warp.js' */
/** @import { SlopeLayout } from './slopes.js' */
/** @import { PlainMesh } from './surface.js' */

/** @typedef {{warp: Warp, weld: boolean}} MeshNeeds */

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
 *   free: () => void, stamp?: unknown[]}>} uploads
 */

/** @param {Warp} warp Gives the attributes, other than the normal, whose slopes it reads. */
export function slopedAttributes({ slopes }) {
  const entries = slopes.entries.filter((entry) => !isNormalEntry(entry));
  return [...new Set(entries.map(({ of }) => of))];
}

/** @param {Warp} warp Gives whether it matters how a skin's weights change. */
export const followsSkin = ({ slopes }) => slopes.entries.length > 0;

/** A name that no attribute has. */
export const skinWeights = 'skin weights';

/** Floats travel as their bits, since p5 binds a texture of its own to every sampler2D. */
export const meshSampler = { name: 'warpcMesh', type: 'usampler2D' };

/** @param {MeshNeeds} needs For drawing. Pixel normals take their slopes from the screen. */
export const needsMeshTexture = ({ warp, weld }) => weld || (warp.slopes.attributes.length > 0 && !warp.pixel);

/** @type {(own: SlopeLayout, mesh: PlainMesh) => SlopeLayout} With that of a skin's weights after it. */
function layoutFor(own, mesh) {
  const { attributes, entries } = own;
  if (!mesh.attributes?.[skinWeights] || attributes.length === 0) return own;
  const weights = [0, 1, 2, 3].map((component) => {
    return { of: skinWeights, builtin: false, component, at: 4 * attributes.length + 2 * component };
  });
  return { attributes: [...attributes, 'weights0', 'weights1'], entries: [...entries, ...weights] };
}

/**
 * The first texel says how many each vertex has: a welded normal, if asked for, and its slopes.
 * @type {(needs: MeshNeeds, mesh: PlainMesh) => Float32Array}
 */
function fitTexels({ warp, weld }, mesh) {
  const count = Math.floor(mesh.positions.length / 3);
  const surface = weld ? surfaceOf(mesh) : undefined;
  // Without normals, a shader has +z, and the slopes must rest on that.
  const normals = weld ? weldNormals(mesh, surface) : (mesh.normals ?? []);
  const layout = layoutFor(warp.slopes, mesh);
  const width = 4 * layout.attributes.length;
  const slopes = warp.parts.slopes?.fitSlopes({ ...mesh, normals }, layout, surface) ?? [];
  const stride = layout.attributes.length + Number(weld);
  const side = Math.ceil(Math.sqrt(1 + stride * count));
  const texels = new Float32Array(4 * side * side);
  texels[0] = stride;
  for (let vertex = 0, to = 4; vertex < count; vertex++) {
    for (let axis = 0; weld && axis < 3; axis++) texels[to + axis] = normals[3 * vertex + axis];
    if (weld) to += 4;
    for (let at = 0; at < width; at++) texels[to++] = slopes[width * vertex + at];
  }
  return texels;
}

/** @type {(warp: Warp, gl: WebGL2RenderingContext, texture: WebGLTexture, texels: Float32Array) => void} */
function uploadTexels(warp, gl, texture, texels) {
  const side = Math.sqrt(texels.length / 4);
  if (side > gl.getParameter(gl.MAX_TEXTURE_SIZE)) {
    throw warp.error("a geometry's slopes do not fit in this GPU's largest texture: split it");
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

/** @param {MeshNeeds} needs */
export const fitKey = ({ warp, weld }) => `${warp.layoutKey} ${weld}`;

/** @type {WeakMap<object, Map<string, MeshFit>>} By owner, and then by that key. */
const meshFits = new WeakMap();

/**
 * Fits a geometry, unless it is as it was last time.
 * @param {MeshNeeds} needs
 * @param {MeshSource} source
 */
export function fitMesh(needs, { owner, stamp, read }) {
  const fits = meshFits.get(owner) ?? new Map();
  const key = fitKey(needs);
  /** @type {MeshFit | undefined} */
  const old = fits.get(key);
  if (old && isSameStamp(old.stamp, stamp)) return old;

  const mesh = read();
  if (!mesh) {
    throw needs.warp.error(
      "a geometry's data is only on the GPU, so it can get no slopes and no welding: " +
        'apply the warp before the arrays are freed, or compile it with --slopes none',
    );
  }
  const texels = fitTexels(needs, mesh);
  /** @type {MeshFit} */
  const fit = { stamp, texels, uploads: old?.uploads ?? new Map() };
  meshFits.set(owner, fits.set(key, fit));
  return fit;
}

/**
 * @param {WebGL2RenderingContext} gl
 * @param {WebGLTexture} blank
 */
function createUpload(gl, blank) {
  const texture = gl.createTexture();
  const isLive = () => !gl.isContextLost() && blank === blankTexture(gl, meshSampler.type);
  return { texture, blank, free: () => void (isLive() && gl.deleteTexture(texture)) };
}

/**
 * The texture for one draw. Points and lines have no source, and get a blank one.
 * @param {MeshNeeds} needs
 * @param {WebGL2RenderingContext} gl
 * @param {MeshSource | undefined} source
 */
export function meshTexture(needs, gl, source) {
  const blank = blankTexture(gl, meshSampler.type);
  const fit = source && fitMesh(needs, source);
  if (!fit?.texels.length || gl.isContextLost()) return blank;
  let upload = fit.uploads.get(gl);
  // Another blank texture means that the context was lost, and this texture with it.
  if (upload?.blank !== blank) fit.uploads.set(gl, (upload = createUpload(gl, blank)));
  if (upload.stamp !== fit.stamp) uploadTexels(needs.warp, gl, upload.texture, fit.texels);
  upload.stamp = fit.stamp;
  return upload.texture;
}

/**
 * Frees an owner's textures now, and not when it is collected. The next draw makes them again.
 * @param {object} owner
 */
export function freeMeshTextures(owner) {
  for (const fit of meshFits.get(owner)?.values() ?? []) {
    for (const { free } of fit.uploads.values()) free();
    fit.uploads.clear();
  }
}
