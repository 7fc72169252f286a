// How far a mesh's warps take it, by the routine that warpc writes for each. Culling, rays and shadow
// maps all go by this.

import { invertMatrix } from '../cpu/vectors.js';
import { addBoxes, rangeOf, remember, transformBox } from './boxes.js';
import { blankValue, cpuNumbers, identityMatrix, isSampler } from './types.js';

/** @import { Link, Stack } from './stack.js' */
/** @import { AppliedWarp, BuiltInInputs } from './uniforms.js' */
/** @import { WarpVariable } from './warp.js' */

/**
 * All the instances of a mesh, before its warps.
 * @typedef {object} MeshExtent
 * @property {object} mesh The one whose values they have.
 * @property {number[] | undefined} box After morphs.
 * @property {ArrayLike<number>[]} [joints] Those of a skin.
 * @property {ArrayLike<number>} world
 * @property {Instances} [instances]
 * @property {(name: string) => number[] | null | undefined} rangeOf That of an attribute or of a
 *   vertex's or an instance's number. Null if the mesh has none, and undefined if it is not known.
 * @property {(link: Link) => number[] | undefined} spaceOf
 */

/** @typedef {{range: number[], inverses: () => number[]}} Instances Those of their matrices. */

/**
 * @param {object} owner
 * @param {unknown} version
 * @param {Float32Array} matrices
 * @param {number} count
 * @returns {Instances}
 */
export function instancesIn(owner, version, matrices, count) {
  return remember(owner, [matrices, version, count], () => {
    /** @type {number[] | undefined} */
    let inverses;
    // One that is scaled to nothing is not warped.
    const invert = (/** @type {unknown} */ _, /** @type {number} */ at) => invertMatrix(matrices.subarray(16 * at)) ?? [];
    return {
      range: rangeOf(matrices, 16, 16 * count),
      inverses: () => (inverses ??= rangeOf(Array.from({ length: count }, invert).flat(), 16)),
    };
  });
}

/** @type {(extent: MeshExtent, back?: number[]) => number[]} */
function modelRange({ world, instances }, back = identityMatrix) {
  const own = instances?.range ?? [...back, ...back];
  const columns = [0, 4, 8, 12].map((at) => {
    return transformBox([...own.slice(at, at + 3), ...own.slice(at + 16, at + 19)], world, Number(at === 12));
  });
  return [0, 3].flatMap((end) => columns.flatMap((box, at) => [...box.slice(end, end + 3), Number(at === 3)]));
}

/** @type {(variable: WarpVariable, extent: MeshExtent) => number[] | undefined} Cut or padded as WebGL would. */
function attributeRange(variable, { rangeOf: read }) {
  const range = read(variable.name);
  if (range === undefined) return undefined;
  const size = (range?.length ?? 0) / 2;
  const blank = blankValue(variable).map((part) => (variable.builtin && variable.name === 'color' ? 1 : part));
  return [0, size].flatMap((first) => blank.map((part, at) => (range && at < size ? range[first + at] : part)));
}

/**
 * The arguments of a warp's bounds, after the box. Any that is not known is undefined.
 * @type {(applied: AppliedWarp, extent: MeshExtent, inputs: BuiltInInputs, back?: number[]) => unknown[]}
 */
function boundsArguments({ warp, valuesOf }, extent, inputs, back) {
  const values = valuesOf(extent.mesh).current(inputs);
  /** @type {unknown[]} */
  const given = warp.readsNormal ? [[-1, -1, -1, 1, 1, 1]] : [];
  let next = 0;
  for (const parameter of warp.parameters) {
    const isUploaded = parameter === warp.uniforms[next];
    const value = isUploaded && values[next++];
    if (parameter.kind === 'varying' || parameter.precomputed || warp.slopes.attributes.includes(parameter.name)) continue;
    if (parameter.kind === 'attribute') given.push(attributeRange(parameter, extent));
    else if (!isUploaded) given.push(modelRange(extent, back));
    else if (isSampler(parameter.type)) given.push(warp.parts.samplers?.texelRange(parameter, value));
    else given.push(cpuNumbers(parameter, value));
  }
  return given;
}

/** @param {number[]} box */
const isUseful = (box) => box.every((end) => Math.abs(end) < 1e15);

/**
 * The box of the positions and that of the moves, in the warp's space.
 * @type {(applied: AppliedWarp, box: number[], extent: MeshExtent, inputs?: BuiltInInputs, back?: number[]) => number[][] | undefined}
 */
function boundWarp(applied, box, extent, inputs, back) {
  const { reach, warp } = applied;
  if (reach !== undefined) {
    const moves = [-reach, -reach, -reach, reach, reach, reach];
    return [addBoxes(box, moves), moves];
  }
  const given = inputs ? boundsArguments(applied, extent, inputs, back) : [undefined];
  const results = [[...box], [...box]];
  if (given.includes(undefined)) return undefined;
  warp.boundsFunction()(box, ...given, ...results);
  return results;
}

const noMove = [0, 0, 0, 0, 0, 0];

/**
 * Every instance's warped shape is within `box`, in its own space, plus `slack` in the world. `own`
 * has both in that space, and `whole` holds all instances in the mesh's. Gives nothing if there are
 * no useful bounds.
 * @param {Pick<Stack, 'links'>} stack
 * @param {MeshExtent} extent
 * @param {(applied: AppliedWarp) => BuiltInInputs | undefined} inputsOf
 */
export function reachOf({ links }, extent, inputsOf) {
  const { joints, world, instances } = extent;
  if (!extent.box) return undefined;
  let box = extent.box;
  // A skinned vertex is a blend of where its joints take it.
  if (joints) box = rangeOf(joints.flatMap((joint) => transformBox(box, joint, 1)), 3);
  let slack = noMove;
  /** @param {number[]} inner */
  const inMesh = (inner) => (instances ? transformBox(inner, instances.range, 1) : inner);
  const slackInMesh = () => (slack === noMove ? slack : transformBox(slack, invertMatrix(world) ?? identityMatrix, 0));
  const own = () => addBoxes(box, instances && slack !== noMove ? transformBox(slackInMesh(), instances.inverses(), 0) : slackInMesh());

  for (const link of links) {
    const isInWorld = link.applied.warp.space === 'world';
    const space = extent.spaceOf(link);
    const back = space && invertMatrix(space);
    let start = isInWorld ? addBoxes(transformBox(inMesh(box), world, 1), slack) : own();
    if (space && back) start = transformBox(start, space, 1);
    const bounds = boundWarp(link.applied, start, extent, inputsOf(link.applied), back);
    if (!bounds || !isUseful(bounds[0])) return undefined;
    if (!isInWorld) box = back ? transformBox(bounds[0], back, 1) : bounds[0];
    slack = isInWorld ? addBoxes(slack, bounds[1]) : noMove;
  }
  return { box, slack, own, whole: addBoxes(inMesh(box), slackInMesh()) };
}
