// Draws a scene with three.js.
import { view } from './scenes.js';
import { facesOf, listOf, ownAttributes, texelsOf } from './shapes.js';
import { placementMatrix } from './vectors.js';

const folder = `/tests/browser/node_modules/${window.enginePackage ?? 'three'}`;
const imports = { three: `${folder}/build/three.module.js` };
const THREE = await import(imports.three);
export const namespace = THREE;

// The add-ons import three.js by its name.
const importMap = JSON.stringify({ scopes: { [`${folder}/examples/`]: imports } });
document.head.append(
  Object.assign(document.createElement('script'), { type: 'importmap', textContent: importMap }),
);

/** The class of an add-on such as `postprocessing/OutlinePass`. */
export const addOn = async (name) =>
  (await import(`${folder}/examples/jsm/${name}.js`))[name.split('/')[1]];

export const renderer = new THREE.WebGLRenderer();
renderer.setPixelRatio(view.density);
renderer.setSize(view.width, view.height);
renderer.shadowMap.enabled = true;
document.body.append(renderer.domElement);

const degrees = THREE.MathUtils.radToDeg(view.fieldOfView);
export const camera = new THREE.PerspectiveCamera(degrees, view.width / view.height, 0.5, 50);
camera.position.fromArray(view.camera);
camera.lookAt(0, 0, 0);

const matrixOf = (placement) => new THREE.Matrix4().fromArray(placementMatrix(placement));
const attribute = (list, size) => new THREE.Float32BufferAttribute(list, size);

function volumeOf(volume) {
  const { kind, integers, width, height, depth, smooth } = volume;
  const Texture = { '3D': THREE.Data3DTexture, '2DArray': THREE.DataArrayTexture }[kind];
  let texture = new THREE.DataTexture(texelsOf(volume), width, height);
  if (Texture) texture = new Texture(texelsOf(volume), width, height, depth);
  if (kind === 'Cube') {
    texture = new THREE.CubeTexture(facesOf(volume).map((at) => new THREE.DataTexture(at, 1, 1)));
  }
  if (integers) texture.format = THREE.RGBAIntegerFormat;
  if (integers) texture.type = integers === 'i' ? THREE.IntType : THREE.UnsignedIntType;
  texture.magFilter = texture.minFilter = smooth ? THREE.LinearFilter : THREE.NearestFilter;
  texture.needsUpdate = true;
  return texture;
}

export function textureOf(image) {
  if (image.kind) return volumeOf(image);
  const { width, height, bytes } = image;
  const texture = new THREE.DataTexture(new Uint8Array(bytes), width, height);
  texture.magFilter = texture.minFilter = THREE.LinearFilter;
  texture.needsUpdate = true;
  return texture;
}

function geometryOf({ shape, morph, bone, normalMap, floatsOnly }) {
  const geometry = new THREE.BufferGeometry().setIndex(shape.faces.flat());
  const sizes = { position: 3, normal: 3, uv: 2, color: 4 };
  for (const [name, size] of Object.entries(sizes)) {
    if (listOf(shape, name)) geometry.setAttribute(name, attribute(listOf(shape, name), size));
  }
  for (const [name, [size, Typed]] of Object.entries(ownAttributes)) {
    const data = (floatsOnly ? Float32Array : Typed).from(listOf(shape, name) ?? []);
    if (data.length) geometry.setAttribute(name, new THREE.BufferAttribute(data, size));
  }
  const perVertex = (four) => attribute(shape.vertices.flatMap(four), 4);
  if (normalMap) geometry.attributes.tangent = perVertex(({ tangent }) => [...tangent, 1]);
  if (bone) geometry.attributes.skinIndex = perVertex(() => [0, 1, 0, 0]);
  if (bone) geometry.attributes.skinWeight = perVertex(({ weight }) => [1 - weight, weight, 0, 0]);
  for (const name of morph ? ['position', 'normal'] : []) {
    geometry.morphAttributes[name] = [attribute(listOf(morph.shape, name), 3)];
  }
  return geometry;
}

function materialOf({ shape, material: kind, texture, normalMap, wall }) {
  const Material = { unlit: THREE.MeshBasicMaterial, physical: THREE.MeshPhysicalMaterial }[kind];
  const material = new (Material ?? THREE.MeshPhongMaterial)({ color: wall ? 0x8899aa : 0xffccaa });
  material.vertexColors = 'color' in shape.vertices[0];
  material.shadowSide = THREE.DoubleSide;
  if (texture) material.map = textureOf(texture);
  if (normalMap) material.normalMap = textureOf(normalMap);
  return material;
}

function skinnedMesh(geometry, material, pose) {
  const mesh = new THREE.SkinnedMesh(geometry, material);
  const bones = [new THREE.Bone(), new THREE.Bone()];
  mesh.add(...bones).bind(new THREE.Skeleton(bones));
  bones[1].applyMatrix4(matrixOf(pose));
  return mesh;
}

