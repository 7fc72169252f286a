// A stack of warps on the CPU, with the values that the GPU has. It knows no engine.

import { isSameStamp } from '../core/boxes.js';
import { cpuNumbers, isSampler } from '../core/types.js';
import { CpuLack } from './textures.js';

/** @import { Link, Program, Stack } from '../core/stack.js' */
/** @import { AppliedWarp } from '../core/uniforms.js' */
/** @import { CpuFunctions, Warp } from '../core/warp.js' */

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
 * @property {(link: Link, mesh: any) => number[] | undefined} spaceOf
 * @property {(mesh: any) => object} [drawnAs] The mesh whose values an instance has.
 */

/** @param {string} name */
function lackView(name) {
  return () => {
    throw new CpuLack(`"${name}" is not known until the warp has been drawn, or you set it`);
  };
}

/** @type {(applied: AppliedWarp, isAsDrawn: boolean) => AppliedWarp['inputs']} */
function cpuInputs({ inputs, drawnMillis }, isAsDrawn) {
  if (drawnMillis !== undefined && !isAsDrawn) return inputs;
  const millis = drawnMillis ?? inputs.millis()[0];
  const unseen = Object.keys(drawnMillis === undefined ? inputs : {}).map((name) => [name, lackView(name)]);
  return { ...inputs, ...Object.fromEntries(unseen), time: () => [millis / 1000], millis: () => [millis] };
}

/** @param {AppliedWarp} applied Gives those with which a ray can be held against its bounds, if any. */
export function inputsForRay(applied) {
  const { warp, drawnMillis } = applied;
  return warp.cpu && (drawnMillis !== undefined || !warp.parts.view) ? cpuInputs(applied, true) : undefined;
}

/**
 * @param {Link} link
 * @param {object | undefined} mesh
 * @param {CpuEngine} engine
 * @param {boolean} isAsDrawn Whether to take the clock of the latest draw.
 * @returns {CpuLayer}
 */
function layerOf(link, mesh, { spaceOf, drawnAs }, isAsDrawn) {
  const { warp, valuesOf } = link.applied;
  const functions = warp.functions();
  if (!functions) throw new CpuLack(warp.lacks?.cpu ? `the CPU has no ${warp.lacks.cpu}` : 'a warp has --draw-only');
  const values = valuesOf(mesh && drawnAs ? drawnAs(mesh) : mesh).current(cpuInputs(link.applied, isAsDrawn));
  const uniforms = warp.uniforms.map((uniform, at) => {
    return isSampler(uniform.type) ? warp.parts.samplers?.read(uniform, values[at], mesh) : cpuNumbers(uniform, values[at]);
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
