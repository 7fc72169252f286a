// Rays at a warped Babylon.js mesh. Babylon.js does the casting, and is handed the warped points.

import { wrapMethod } from '../core/patches.js';
import { pickOnCpu } from '../cpu/state.js';
import { transform3 } from '../cpu/vectors.js';
import { CpuVertex, warpVertices } from '../cpu/vertex.js';
import { Box, withBounds } from './box.js';
import { babylonCpu, instancesDiffer, readBabylonMesh, shapeStamp, thinIndices, thinMatrix } from './cpu.js';
import { sourceOf } from './data.js';

/** @import { CpuState } from '../cpu/state.js' */
/** @import { Stack } from '../core/stack.js' */

/** @typedef {(subMesh: any) => Stack | undefined} StackOfPart */

/**
 * One instance, warped.
 * @typedef {object} WarpedShape
 * @property {Float32Array} positions
 * @property {Box} box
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
    shapes.set(key, { positions, box: new Box().add(positions).padded(1e-4), normalAt });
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
  const whole = new Box();
  for (const shapes of new Set(parts.values())) {
    for (const index of indices) {
      const matrix = index === undefined ? undefined : thinMatrix(node, index).m;
      for (const corner of shapes(index).box.corners) {
        whole.add(matrix ? transform3(corner, matrix, 1) : corner);
      }
    }
  }
  return whole;
}

/** @param {any} ray For a result that says "no hit", whose class the module is not handed. */
function missingRay({ constructor: Ray, origin }) {
  return new Ray(origin.clone().setAll(1e30), origin.clone().set(1, 0, 0));
}

/** @type {(ray: any, node: any, shape: WarpedShape) => boolean} */
function comesNear(ray, node, { box }) {
  const vectorAt = ray.origin.constructor.FromArray;
  return ray.intersectsBoxMinMax(vectorAt(box.low), vectorAt(box.high), node.intersectionThreshold);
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
   */
  constructor(node, parts) {
    this.#node = node;
    this.parts = parts;
    // Between the calls, the scene would pass over an instance by these unwarped bounds.
    const bounds = node.rawBoundingInfo;
    node.rawBoundingInfo = null;
    this.restoreBounds = () => void (node.rawBoundingInfo ??= bounds);
  }

  /** @param {import('@babylonjs/core').Matrix} world */
  indexOf(world) {
    const node = this.#node;
    this.restoreBounds();
    while (this.#next < node.thinInstanceCount) {
      const index = this.#next++;
      if (thinMatrix(node, index).multiply(node.getWorldMatrix()).equals(world)) return index;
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
    const index = skipBounds && world ? thin?.indexOf(world) : undefined;
    const parts = thin && index !== undefined ? thin.parts : shapesOfParts(node, stackOfPart);
    if (onlyBounds) {
      endThinPick();
      const hit = withBounds([[node, boxOfParts(node, parts, thinIndices(node))]], cast);
      if (hit.hit && node.hasThinInstances) thin = new ThinPick(node, parts);
      if (thin) queueMicrotask(endThinPick);
      return hit;
    }
    const isAllWarped = parts.size > 0 && parts.size === node.subMeshes.length;
    if (isAllWarped && ![...parts.values()].some((shapes) => comesNear(ray, node, shapes(index)))) {
      return intersects(missingRay(ray), true);
    }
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
