// The node that a warped material has as its positionNode. three.js hands that on to the materials
// of shadows, outlines and overrides, so it is all that they need: it sets the normal too.

import { checkGeometry } from '../three/data.js';
import { describeMaterial } from '../three/scene.js';
import { assignLast } from './engine.js';
import { NativeWriter } from './native.js';
import { WarpBuild } from './vertex.js';

/** @import { AppliedWarp, BuiltInInputs } from '../core/uniforms.js' */
/** @import { WarpVariable } from '../core/warp.js' */
/** @import { TslNode } from './native.js' */

/**
 * @typedef {object} NodeSettings
 * @property {AppliedWarp} applied
 * @property {BuiltInInputs} inputs
 * @property {(frame: any) => void} startDraw
 * @property {boolean} isRemoved Then the node moves nothing, wherever the user has put it.
 */

/** @param {NativeWriter} writer */
function checkLanguage({ isWgsl, warp }) {
  const lack = isWgsl && warp.lacks?.wgsl;
  if (!lack) return;
  throw warp.error(`WGSL has no ${lack}: change the warp, or give the renderer forceWebGL: true`);
}

/**
 * WebGPU has only eight buffers for its sixteen attributes.
 * @param {NativeWriter} writer Its builder has finished.
 */
function checkAttributeCount({ builder, warp }) {
  const { geometry, material, renderer } = builder;
  const { device, gl } = renderer.backend;
  /** @type {any[]} */
  const used = builder.getAttributesArray();
  const data = used.map(({ name, node }) => node?.attribute ?? geometry.getAttribute(name));
  const buffers = new Set(data.map((attribute) => attribute?.data ?? attribute));
  const most = device?.limits.maxVertexAttributes ?? gl.getParameter(gl.MAX_VERTEX_ATTRIBS);
  if (used.length <= most && buffers.size <= (device?.limits.maxVertexBuffers ?? most)) return;
  throw warp.error(
    `this GPU has too few attributes for ${describeMaterial(material)} and the warp, ` +
      `which takes ${warp.attributes.length}: pack small ones into a vec4`,
  );
}

/**
 * An exception that passes through `render` leaves the renderer unable to draw. So this makes a
 * function that runs an action and reports its error as uncaught, unless that is the last one again.
 * @template Result
 * @param {(...given: any[]) => Result} action
 * @returns {(...given: any[]) => Result | undefined}
 */
function reportingErrors(action) {
  let latest = '';
  return (...given) => {
    try {
      const result = action(...given);
      latest = '';
      return result;
    } catch (error) {
      if (String(error) !== latest) reportError(error);
      latest = String(error);
      return undefined;
    }
  };
}

/**
 * The new position, as a node that also sets the warp's values before each draw.
 * @param {NativeWriter} writer
 * @param {NodeSettings} settings
 * @param {boolean} isMoved
 */
function warpedPosition(writer, { applied, inputs, startDraw }, isMoved) {
  const { warp, read } = applied;
  checkLanguage(writer);
  const build = new WarpBuild(writer, applied);
  let isCounted = warp.attributes.length === 0;
  const valueOf = (/** @type {WarpVariable} */ uniform) => read(uniform, inputs);
  const updateBefore = reportingErrors((frame) => build.prepareValues(frame, valueOf));
  const update = reportingErrors((frame) => {
    checkGeometry(warp, frame.object.geometry, frame.object);
    if (!isCounted) checkAttributeCount(writer);
    isCounted = true;
    startDraw(frame);
    build.setValues(frame, valueOf);
  });
  const updates = { update, updateType: 'object', updateBefore, updateBeforeType: 'render' };
  return Object.assign(writer.node('vec3', [build.run(isMoved)]), updates);
}

/** A warp's node holds the one that it replaced here, where other warps' modules can see it. */
const replacedMark = Symbol.for('warpc.tsl.replaced');

/** @param {TslNode} node */
export function withoutWarp(node) {
  return node[replacedMark] === undefined ? node : node[replacedMark];
}

/**
 * @param {any} three
 * @param {TslNode | null | undefined} own The node that the material had, which comes first.
 * @param {NodeSettings} settings
 */
export function createWarpNode(three, own, settings) {
  const { Fn, positionLocal } = three.TSL;
  const build = reportingErrors(warpedPosition);
  const node = Fn((/** @type {any} */ builder) => {
    // The user may have wrapped this node in another since.
    const isMoved = Boolean(own) || builder.material.positionNode !== node;
    const writer = new NativeWriter(settings.applied.warp, three, builder);
    const warp = () => build(writer, settings, isMoved) ?? positionLocal;
    if (!settings.isRemoved) assignLast(three, builder, warp);
    if (own) positionLocal.assign(own);
    return positionLocal;
  })();
  node[replacedMark] = own ?? null;
  return node;
}
