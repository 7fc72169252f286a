// Reads the triangles of a glTF or GLB scene as one mesh, as --mesh does for the preview.

import { surfaceOf } from '../../runtime/mesh/surface.js';
import { pointAt } from './meshes.js';
import { completeModel } from './models.js';
import { add, cross, direction, dot, multiply, scale } from './vectors.js';

/** @import { Column, Mesh } from './meshes.js' */
/** @import { Vector } from './vectors.js' */

/** @typedef {any} Json */
/** @typedef {Record<'primitive' | 'skin', Json> & Record<'matrix', Vector>} Placed */

/** @type {Record<number, ['Int8' | 'Uint8' | 'Int16' | 'Uint16' | 'Uint32' | 'Float32', number]>} With its bytes. */
const COMPONENTS = {
  5120: ['Int8', 1], 5121: ['Uint8', 1], 5122: ['Int16', 2], 5123: ['Uint16', 2], 5125: ['Uint32', 4], 5126: ['Float32', 4],
};

/** @type {Record<string, string>} */
const WARP_NAMES = { TEXCOORD_0: 'uv', COLOR_0: 'color' };

/** @type {(text: string) => ArrayBuffer} */
export function decodeBase64(text) {
  const binary = atob(text);
  return new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at)).buffer;
}

/** @type {(node: Json) => Vector} */
function matrixOfNode({ matrix, translation = [0, 0, 0], rotation = [0, 0, 0, 1], scale: sizes = [1, 1, 1] }) {
  const axis = rotation.slice(0, 3);
  const square = dot(rotation, rotation) || 1;
  const turned = (/** @type {Vector} */ v) => add(v, cross(axis, add(cross(axis, v), v, rotation[3])), 2 / square);
  const columns = [0, 1, 2].flatMap((at) => [...turned([0, 0, 0].fill(sizes[at], at, at + 1)), 0]);
  return matrix ?? [...columns, ...translation, 1];
}

/** @type {(json: Json, buffers: ArrayBuffer[], node: Json) => Json[]} Each as a node would say where it is. */
function instancesOf(json, buffers, node) {
  const { attributes = {} } = node.extensions?.EXT_mesh_gpu_instancing ?? {};
  /** @type {Json[]} */
  const instances = [{}];
  for (const key of ['TRANSLATION', 'ROTATION', 'SCALE'].filter((each) => each in attributes)) {
    const { values, size } = readAccessor(json, buffers, attributes[key]);
    for (let at = 0; at < values.length; at += size) {
      (instances[at / size] ??= {})[key.toLowerCase()] = [...values.subarray(at, at + size)];
    }
  }
  return instances;
}

/** @type {(json: Json, buffers: ArrayBuffer[]) => Placed[]} With no scene, every node; with no node, every mesh where it is. */
function placedPrimitives(json, buffers) {
  const { scenes, scene = 0, nodes = [], meshes = [], skins } = json;
  const matrices = new Map();
  /** @type {(node: Json, above: Vector) => Placed[]} */
  function visit(node, above) {
    if (matrices.has(node)) throw new RangeError('a node has two parents');
    const matrix = multiply(above, matrixOfNode(node));
    matrices.set(node, matrix);
    // A scale of zero hides a node.
    const shown = instancesOf(json, buffers, node).map((instance) => multiply(matrix, matrixOfNode(instance)))
      .filter((each) => node.skin !== undefined || each.slice(0, 12).some(Boolean));
    const own = shown.flatMap((each) =>
      (meshes[node.mesh]?.primitives ?? []).map((/** @type {Json} */ primitive) => ({ primitive, matrix: each, skin: node.skin })));
    return [...own, ...(node.children ?? []).flatMap((/** @type {number} */ child) => visit(nodes[child], matrix))];
  }
  const children = new Set(nodes.flatMap((/** @type {Json} */ node) => node.children ?? []));
  const roots = scenes?.[scene]?.nodes ?? [...nodes.keys()].filter((node) => !children.has(node));
  const placed = visit({ children: roots }, matrixOfNode({}));
  const all = placed.length > 0 ? placed : [...meshes.keys()].flatMap((mesh) => visit({ mesh }, matrixOfNode({})));
  // A skin overrides its node's transform. In the bind pose all joints agree, so the first will do.
  for (const part of all.filter(({ skin }) => skin !== undefined)) {
    const { joints, inverseBindMatrices } = skins[part.skin];
    part.matrix = matrices.get(nodes[joints[0]]) ?? matrixOfNode(nodes[joints[0]]);
    if (inverseBindMatrices === undefined) continue;
    part.matrix = multiply(part.matrix, [...readAccessor(json, buffers, inverseBindMatrices).values.subarray(0, 16)]);
  }
  return all.filter(({ primitive: { mode = 4, attributes } }) => mode >= 4 && 'POSITION' in attributes);
}

