// Awkward and random glTF scenes, each a `GltfWriter`.
import * as THREE from 'three';
import { unit } from '../engines/vectors.js';
import { COMPONENTS, GltfWriter } from './gltf.js';
import { fixedMeshes, randomMesh, range } from './meshes.js';

const cone = fixedMeshes['a cone with many normals at its tip'];
const box = fixedMeshes['a box, with hard edges'];

/** A mesh for each of the `PlainMesh`es. `more` gives the rest of the document. */
function sceneOf(meshes, more) {
  const writer = new GltfWriter();
  writer.json.meshes = meshes.map((mesh) => ({ primitives: [writer.addPrimitive(mesh)] }));
  Object.assign(writer.json, more(writer));
  return writer;
}

const placed = (meshes, nodes, roots) => sceneOf(meshes, () => ({ nodes, scenes: [{ nodes: roots }] }));

/** Each attribute holds both ends of the range of its type. */
function withExtremes(kind, normalized) {
  const { one } = COMPONENTS[kind];
  const least = kind.startsWith('Int') ? -one - 1 : 0;
  return sceneOf([], (writer) => {
    const store = (values, size) => writer.addAccessor(values, size, { kind, normalized, gap: 4 });
    const attributes = {
      POSITION: store([least, least, least, one, least, 1, 0, one, 2], 3),
      TEXCOORD_0: store([least, one, one, least, least + 1, one - 1], 2),
      COLOR_0: store([least, one, 1, one, least, 2, 3, 4, least], 3),
      _SWAY: store([one, least, 0, 1, least, one], 2),
    };
    return { meshes: [{ primitives: [{ attributes }] }] };
  });
}

const extremes = ['Int8', 'Uint8', 'Int16', 'Uint16'].flatMap((kind) => [
  [kind, withExtremes(kind, false)],
  [`${kind}, normalised`, withExtremes(kind, true)],
]);

export const fixedScenes = {
  ...Object.fromEntries(extremes),
  'a strip and a fan': placed(
    [fixedMeshes['two strips that are joined'], fixedMeshes['a fan']],
    [{ mesh: 0 }, { mesh: 1, translation: [0, 0, 1] }],
    [0, 1],
  ),
  'no normals': placed([{ ...box, normals: undefined }], [{ mesh: 0, scale: [-2, 2, 2] }], [0]),
  'one mesh, and its mirror image': placed([cone], [{ mesh: 0 }, { mesh: 0, scale: [1, -2, 1] }], [0, 1]),
  'two meshes in one place': placed([cone, box], [{ mesh: 0, children: [1], scale: [-1, 2, 3] }, { mesh: 1 }], [0]),
  'a rotation that is not quite unit': placed([box], [{ mesh: 0, rotation: [0.71, 0, 0, 0.71] }], [0]),
  'the second of two scenes': sceneOf([cone, box], () => ({
    nodes: [{ mesh: 0 }, { mesh: 1, translation: [1, 2, 3] }],
    scenes: [{ nodes: [0] }, { nodes: [1] }],
    scene: 1,
  })),
  'nodes with no scene': sceneOf([cone, box], () => ({
    nodes: [{ mesh: 0, translation: [5, 0, 0] }, { mesh: 1, scale: [1, 2, 3], children: [0] }],
  })),
  'meshes with no nodes': sceneOf([cone, box], () => ({})),
  'points and lines beside triangles': sceneOf([], (writer) => ({
    meshes: [{ primitives: [0, 1, 3, 4].map((mode) => ({ ...writer.addPrimitive(box), mode })) }],
  })),
  'colours on only one mesh': placed(
    [box, { ...cone, attributes: { uv: cone.attributes.uv } }],
    [{ mesh: 0 }, { mesh: 1 }],
    [0, 1],
  ),
  'a hidden node': placed([box, cone], [{ mesh: 0 }, { scale: [0, 0, 0], children: [2] }, { mesh: 1 }], [0, 1]),
  instances: sceneOf([box], (writer) => {
    const attributes = {
      TRANSLATION: writer.addAccessor([0, 0, 0, 3, 0, 1], 3),
      ROTATION: writer.addAccessor([0, 0, 0, 1, 0.6, 0, 0, 0.8], 4),
      SCALE: writer.addAccessor([1, 1, 1, 1, -2, 1], 3),
    };
    return { nodes: [{ mesh: 0, scale: [1, 2, 3], extensions: { EXT_mesh_gpu_instancing: { attributes } } }] };
  }),
  'uv whose range is in the material': sceneOf([], (writer) => {
    const POSITION = writer.addAccessor([0, 0, 0, 1, 0, 0, 0, 1, 0], 3);
    const TEXCOORD_0 = writer.addAccessor([0, 0, 4095, 0, 0, 4095], 2, { kind: 'Uint16', normalized: true });
    const texture = { index: 0, extensions: { KHR_texture_transform: { offset: [1, 2], scale: [16, 32] } } };
    return {
      extensionsUsed: ['KHR_mesh_quantization'],
      materials: [{ normalTexture: texture, pbrMetallicRoughness: { baseColorTexture: texture } }],
      meshes: [{ primitives: [{ attributes: { POSITION, TEXCOORD_0 }, material: 0 }] }],
    };
  }),
  'a skin, which overrides its node': sceneOf([box], (writer) => ({
    nodes: [{ children: [1, 2], scale: [2, 2, 2] }, { mesh: 0, skin: 0, translation: [9, 9, 9] }, { translation: [0, 1, 0] }],
    skins: [{ joints: [2], inverseBindMatrices: writer.addAccessor(new THREE.Matrix4().makeRotationX(1).elements, 16) }],
    scenes: [{ nodes: [0] }],
  })),
};

