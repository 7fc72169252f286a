// A three.js object as core/reach.js takes it.

import { rangeOf, remember, sphereAround } from '../core/boxes.js';
import { instancesIn } from '../core/reach.js';
import { spaceOf } from './data.js';
import { plainAttribute } from './mesh.js';

/** @import { MeshExtent } from '../core/reach.js' */

/** @type {(object: any, name: string) => any} */
export function warpAttribute(object, name) {
  const isOwn = object.isInstancedMesh && ['instanceMatrix', 'instanceColor'].includes(name);
  return (isOwn && object[name]) || object.geometry.attributes[name];
}

/** @type {(object: any) => number[][]} */
export function jointMatrices({ skeleton, bindMatrix, bindMatrixInverse }) {
  return (skeleton?.bones ?? []).map((/** @type {any} */ bone, /** @type {number} */ at) => {
    const posed = bindMatrixInverse.clone().multiply(bone.matrixWorld);
    return posed.multiply(skeleton.boneInverses[at]).multiply(bindMatrix).elements;
  });
}

/** @type {(attribute: any) => number[] | undefined} It stays known once `onUpload` has freed the array. */
function attributeRange(attribute) {
  return remember(attribute, [(attribute.data ?? attribute).version], () => {
    return attribute.array ? rangeOf(plainAttribute(attribute).values, attribute.itemSize) : undefined;
  });
}

/**
 * A sphere that reaches beyond the positions was set for morphs, or for a shader that moves them.
 * @param {any} geometry
 */
function boxOf(geometry) {
  const { position } = geometry.attributes;
  const data = position?.itemSize === 3 ? attributeRange(position) : undefined;
  const hasMorphs = geometry.morphAttributes.position;
  if (hasMorphs && data && !geometry.boundingSphere) geometry.computeBoundingSphere();
  if (!geometry.boundingSphere) return data;
  const { center, radius } = geometry.boundingSphere;
  const own = data && !hasMorphs && sphereAround(data);
  if (own && center.distanceTo(own.center) + radius < 1.001 * own.radius) return data;
  const corners = [-radius, radius].flatMap((by) => [center.x + by, center.y + by, center.z + by]);
  return rangeOf([...corners, ...(data ?? [])], 3);
}

/** @type {(object: any) => [any, Float32Array, number] | undefined} What holds them, the numbers, and the count. */
export function instanceMatrices({ isInstancedMesh, instanceMatrix, count, _matricesTexture: texture, _instanceInfo: infos }) {
  if (isInstancedMesh) return [instanceMatrix, instanceMatrix.array, count];
  return texture && [texture, texture.image.data, infos.length];
}

/**
 * @param {any} mesh
 * @returns {MeshExtent}
 */
export function extentOf(mesh) {
  const { geometry } = mesh;
  const matrices = instanceMatrices(mesh);
  return {
    mesh,
    box: boxOf(geometry),
    joints: mesh.skeleton && jointMatrices(mesh),
    world: mesh.matrixWorld.elements,
    instances: matrices && instancesIn(matrices[1], matrices[0].version, matrices[1], matrices[2]),
    spaceOf: (link) => spaceOf(link, mesh),
    rangeOf(name) {
      if (name === 'gl_VertexID') return [0, geometry.attributes.position.count - 1];
      if (name === 'gl_InstanceID') return [0, (matrices?.[2] ?? geometry.instanceCount ?? 1) - 1];
      const attribute = warpAttribute(mesh, name);
      return attribute ? attributeRange(attribute) : null;
    },
  };
}