/** @type {(json: Json, buffers: ArrayBuffer[], index: number) => Column} */
function readAccessor(json, buffers, index) {
  const { bufferView, byteOffset = 0, componentType, normalized, count, type, sparse } = json.accessors[index];
  if (sparse || bufferView === undefined) throw new Error('it has sparse data', { cause: '--mesh' });
  const [kind, bytes] = COMPONENTS[componentType];
  const size = type === 'MAT4' ? 16 : Number(type[3]) || 1;
  const { buffer, byteOffset: start, byteLength, byteStride = size * bytes } = json.bufferViews[bufferView];
  const view = new DataView(buffers[buffer], start, byteLength);
  const unit = normalized ? 2 ** (8 * bytes - Number(kind[0] === 'I')) - 1 : 1;
  const numberAt = (/** @type {number} */ at) =>
    view[`get${kind}`](byteOffset + byteStride * Math.floor(at / size) + bytes * (at % size), true);
  const least = normalized ? -1 : -Infinity;
  return { values: new Float32Array(count * size).map((_, at) => Math.max(numberAt(at) / unit, least)), size };
}

/** @type {(columns: Map<string, Column>, triangles: number[], matrix: Vector) => void} */
function moveToScene(columns, triangles, matrix) {
  const [x, y, z, origin] = [0, 4, 8, 12].map((at) => matrix.slice(at, at + 3));
  const sign = Math.sign(dot(x, cross(y, z)));
  const cofactors = [cross(y, z), cross(z, x), cross(x, y)].map((column) => scale(column, sign));
  /** @type {(name: string, axes: Vector[], finish: (moved: Vector) => Vector) => void} */
  const move = (name, axes, finish) => {
    const values = columns.get(name)?.values;
    for (let at = 0; values && at < values.length; at += 3) {
      values.set(finish(pointAt(values, at / 3).reduce((sum, part, axis) => add(sum, axes[axis], part), [0, 0, 0])), at);
    }
  };
  move('position', [x, y, z], (moved) => add(moved, origin));
  move('normal', cofactors, (moved) => direction(moved) ?? moved);
  if (sign < 0) triangles.reverse();
}

/** @type {(json: Json) => Json[]} Those that read the first set of uv, at any depth. */
const texturesOf = (json) => Object.entries(json).flatMap(([key, value]) => {
  if (key.endsWith('Texture')) return value.texCoord ? [] : [value];
  return value && typeof value === 'object' ? texturesOf(value) : [];
});

/** @type {(json: Json, primitive: Json, uv: Float32Array) => void} Quantising moves the range of uv into the material. */
function restoreUv({ extensionsUsed = [], accessors, materials = [] }, { attributes, material }, uv) {
  if (!extensionsUsed.includes('KHR_mesh_quantization') || !(accessors[attributes.TEXCOORD_0]?.componentType < 5125)) return;
  const transforms = texturesOf(materials[material] ?? {}).map(({ extensions }) => extensions?.KHR_texture_transform ?? {});
  const { offset = [0, 0], scale: sizes = [1, 1], rotation, texCoord } = transforms[0] ?? {};
  if (rotation || texCoord || new Set(transforms.map((each) => JSON.stringify(each))).size > 1) return;
  uv.forEach((value, at) => (uv[at] = value * sizes[at % 2] + offset[at % 2]));
}

