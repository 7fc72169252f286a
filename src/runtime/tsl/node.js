// The node that a warped material has as its positionNode. three.js hands that on to the materials
// of shadows, outlines and overrides, so it is all that they need: it sets the normal too.

import { stackOf } from '../core/stack.js';
import { hashOf } from '../core/warp.js';
import { materialsOf } from '../three/data.js';
import { describeMaterial } from '../three/scene.js';
import { assignLast } from './engine.js';
import { NativeWriter } from './native.js';
import { StackBuild } from './vertex.js';
import { takeView, view } from './view.js';

/** @import { Program, Stack } from '../core/stack.js' */
/** @import { TslNode } from './native.js' */

/** @type {Map<string, Program>} By what a material's `warpcProgram` calls them. */
export const programs = new Map();

/**
 * The draws in progress. A shadow is drawn in the middle of the first draw that needs it.
 * @type {{mesh: object, camera: object, material: any, stack?: Stack, usual: string}[]}
 */
export const draws = [];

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
 * The stack of the draw that a shader is about to make, if the shader is the right one for it.
 * @param {Program} program
 * @param {any} frame
 */
function stackOfDraw(program, { object, material }) {
  const top = draws[draws.length - 1];
  const isHooked = top?.mesh === object;
  const materials = isHooked ? [top.material] : [material, ...materialsOf(object)];
  const stacks = isHooked ? [top.stack] : materials.map((each) => stackOf(object, each));
  const found = stacks.find((stack) => stack?.program === program);
  // A mesh that had not been met, or was compiled ahead, has the material's usual program.
  if (!found) for (const each of [material, ...materials]) each.needsUpdate = true;
  const hasSameWarps = (/** @type {Stack | undefined} */ stack) =>
    program.layers.every(({ warp }, at) => stack?.links[at]?.applied.warp.key === warp.key);
  return found ?? stacks.find(hasSameWarps);
}

/**
 * The new position, as a node that also sets the warps' values before each draw. It holds nothing of
 * a material or a call, so all that have one program share one build.
 * @param {any} three
 * @param {any} builder
 * @param {Program} program
 * @param {boolean} isMoved
 */
function warpedPosition(three, builder, program, isMoved) {
  const writers = program.layers.map(({ warp }, index) => new NativeWriter(warp, index, three, builder));
  writers.forEach(checkLanguage);
  const build = new StackBuild(writers, program);
  let uncounted = writers.find(({ warp }) => warp.attributes.length > 0);
  const updateBefore = reportingErrors((frame) => {
    const stack = stackOfDraw(program, frame);
    takeView(frame);
    if (stack) build.prepareValues(stack, frame);
  });
  const update = reportingErrors((frame) => {
    const stack = stackOfDraw(program, frame);
    if (!stack) return;
    takeView(frame);
    for (const { applied } of stack.links) {
      applied.warp.parts.variables?.checkGeometry?.(applied.warp, frame.object.geometry, frame.object);
      if (applied.drawnPass !== view.pass) [applied.drawnMillis] = applied.inputs.millis();
      applied.drawnPass = view.pass;
    }
    if (uncounted) checkAttributeCount(uncounted);
    uncounted = undefined;
    build.setValues(stack, frame, view.pass);
  });
  const hasSamplers = program.layers.some(({ warp }) => warp.parts.samplers);
  const updates = { update, updateType: 'object', updateBefore, updateBeforeType: hasSamplers ? 'object' : 'none' };
  return Object.assign(writers[0].node('vec3', [build.run(isMoved)]), updates);
}

/** A warp's node holds the one that it replaced here. */
const replacedMark = Symbol('warpc.replaced');

/** @param {TslNode} node */
export const isWarpNode = (node) => node[replacedMark] !== undefined;

/** @param {TslNode} node */
export const withoutWarp = (node) => (isWarpNode(node) ? node[replacedMark] : node);

/**
 * Once the material has no warps, the node moves nothing, wherever the user has put it.
 * @param {any} three
 * @param {any} material
 * @param {TslNode | null | undefined} own The node that the material had, which comes first.
 */
export function createWarpNode(three, material, own) {
  const { Fn, positionLocal } = three.TSL;
  const build = reportingErrors(warpedPosition);
  const node = Fn((/** @type {any} */ builder) => {
    // The user may have wrapped this node in another since.
    const isMoved = Boolean(own) || builder.material.positionNode !== node;
    const program = programs.get(material.warpcProgram);
    if (program) assignLast(three, builder, () => build(three, builder, program, isMoved) ?? positionLocal);
    if (own) positionLocal.assign(own);
    return positionLocal;
  })();
  node[replacedMark] = own ?? null;
  node.getCacheKey = () => hashOf(`${material.warpcProgram} ${own?.getCacheKey()}`);
  return node;
}
