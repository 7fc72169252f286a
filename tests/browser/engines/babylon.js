// Draws a scene with Babylon.js.
/* global BABYLON */
import { loadScript } from './page.js';
import { view } from './scenes.js';
import { facesOf, listOf, ownAttributes, texelsOf } from './shapes.js';
import { placementMatrix } from './vectors.js';

await loadScript(`/node_modules/${window.enginePackage ?? 'babylonjs'}/babylon.js`);
BABYLON.Logger.LogLevels = BABYLON.Logger.WarningLogLevel | BABYLON.Logger.ErrorLogLevel;

const canvas = document.body.appendChild(document.createElement('canvas'));
canvas.style.cssText = `width: ${view.width}px; height: ${view.height}px`;
const engine = new BABYLON.Engine(canvas, false);
engine.setHardwareScalingLevel(1 / view.density);

export const namespace = BABYLON;
const { Color3, Matrix, Vector3 } = BABYLON;

function volumeOf(volume) {
  const { kind, integers, width, height, depth, smooth } = volume;
  const { Constants, Texture } = BABYLON;
  const format = integers ? Constants.TEXTUREFORMAT_RGBA_INTEGER : Constants.TEXTUREFORMAT_RGBA;
  const type = { i: Constants.TEXTURETYPE_INT, u: Constants.TEXTURETYPE_UNSIGNED_INTEGER }[integers];
  const filter = smooth ? Texture.BILINEAR_SAMPLINGMODE : Texture.NEAREST_SAMPLINGMODE;
  const scene = BABYLON.EngineStore.LastCreatedScene;
  const rest = [format, scene, false, false, filter, type];
  if (kind === 'Cube') return new BABYLON.RawCubeTexture(scene, facesOf(volume), 1);
  if (kind === '2D') return new BABYLON.RawTexture(texelsOf(volume), width, height, ...rest);
  return new BABYLON[`RawTexture${kind}`](texelsOf(volume), width, height, depth, ...rest);
}

export function textureOf(image) {
  if (image.kind) return volumeOf(image);
  const { width, height, bytes } = image;
  const data = new Uint8Array(bytes);
  const filter = BABYLON.Texture.BILINEAR_SAMPLINGMODE;
  return BABYLON.RawTexture.CreateRGBATexture(data, width, height, engine, false, false, filter);
}

function materialOf({ material: kind, texture, normalMap, wall }) {
  const color = wall ? new Color3(0.5, 0.6, 0.7) : new Color3(1, 0.8, 0.65);
  const material =
    kind === 'physical'
      ? Object.assign(new BABYLON.PBRMaterial('metal'), { albedoColor: color, metallic: 0.2 })
      : Object.assign(new BABYLON.StandardMaterial('paint'), { diffuseColor: color });
  material.roughness = 0.6;
  if (kind === 'unlit') Object.assign(material, { disableLighting: true, emissiveColor: color });
  if (texture) material.diffuseTexture = textureOf(texture);
  if (normalMap) material.bumpTexture = textureOf(normalMap);
  return material;
}

function addGeometry(mesh, { shape, bone, normalMap, floatsOnly, updatable = false }) {
  const sizes = { position: 3, normal: 3, uv: 2, color: 4 };
  for (const [name, size] of Object.entries(sizes)) {
    if (listOf(shape, name)) mesh.setVerticesData(name, listOf(shape, name), updatable, size);
  }
  for (const [name, [size, Typed]] of Object.entries(ownAttributes)) {
    const data = (floatsOnly ? Float32Array : Typed).from(listOf(shape, name) ?? []);
    if (data.length) mesh.setVerticesData(name, data, false, size);
  }
  const perVertex = (name, four) => mesh.setVerticesData(name, shape.vertices.flatMap(four));
  if (normalMap) perVertex('tangent', ({ tangent }) => [...tangent, 1]);
  if (bone) perVertex('matricesIndices', () => [0, 1, 0, 0]);
  if (bone) perVertex('matricesWeights', ({ weight }) => [1 - weight, weight, 0, 0]);
  mesh.setIndices(shape.faces.flat());
  // Older versions have only the longer name.
  const side = 'sideOrientation' in mesh ? 'sideOrientation' : 'overrideMaterialSideOrientation';
  mesh[side] = BABYLON.Material.CounterClockWiseSideOrientation;
}

