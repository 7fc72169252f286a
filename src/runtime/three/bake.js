// Makes a geometry of a warped three.js object.

import { warpVertices } from '../cpu/vertex.js';
import { geometryClasses, instancesOf, readThreeMesh, vertexRange } from './cpu.js';
import { plainAttribute, vertexAttribute } from './mesh.js';

/** @import { CpuState } from '../cpu/state.js' */
/** @import { ThreeInstance } from './cpu.js' */

/**
 * The attributes that the warp leaves as they are. The skin's are spent.
 * @param {any} geometry
 */
function keptAttributes(geometry) {
  const replaced = ['position', 'normal', 'skinIndex', 'skinWeight'];
  return Object.keys(geometry.attributes).flatMap((name) => {
    const attribute = !replaced.includes(name) && vertexAttribute(geometry, name);
    return attribute?.array ? [{ name, ...plainAttribute(attribute) }] : [];
  });
}

/**
 * One instance's vertices, in the object's space.
 * @param {CpuState} state
 * @param {any} object
 * @returns {(instance: ThreeInstance) => any} A geometry with attributes and nothing else.
 */
function instanceBaker(state, object) {
  const { Geometry, Attribute } = geometryClasses(object.geometry);
  const meshOf = readThreeMesh(state.program, object);
  const kept = keptAttributes(object.geometry);
  return (instance) => {
    const mesh = meshOf(instance);
    const [first, end] = vertexRange(object, instance);
    const upTo = mesh.tangents ? 'tangent' : 'normal';
    const { positions, normals, tangents } = warpVertices(state, mesh, upTo, first, end);
    const piece = new Geometry().setAttribute('position', new Attribute(positions, 3));
    if (mesh.normals || state.program.weld) piece.setAttribute('normal', new Attribute(normals, 3));
    for (const { name, values, size } of kept) {
      const own = /** @type {Float32Array} */ (values).slice(size * first, size * end);
      piece.setAttribute(name, new Attribute(own, size));
    }
    for (let at = 0; at < tangents.length; at += 3) {
      piece.attributes.tangent.setXYZ(at / 3, ...tangents.subarray(at, at + 3));
    }
    return instance.matrix ? piece.applyMatrix4(instance.matrix) : piece;
  };
}

/** @type {(baked: any, pieces: any[]) => void} */
function joinAttributes(baked, pieces) {
  for (const [name, first] of Object.entries(pieces[0]?.attributes ?? {})) {
    const length = pieces.reduce((sum, piece) => sum + piece.attributes[name].array.length, 0);
    const joined = new first.array.constructor(length);
    let filled = 0;
    for (const { attributes } of pieces) {
      joined.set(attributes[name].array, filled);
      filled += attributes[name].array.length;
    }
    baked.setAttribute(name, new first.constructor(joined, first.itemSize));
  }
}

/**
 * All instances end up in one geometry, with only the triangles that are drawn.
 * @param {CpuState} state
 * @param {any} object
 * @returns {import('three').BufferGeometry}
 */
export function bakeGeometry(state, object) {
  const { index, groups, drawRange, attributes, name } = object.geometry;
  const instances = instancesOf(object);
  const baked = Object.assign(new (geometryClasses(object.geometry).Geometry)(), { name });
  joinAttributes(baked, instances.map(instanceBaker(state, object)));

  const indices = [];
  let vertices = 0;
  for (const instance of instances) {
    const [first, end] = vertexRange(object, instance);
    const { start, count } = instance.part ?? drawRange;
    const stop = Math.min(start + count, (index ?? attributes.position)?.count ?? 0);
    for (const group of groups) {
      const [from, to] = [Math.max(group.start, start), Math.min(group.start + group.count, stop)];
      if (to > from) baked.addGroup(indices.length + from - start, to - from, group.materialIndex);
    }
    for (let at = start; at < stop; at++) indices.push((index?.getX(at) ?? at) - first + vertices);
    vertices += end - first;
  }
  return index || indices.length !== vertices ? baked.setIndex(indices) : baked;
}
