// Rays at a warped Babylon.js mesh. Babylon.js does the casting, and is handed the warped points.

import { rangeOf, transformBox } from '../core/boxes.js';
import { wrapMethod } from '../core/patches.js';
import { reachOf } from '../core/reach.js';
import { inputsForRay, pickOnCpu } from '../cpu/state.js';
import { CpuVertex, warpVertices } from '../cpu/vertex.js';
import { padBox, withBounds } from './box.js';
import { babylonCpu, instancesDiffer, readBabylonMesh, shapeStamp, thinIndices, thinMatrix } from './cpu.js';
import { sourceOf } from './data.js';
import { extentOf } from './extent.js';

/** @import { CpuState } from '../cpu/state.js' */
/** @import { Stack } from '../core/stack.js' */

/** @typedef {(subMesh: any) => Stack | undefined} StackOfPart */

/**
 * One instance, warped.
 * @typedef {object} WarpedShape
 * @property {Float32Array} positions
 * @property {number[]} box
 * @property {(id: number) => number[]} normalAt
 * @property {unknown[]} [points] The positions as Babylon.js's vectors, once a ray has come near.
 */

/** @typedef {(index?: number) => WarpedShape} Shapes Gives that of a thin instance, or the only one. */

/** @type {(state: CpuState, node: any) => Shapes} */
function warpedShapes(state, node) {
  const meshOf = readBabylonMesh(state.program, sourceOf(node));
  const differ = instancesDiffer(state.program, sourceOf(node));
  const shapes = new Map();
  return (index) => {
    const key = differ && index;
    if (shapes.has(key)) return shapes.get(key);
    const mesh = meshOf(node, index);
    const { positions } = warpVertices(state, mesh, 'position');
    /** @type {WarpedShape['normalAt']} */
    const normalAt = (id) => new CpuVertex(state, mesh).load(id).warp('normal').normal;
    // The slack is for rounding, where a ray grazes a side.
    shapes.set(key, { positions, box: padBox(rangeOf(positions, 3), 1e-4), normalAt });
    return shapes.get(key);
  };
}

/**
 * The shapes that each sub-mesh has. One that is not warped, or not on the CPU, is left out.
 * @param {any} node
 * @param {StackOfPart} stackOfPart
 * @returns {Map<object, Shapes>}
 */
function shapesOfParts(node, stackOfPart) {
  const parts = new Map();
  for (const subMesh of node.subMeshes ?? []) {
    const stack = stackOfPart(subMesh);
    if (!stack) continue;
    const owner = instancesDiffer(stack.program, sourceOf(node)) ? node : sourceOf(node);
    const stamp = shapeStamp(stack.program, owner);
    const shapes = pickOnCpu(babylonCpu, stack, owner, stamp, (state) => warpedShapes(state, owner));
    if (shapes) parts.set(subMesh, shapes);
  }
  return parts;
}

/**
 * @param {any} node
 * @param {Map<object, Shapes>} parts
 * @param {(number | undefined)[]} indices
 */
function boxOfParts(node, parts, indices) {
  const boxes = [...new Set(parts.values())].flatMap((shapes) =>
    indices.map((index) => (index === undefined ? shapes(index).box : transformBox(shapes(index).box, thinMatrix(node, index).m, 1))),
  );
  return rangeOf(boxes.flat(), 3);
}

/**
 * Boxes round all that a node's warps make of it, and round any one instance in that one's space.
 * @type {(node: any, stackOfPart: StackOfPart) => {whole: number[], own: number[]} | undefined}
 */
function reachOfParts(node, stackOfPart) {
  const extent = extentOf(node);
  const stacks = new Set(node.subMeshes.map(stackOfPart));
  const reaches = [...stacks].map((stack) => reachOf(stack ?? { links: [] }, extent, inputsForRay));
  if (!reaches.every((reach) => reach !== undefined)) return undefined;
  const join = (/** @type {number[][]} */ boxes) => padBox(rangeOf(boxes.flat(), 3), 1e-4);
  return { whole: join(reaches.map(({ whole }) => whole)), own: join(reaches.map(({ own }) => own())) };
}

/** @param {any} ray For a result that says "no hit", whose class the module is not handed. */
function missingRay({ constructor: Ray, origin }) {
  return new Ray(origin.clone().setAll(1e30), origin.clone().set(1, 0, 0));
}

/** @type {(ray: any, node: any, box: number[]) => boolean} */
function comesNear(ray, node, box) {
  const vectorAt = ray.origin.constructor.FromArray;
  return ray.intersectsBoxMinMax(vectorAt(box), vectorAt(box, 3), node.intersectionThreshold);
}

/**
 * Makes a sub-mesh meet rays with a shape's points.
 * @param {any} subMesh
 * @param {WarpedShape} shape
 * @returns {(() => void)[]} What undoes it.
 */