function placeNode(node, { size = [1, 1, 1], angle = 0, at = [0, 0, 0] } = {}) {
  node.scaling.fromArray(size);
  node.rotation.z = angle;
  node.position.fromArray(at);
}

function addBone(mesh, pose) {
  mesh.skeleton = new BABYLON.Skeleton('rig', 'rig', mesh.getScene());
  const bones = ['still', 'moved'].map((name) => new BABYLON.Bone(name, mesh.skeleton));
  bones[1].position = Vector3.FromArray(pose.at);
  bones[1].rotation = new Vector3(0, 0, pose.angle);
}

function addMorph(mesh, { shape, influence }) {
  const target = new BABYLON.MorphTarget('thin', influence);
  target.setPositions(listOf(shape, 'position'));
  target.setNormals(listOf(shape, 'normal'));
  const manager = new BABYLON.MorphTargetManager();
  manager.addTarget(target);
  mesh.morphTargetManager = manager;
}

function addInstances(mesh, { instances, otherInstancing }) {
  mesh.isVisible = !otherInstancing;
  for (const instance of instances) {
    if (otherInstancing) placeNode(mesh.createInstance('copy'), instance);
    else mesh.thinInstanceAdd(Matrix.FromArray(placementMatrix(instance)));
  }
}

export function meshOf(object) {
  const mesh = new BABYLON.Mesh('mesh');
  addGeometry(mesh, object);
  mesh.material = materialOf(object);
  mesh.receiveShadows = Boolean(object.wall);
  placeNode(mesh, object.placement);
  if (object.bone) addBone(mesh, object.bone);
  if (object.morph) addMorph(mesh, object.morph);
  if (object.instances) addInstances(mesh, object);
  return mesh;
}

/** Starts a scene. What is made next goes into it. */
export function createScene(shadow, kind = shadow, options = {}) {
  const scene = new BABYLON.Scene(engine, options);
  scene.useRightHandedSystem = true;
  scene.clearColor.set(0, 0, 0, 1);
  const camera = new BABYLON.TargetCamera('camera', Vector3.FromArray(view.camera));
  camera.setTarget(Vector3.Zero());
  Object.assign(camera, { fov: view.fieldOfView, minZ: 0.5, maxZ: 50 });
  const place = Vector3.FromArray(view.light);
  const light =
    kind === 'point'
      ? new BABYLON.PointLight('lamp', place)
      : new BABYLON.DirectionalLight('sun', place.negate());
  Object.assign(light, { position: place, shadowFrustumSize: 10, shadowMinZ: 0.1 });
  new BABYLON.HemisphericLight('sky', Vector3.Up()).intensity = 0.15;
  if (shadow) new BABYLON.ShadowGenerator(512, light);
  return scene;
}

/** Draws a scene once its shaders are ready, and returns a PNG. */
export async function drawScene(scene) {
  const shadows = scene.lights[0].getShadowGenerator();
  for (const mesh of scene.meshes) if (!mesh.receiveShadows) shadows?.addShadowCaster(mesh);
  await scene.whenReadyAsync(true);
  scene.render();
  return canvas.toDataURL();
}

export async function draw({ objects, shadow, light }, modules) {
  const scene = createScene(shadow, light);
  for (const object of objects) {
    const mesh = meshOf(object);
    const warp = modules[object.warp]?.(BABYLON, mesh, {}, { weld: 'welded' in object });
    for (const [name, value] of Object.entries(object.values ?? {})) {
      warp.set(name, value.bytes ? textureOf(value) : value);
    }
  }
  const png = await drawScene(scene);
  scene.dispose();
  return png;
}

