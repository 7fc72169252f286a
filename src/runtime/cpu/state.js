// A stack of warps on the CPU, with the values that the GPU has. It knows no engine.

import { isSampler } from '../core/types.js';
import { isSameStamp } from '../mesh/texture.js';
import { CpuLack, unsetTexture } from './textures.js';

/** @import { Link, Program, Stack } from '../core/stack.js' */
/** @import { CpuFunctions, Warp, WarpVariable } from '../core/warp.js' */
/** @import { CpuImage } from './textures.js' */

/**
 * One warp at one moment.
 * @typedef {object} CpuLayer
 * @property {Warp} warp
 * @property {CpuFunctions} functions
 * @property {any[]} uniforms As the functions take them.
 * @property {number[]} [space] From the mesh's space to the model's.
 */

/** @typedef {{program: Program, layers: CpuLayer[]}} CpuState */

/**
 * How to read an engine's objects.
 * @typedef {object} CpuEngine
 * @property {(texture: any) => CpuImage | undefined} image Nothing if only the GPU has the texels.
 * @property {(link: Link, mesh: any) => number[] | undefined} spaceOf
 * @property {(mesh: any) => object} [drawnAs] The mesh whose values an instance has.
 */

/**
 * @param {WarpVariable} uniform
 * @param {number | number[]} value
 */
export function cpuNumbers({ type, length }, value) {
  /** @type {(number: number) => number | boolean} */
  let convert = Math.fround;
  if (/^[iu]/.test(type)) convert = Number;
  if (type.startsWith('b')) convert = Boolean;
  const numbers = [value].flat().map(convert);
  return numbers.length === 1 && !length ? numbers[0] : numbers;
}

/** @param {string} name */
function lackView(name) {
  return () => {
    throw new CpuLack(`"${name}" is not known until the warp has been drawn, or you set it`);
  };
}

/**
 * @param {Link} link
 * @param {object | undefined} mesh
 * @param {CpuEngine} engine
 * @param {boolean} isAsDrawn Whether to take the clock of the latest draw.
 * @returns {CpuLayer}
 */
function layerOf(link, mesh, { image, spaceOf, drawnAs }, isAsDrawn) {
  const { warp, inputs, drawnMillis, valuesOf } = link.applied;
  const functions = warp.functions();
  if (!functions) throw new CpuLack(warp.lacks?.cpu ? `the CPU has no ${warp.lacks.cpu}` : 'a warp has --draw-only');
  const millis = (isAsDrawn ? drawnMillis : undefined) ?? inputs.millis()[0];
  const unseen = () => Object.fromEntries(Object.keys(inputs).map((name) => [name, lackView(name)]));
  const view = drawnMillis === undefined ? unseen() : inputs;
  const values = valuesOf(mesh && drawnAs ? drawnAs(mesh) : mesh).current({ ...view, time: () => [millis / 1000], millis: () => [millis] });
  const uniforms = warp.uniforms.map((uniform, at) => {
    if (!isSampler(uniform.type)) return cpuNumbers(uniform, values[at]);
    return values[at] ? warp.parts.samplers?.readOnCpu(uniform, values[at], image) : unsetTexture;
  });
  return { warp, functions, uniforms, space: spaceOf(link, mesh)?.slice() };
}

/**
 * Runs an action on a mesh's warps as they are now. Throws if the CPU cannot.
 * @template Result
 * @param {CpuEngine} engine
 * @param {Stack} stack
 * @param {object | undefined} mesh
 * @param {(state: CpuState) => Result} action
 */
export function runOnCpu(engine, { links, program }, mesh, action) {
  try {
    return action({ program, layers: links.map((link) => layerOf(link, mesh, engine, false)) });
  } catch (/** @type {any} */ error) {
    if (!error.isCpuLack) throw error;
    throw program.error(`it cannot run on the CPU: ${error.message}`);
  }
}

/** @type {WeakMap<Link, WeakMap<object, {stamp: unknown[], result: any}>>} It goes when the warp does. */
const picked = new WeakMap();

/**
 * The same for a ray, which meets what is on the screen. The result is kept until the stamp or a
 * uniform changes. If the CPU cannot run the warps, this warns once and gives nothing.
 * @template Result
 * @param {CpuEngine} engine
 * @param {Stack} stack
 * @param {object} mesh
 * @param {unknown[]} ownStamp
 * @param {(state: CpuState) => Result} action
 * @returns {Result | undefined}
 */
export function pickOnCpu(engine, { links, program }, mesh, ownStamp, action) {
  try {
    const layers = links.map((link) => layerOf(link, mesh, engine, true));
    const stamp = ownStamp.concat(program, ...layers.flatMap(({ uniforms, space }) => [...uniforms, space]));
    const last = links[links.length - 1];
    const byMesh = picked.get(last) ?? new WeakMap();
    const old = byMesh.get(mesh);
    if (old && isSameStamp(old.stamp, stamp)) return old.result;
    const result = action({ program, layers });
    picked.set(last, byMesh.set(mesh, { stamp, result }));
    return result;
  } catch (/** @type {any} */ error) {
    if (!error.isCpuLack) throw error;
    program.warnOnce(`rays meet the unwarped mesh, since ${error.message}`);
    return undefined;
  }
}