function instancedMesh(geometry, material, { instances, otherInstancing }) {
  const mesh = otherInstancing
    ? new THREE.BatchedMesh(instances.length, 5000, 20000, material)
    : new THREE.InstancedMesh(geometry, material, instances.length);
  const geometryId = otherInstancing && mesh.addGeometry(geometry);
  for (const [index, instance] of instances.entries()) {
    mesh.setMatrixAt(otherInstancing ? mesh.addInstance(geometryId) : index, matrixOf(instance));
  }
  return mesh;
}

export function meshOf(object) {
  const parts = [geometryOf(object), materialOf(object)];
  let mesh = new THREE.Mesh(...parts);
  if (object.bone) mesh = skinnedMesh(...parts, object.bone);
  if (object.instances) mesh = instancedMesh(...parts, object);
  if (object.morph) mesh.morphTargetInfluences[0] = object.morph.influence;
  mesh.applyMatrix4(matrixOf(object.placement));
  return Object.assign(mesh, { castShadow: !object.wall, receiveShadow: Boolean(object.wall) });
}

const renderPlainly = (scene) => renderer.render(scene, camera);

/** Draws meshes under the light, and returns a PNG. */
export function drawMeshes(meshes, shadow, kind = shadow, render = renderPlainly) {
  const light =
    kind === 'point' ? new THREE.PointLight('white', 50) : new THREE.DirectionalLight('white', 3);
  light.position.fromArray(view.light);
  light.castShadow = Boolean(shadow);
  render(new THREE.Scene().add(light, new THREE.AmbientLight('white', 0.2), ...meshes));
  light.dispose();
  return renderer.domElement.toDataURL();
}

export function draw({ objects, shadow, light }, modules) {
  const meshes = objects.map((object) => {
    const mesh = meshOf(object);
    const warp = modules[object.warp]?.(THREE, mesh, {}, { weld: 'welded' in object });
    for (const [name, value] of Object.entries(object.values ?? {})) {
      warp.set(name, value.bytes ? textureOf(value) : value);
    }
    return mesh;
  });
  return drawMeshes(meshes, shadow, light);
}

export const millis = () => performance.now();
export const vector = (...parts) => new THREE.Vector3(...parts);

/** One warped mesh that can be drawn many times. */
export function start(object, applyWarp, values, options) {
  const mesh = meshOf(object);
  return { mesh, warp: applyWarp(THREE, mesh, values, options), draw: () => drawMeshes([mesh]) };
}

export function reshape({ geometry: { attributes } }, shape) {
  attributes.position.set(listOf(shape, 'position')).needsUpdate = true;
}

/** Takes each vertex's uv from the last two of four normalised numbers. */
export function interleaveUvs({ geometry }, levels) {
  const buffer = new THREE.InterleavedBuffer(levels, 4);
  geometry.setAttribute('uv', new THREE.InterleavedBufferAttribute(buffer, 2, 2, true));
}

export function setPerInstance({ geometry }, name, values) {
  geometry.setAttribute(name, new THREE.InstancedBufferAttribute(Float32Array.from(values), 1));
}

export const dispose = (mesh) => mesh.geometry.dispose();

/** The vertices of what `warp.bake` makes of a mesh, in world space. */
export function bakedVertices(warp, mesh) {
  const { position, normal, tangent } = warp.bake(mesh).applyMatrix4(mesh.matrixWorld).attributes;
  const read = (list, at) => list && new THREE.Vector3().fromBufferAttribute(list, at).toArray();
  return Array.from({ length: position.count }, (_, at) => ({
    position: read(position, at),
    normal: read(normal, at),
    tangent: read(tangent, at),
  }));
}

/** The nearest hit of the camera's ray through each place, from -1 to 1, with a normal in the world. */
export function castRays(meshes, places) {
  const raycaster = new THREE.Raycaster();
  for (const each of [camera, ...meshes]) each.updateMatrixWorld();
  return places.map((place) => {
    raycaster.setFromCamera(new THREE.Vector2(...place), camera);
    const [hit] = raycaster.intersectObjects(meshes);
    if (!hit) return null;
    const { object, distance, uv, normal, faceIndex, instanceId, batchId } = hit;
    const instance = instanceId ?? batchId;
    const matrix = new THREE.Matrix4();
    if (instance !== undefined) object.getMatrixAt(instance, matrix);
    normal.applyNormalMatrix(new THREE.Matrix3().getNormalMatrix(matrix.premultiply(object.matrixWorld)));
    const mesh = meshes.indexOf(object);
    return { mesh, instance, face: faceIndex, distance, uv: uv.toArray(), normal: normal.toArray() };
  });
}