function lendShape(subMesh, shape) {
  /** @type {Parameters<typeof wrapMethod>[2]} */
  function intersects(cast, ray, _points, ...rest) {
    const { positions } = shape;
    const vectorAt = ray.origin.constructor.FromArray;
    shape.points ??= Array.from({ length: positions.length / 3 }, (_, id) => vectorAt(positions, 3 * id));
    return cast(ray, shape.points, ...rest);
  }
  return [wrapMethod(subMesh, 'intersects', intersects), wrapMethod(subMesh, 'canIntersects', () => true)];
}

/**
 * A hit works its normal out from the mesh's data, when it is asked.
 * @param {any} hit
 * @param {WarpedShape} shape
 */
function warpHitNormal(hit, { positions, normalAt }) {
  const { pickedMesh: node, faceId } = hit;
  /** @param {string} kind */
  function warpedData(kind) {
    if (kind === 'position') return positions;
    const indices = node.getIndices();
    /** @type {number[]} */
    const normals = [];
    for (let corner = 3 * faceId; corner < 3 * faceId + 3; corner++) {
      const id = indices?.[corner] ?? corner;
      normalAt(id).forEach((part, axis) => (normals[3 * id + axis] = part));
    }
    return normals;
  }
  wrapMethod(hit, 'getNormal', (getNormal, ...options) => {
    const restore = wrapMethod(node, 'getVerticesData', (_get, kind) => warpedData(kind));
    try {
      return getNormal(...options);
    } finally {
      restore();
    }
  });
}

/**
 * A scene picks thin instances with one call for the bounds of them all, and then one for each, in
 * order. That has the instance's matrix but not its number.
 */
class ThinPick {
  #next = 0;
  #node;

  /**
   * @param {any} node
   * @param {Map<object, Shapes>} parts
   * @param {number[]} [own] A box round any one instance.
   */
  constructor(node, parts, own) {
    this.#node = node;
    this.parts = parts;
    this.own = own;
    // Between the calls, the scene passes over an instance by these bounds, which it has read by the second.
    const bounds = node.rawBoundingInfo;
    const { minimum, constructor: BoundingInfo } = node.getBoundingInfo();
    const lent = own ? new BoundingInfo(minimum.clone().fromArray(own), minimum.clone().fromArray(own, 3)) : null;
    node.rawBoundingInfo = lent;
    this.restoreBounds = () => void (node.rawBoundingInfo === lent && (node.rawBoundingInfo = bounds));
  }

  /** @param {import('@babylonjs/core').Matrix} world */
  indexOf(world) {
    const node = this.#node;
    const [own, placed] = [world.clone(), world.clone()];
    this.restoreBounds();
    while (this.#next < node.thinInstanceCount) {
      const index = this.#next++;
      /** @type {any} */ (own.constructor).FromArrayToRef(node._thinInstanceDataStorage.matrixData, 16 * index, own);
      own.multiplyToRef(node.getWorldMatrix(), placed);
      if (placed.equals(world)) return index;
    }
    return undefined;
  }
}

/**
 * Makes rays meet a node's warped surface.
 * @param {any} node
 * @param {StackOfPart} stackOfPart
 * @returns {() => void} What undoes it.
 */
export function warpPicking(node, stackOfPart) {
  /** @type {ThinPick | undefined} */
  let thin;
  function endThinPick() {
    thin?.restoreBounds();
    thin = undefined;
  }

  return wrapMethod(node, 'intersects', (intersects, ray, fast, filter, onlyBounds, world, skipBounds) => {
    const cast = () => intersects(ray, fast, filter, onlyBounds, world, skipBounds);
    const miss = () => intersects(missingRay(ray), true);
    const isOneOfMany = thin && skipBounds && world;
    const reach = isOneOfMany ? undefined : reachOfParts(node, stackOfPart);
    const near = isOneOfMany ? thin?.own : reach?.whole;
    if (near && (isOneOfMany || !skipBounds) && !comesNear(ray, node, near)) return miss();
    const index = isOneOfMany ? thin?.indexOf(world) : undefined;
    const parts = thin && index !== undefined ? thin.parts : shapesOfParts(node, stackOfPart);
    if (onlyBounds) {
      endThinPick();
      const box = (node.hasThinInstances && reach?.whole) || boxOfParts(node, parts, thinIndices(node));
      const hit = withBounds([[node, box]], cast);
      if (hit.hit && node.hasThinInstances) thin = new ThinPick(node, parts, reach?.own);
      if (thin) queueMicrotask(endThinPick);
      return hit;
    }
    const isAllWarped = parts.size > 0 && parts.size === node.subMeshes.length;
    if (isAllWarped && ![...parts.values()].some((shapes) => comesNear(ray, node, shapes(index).box))) return miss();
    const undos = [...parts].flatMap(([subMesh, shapes]) => lendShape(subMesh, shapes(index)));
    try {
      const hit = skipBounds ? cast() : withBounds([[node, boxOfParts(node, parts, [index])]], cast);
      const shapes = hit.hit && parts.get(node.subMeshes[hit.subMeshId]);
      if (shapes) warpHitNormal(hit, shapes(index));
      return hit;
    } finally {
      for (const undo of undos) undo();
    }
  });
}