export const millis = () => performance.now();
export const vector = (...parts) => new Vector3(...parts);

/** One warped mesh that can be drawn many times. */
export function start(object, applyWarp, values, options) {
  const scene = createScene();
  const mesh = meshOf(object);
  return { mesh, warp: applyWarp(BABYLON, mesh, values, options), draw: () => drawScene(scene) };
}

/** The way that tells the geometry nothing. */
export function reshape(mesh, shape) {
  mesh.getVertexBuffer('position').update(listOf(shape, 'position'));
}

/** Takes each vertex's uv from the last two of four normalised numbers. */
export function interleaveUvs(mesh, levels) {
  const type = BABYLON.VertexBuffer.UNSIGNED_SHORT;
  const format = { stride: 4, offset: 2, size: 2, type, normalized: true };
  mesh.setVerticesBuffer(new BABYLON.VertexBuffer(engine, levels, 'uv', format));
}

export function setPerInstance(mesh, name, values) {
  mesh.thinInstanceSetBuffer(name, Float32Array.from(values), 1);
}

export const dispose = (mesh) => mesh.dispose();

/** The vertices of what `warp.bake` makes of a mesh, in world space. */
export function bakedVertices(warp, mesh) {
  const geometry = warp.bake(mesh);
  const world = mesh.getWorldMatrix();
  const reader = (kind, size, transform) => {
    const values = geometry.getVerticesData(kind);
    return (at) => values && transform(Vector3.FromArray(values, size * at)).asArray();
  };
  const turn = (matrix) => (along) => Vector3.TransformNormal(along, matrix).normalize();
  const position = reader('position', 3, (point) => Vector3.TransformCoordinates(point, world));
  const normal = reader('normal', 3, turn(Matrix.Invert(world).transpose()));
  const tangent = reader('tangent', 4, turn(world));
  return Array.from({ length: geometry.getTotalVertices() }, (_, at) => ({
    position: position(at),
    normal: normal(at),
    tangent: tangent(at),
  }));
}

/** Babylon.js takes a normal through a thin instance's matrix as if it did not stretch. */
function hitNormal(hit) {
  const { pickedMesh: mesh, thinInstanceIndex: index } = hit;
  const own = mesh.thinInstanceGetWorldMatrices?.()[index] ?? Matrix.Identity();
  const matrix = own.multiply(mesh.getWorldMatrix()).invert().transpose();
  // With a ray, it turns the normal to face that.
  hit.ray = null;
  return Vector3.TransformNormal(hit.getNormal(), matrix).normalize().asArray();
}

/** The nearest hit of the camera's ray through each place, from -1 to 1, with a normal in the world. */
export function castRays(meshes, places) {
  const scene = meshes[0].getScene();
  const camera = scene.activeCamera;
  const toWorld = camera.getViewMatrix().multiply(camera.getProjectionMatrix()).invert();
  for (const mesh of meshes) {
    mesh.thinInstanceEnablePicking = true;
    mesh.computeWorldMatrix(true);
  }
  return places.map((place) => {
    const toward = Vector3.TransformCoordinates(new Vector3(...place, 0.9), toWorld);
    const ray = new BABYLON.Ray(camera.position, toward.subtract(camera.position).normalize());
    const hit = scene.pickWithRay(ray, (mesh) => meshes.includes(mesh));
    if (!hit.hit) return null;
    const { pickedMesh, thinInstanceIndex, faceId: face, distance } = hit;
    const instance = thinInstanceIndex < 0 ? undefined : thinInstanceIndex;
    const uv = hit.getTextureCoordinates().asArray();
    return { mesh: meshes.indexOf(pickedMesh), instance, face, distance, uv, normal: hitNormal(hit) };
  });
}