function randomTransform(random) {
  const translation = random.vector(3, 5);
  const rotation = unit(random.vector(4));
  const scale = range(3).map(() => random.pick([1, 1, -1]) * random.between(0.5, 2));
  const parts = [new THREE.Vector3(...translation), new THREE.Quaternion(...rotation), new THREE.Vector3(...scale)];
  const matrix = new THREE.Matrix4().compose(...parts).elements;
  return random.pick([{}, { translation }, { rotation }, { scale }, { translation, rotation, scale }, { matrix }]);
}

function randomPrimitive(random, writer) {
  const { positions, normals, indices, attributes: { uv, color, sway } } = randomMesh(random);
  const store = (values, size, kinds) => {
    const [kind, gap] = [random.pick(['Float32', ...kinds]), random.pick([0, 4, 12])];
    const { one } = COMPONENTS[kind];
    const stored = one ? values.map((value) => Math.round(one * Math.min(Math.max(value, -1), 1))) : values;
    return writer.addAccessor(stored, size, { kind, gap, normalized: Boolean(one) });
  };
  // Meshes of very different sizes would hide each other's faults.
  const reach = Math.max(...positions.map(Math.abs));
  const attributes = {
    POSITION: store(positions.map((value) => value / reach), 3, ['Int16']),
    NORMAL: store(normals, 3, ['Int8', 'Int16']),
    TEXCOORD_0: store(uv.values, 2, ['Int8', 'Int16']),
    COLOR_0: store(color.values.map(Math.abs), 4, ['Uint8', 'Uint16']),
    _SWAY: store(sway.values, 2, ['Int8']),
  };
  const kind = random.pick(['Uint16', 'Uint32', ...(Math.max(...indices) < 255 ? ['Uint8'] : [])]);
  return { attributes, indices: writer.addAccessor(indices, 1, { kind }) };
}

/** A tree of nodes over a few meshes, whose attributes are stored in any way. */
export function randomScene(random) {
  return sceneOf([], (writer) => {
    const meshes = range(1 + random.below(2)).map(() => ({
      primitives: range(1 + random.below(2)).map(() => randomPrimitive(random, writer)),
    }));
    const nodes = range(1 + random.below(4)).map(() => ({ mesh: random.below(meshes.length), ...randomTransform(random) }));
    const roots = [];
    nodes.forEach((_, node) => {
      if (node > 0 && random.chance(0.6)) (nodes[random.below(node)].children ??= []).push(node);
      else roots.push(node);
    });
    return { meshes, nodes, scenes: [{ nodes: roots }] };
  });
}