/** @type {(json: Json, buffers: ArrayBuffer[], placed: Placed[]) => Mesh} */
function joinPrimitives(json, buffers, placed) {
  const counts = placed.map(({ primitive }) => json.accessors[primitive.attributes.POSITION].count);
  const total = counts.reduce((sum, count) => sum + count, 0);
  const attributes = new Map();
  /** @type {number[]} */
  const groups = [];
  let first = 0;
  const triangles = placed.flatMap(({ primitive, matrix }, part) => {
    const { attributes: own, indices, mode = 4 } = primitive;
    const columns = new Map(Object.entries(own).map(([key, index]) =>
      [WARP_NAMES[key] ?? key.replace(/^_/, '').toLowerCase(), readAccessor(json, buffers, index)]));
    const order = indices === undefined ? [...Array(counts[part]).keys()] : [...readAccessor(json, buffers, indices).values];
    const positions = columns.get('position')?.values ?? [];
    const topology = mode === 5 ? 'strip' : 'fan';
    const corners = mode === 4 ? order : [...surfaceOf({ positions, indices: order, topology }).corners];
    if (corners.length % 3 || corners.some((vertex) => vertex >= counts[part])) throw new RangeError('a wrong index');
    moveToScene(columns, corners, matrix);
    restoreUv(json, primitive, columns.get('uv')?.values ?? new Float32Array());
    // With no normals glTF is flat, so each triangle is a smoothing group by itself.
    for (let at = 0; at < corners.length; at += 3) groups.push('NORMAL' in own ? 0 : -1 - groups.length);
    for (const [name, { values, size }] of columns) {
      // Where some meshes lack an attribute it is white, to be made up, or zero.
      const [width, missing] = { color: [4, 1], uv: [2, NaN] }[name] ?? [size, 0];
      if (!attributes.has(name)) attributes.set(name, { values: new Float32Array(total * width).fill(missing), size: width });
      const joined = attributes.get(name);
      values.forEach((value, at) => (joined.values[joined.size * (first + Math.floor(at / size)) + (at % size)] = value));
    }
    first += counts[part];
    return corners.map((vertex) => vertex + first - counts[part]);
  });
  const positions = attributes.get('position')?.values ?? new Float32Array();
  return completeModel({ positions, attributes, triangles, faceCount: triangles.length / 3, vDownward: true }, groups);
}

/** @type {(uri: string, beside: File[]) => ArrayBuffer | Promise<ArrayBuffer>} */
function readBuffer(uri, beside) {
  if (uri.startsWith('data:')) return decodeBase64(uri.slice(uri.indexOf(',') + 1));
  const name = decodeURIComponent(uri).replace(/.*\//, '');
  const file = beside.find((each) => each.name === name);
  if (!file) throw new Error(`it needs ${name}: drop both at once`, { cause: '--mesh' });
  return file.arrayBuffer();
}

/**
 * An error whose cause is '--mesh' is about something that warpc itself can read.
 * @type {(bytes: ArrayBuffer, beside: File[]) => Promise<Mesh>}
 */
export async function parseGltf(bytes, beside) {
  try {
    const header = new DataView(bytes);
    const isBinary = header.getUint32(0) === 0x676c5446;
    const end = isBinary ? 20 + header.getUint32(12, true) : undefined;
    const json = JSON.parse(new TextDecoder().decode(bytes.slice(isBinary ? 20 : 0, end)));
    if (/draco|meshopt/.test(json.extensionsRequired)) {
      throw new Error('it is compressed, and this page has no decoder; use the playground', { cause: '--mesh' });
    }
    const buffers = await Promise.all((json.buffers ?? []).map((/** @type {Json} */ { uri }) =>
      (uri ? readBuffer(uri, beside) : bytes.slice(Number(end) + 8))));
    return joinPrimitives(json, buffers, placedPrimitives(json, buffers));
  } catch (error) {
    if (/** @type {Error} */ (error).name === 'Error') throw error;
    throw new Error('it is damaged, or is not glTF 2', { cause: error });
  }
}
