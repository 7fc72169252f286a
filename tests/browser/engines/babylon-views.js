// Runs in the browser: ways in which Babylon.js draws a mesh other than with its material alone.
/* global BABYLON */
import { drawScene, createScene, meshOf } from './babylon.js';
import { referenceScene } from './reference.js';
import { decorate, sheet, smoothTorus, torus } from './shapes.js';

const { Color3 } = BABYLON;

const ring = torus(1, 0.42, 24, 12);
const weighted = (shape) =>
  decorate(shape, ({ position: [x] }) => ({ weight: Math.min(Math.max(x, 0), 1) }));
const bone = { angle: 0.5, at: [0.3, 0.1, 0.2] };
const twoCopies = [-1.2, 1.2].map((x) => ({ at: [x, 0, 0], size: [0.7, 0.7, 0.7], angle: x }));

export const objects = {
  twisted: { shape: ring, warp: 'twist' },
  // The warp reads the normal, which most passes neither have nor morph.
  posed: {
    shape: weighted(ring),
    warp: 'puff',
    bone,
    morph: { shape: torus(1.3, 0.2, 24, 12), influence: 0.6 },
  },
  // It reads uv, color and an attribute, and has a varying.
  painted: {
    shape: decorate(sheet(3, 12), ({ uv: [u, v] }) => ({ stiffness: u, color: [1, v, 1, 1] })),
    warp: 'painted',
  },
  sloped: { shape: smoothTorus(), warp: 'bumps' },
  windy: { shape: ring, warp: 'wind', placement: { size: [1.2, 1.2, 1.2], angle: 0.4 } },
  thin: { shape: ring, warp: 'wind', instances: twoCopies },
  copies: { shape: ring, warp: 'wind', instances: twoCopies, otherInstancing: true },
  skinned: { shape: weighted(ring), warp: 'wind', bone, placement: { at: [0.5, 0, 0] } },
};

/** A texture of floats as a PNG, with a level from 0 to 1 for each of a texel's three channels. */
async function pictureOf(texture, levels) {
  const { width, height } = texture.getSize();
  const values = await texture.readPixels();
  const size = values.length / (width * height);
  const image = new ImageData(width, height);
  for (let texel = 0; texel < width * height; texel++) {
    const color = levels(values.slice(size * texel, size * (texel + 1)));
    image.data.set([...color.map((level) => 255 * level), 255], 4 * texel);
  }
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d').putImageData(image, 0, 0);
  return canvas.toDataURL();
}

function geometryBuffer(scene, kind) {
  const renderer = scene.enableGeometryBufferRenderer();
  renderer.enableVelocity = kind === 'VELOCITY';
  const type = BABYLON.GeometryBufferRenderer[`${kind}_TEXTURE_TYPE`];
  return () => renderer.getGBuffer().textures[kind === 'NORMAL' ? 1 : renderer.getTextureIndex(type)];
}

function addWall(scene) {
  const wall = meshOf({ shape: sheet(9, 1), placement: { at: [0, 0, -1.6] }, wall: true });
  new BABYLON.ShadowGenerator(256, scene.lights[0]);
  return wall;
}

/** Each sets a scene up. One whose result is not on the canvas returns what takes its picture. */
export const views = {
  'an outline'(scene, mesh) {
    // The width is in the mesh's own units, which the reference has lost.
    const outlineWidth = 0.08 / mesh.scaling.x;
    Object.assign(mesh, { renderOutline: true, outlineWidth, outlineColor: Color3.Green() });
  },
  'the depth renderer, with morphs in attributes,'(scene, mesh) {
    if (mesh.morphTargetManager) mesh.morphTargetManager.useTextureToStoreTargets = false;
    mesh.morphTargetManager?.synchronize();
    return views['the depth renderer'](scene);
  },
  'an overlay': (scene, mesh) => void (mesh.renderOverlay = true),
  'a highlight'(scene, mesh) {
    new BABYLON.HighlightLayer('halo', scene).addMesh(mesh, Color3.Green());
  },
  'a glow'(scene, mesh) {
    mesh.material.emissiveColor = Color3.Blue();
    new BABYLON.GlowLayer('glow', scene, { mainTextureFixedSize: 128, blurKernelSize: 8 });
  },
  'a selection outline'(scene, mesh) {
    new BABYLON.SelectionOutlineLayer('selected', scene).addSelection(mesh);
  },
  'light shafts'(scene) {
    const { activeCamera } = scene;
    const shafts = new BABYLON.VolumetricLightScatteringPostProcess('shafts', 1, activeCamera, null, 4);
    shafts.mesh.scaling.setAll(4);
    shafts.mesh.position.z = -2;
  },
  'the depth renderer'(scene) {
    const map = scene.enableDepthRenderer(scene.activeCamera, false, true).getDepthMap();
    return () => pictureOf(map, ([depth]) => [depth < 1 ? (50 * depth - 3) / 5 : 0, 0, 0]);
  },
  "the geometry buffer's normals"(scene) {
    const texture = geometryBuffer(scene, 'NORMAL');
    return () => pictureOf(texture(), ([x, y, z]) => [x, y, z].map(Math.abs));
  },
  "the geometry buffer's velocity"(scene) {
    const texture = geometryBuffer(scene, 'VELOCITY');
    return () => pictureOf(texture(), ([x, y]) => [x, y, 0]);
  },
  "the pre-pass's normals"(scene) {
    new BABYLON.SSAO2RenderingPipeline('ao', scene, 0.25, scene.cameras).samples = 1;
    const renderer = scene.prePassRenderer;
    const index = () => renderer.getIndex(BABYLON.Constants.PREPASS_NORMAL_TEXTURE_TYPE);
    const texture = () => renderer.getRenderTarget().textures[index()];
    return () => pictureOf(texture(), ([x, y, z]) => [x, y, z].map(Math.abs));
  },
  'a shadow under SSAO2'(scene) {
    addWall(scene);
    const pipeline = new BABYLON.SSAO2RenderingPipeline('ao', scene, 0.25, scene.cameras);
    // Its samples are random.
    Object.assign(pipeline, { totalStrength: 0, samples: 1, expensiveBlur: false });
  },
  'a shadow under SSR'(scene) {
    addWall(scene);
    new BABYLON.SSRRenderingPipeline('mirror', scene, scene.cameras).maxSteps = 4;
  },
  'a shadow with logarithmic depth'(scene, mesh) {
    for (const { material } of [addWall(scene), mesh]) material.useLogarithmicDepth = true;
  },
  'a cut-out shadow'(scene, mesh) {
    addWall(scene);
    const texels = Uint8Array.from({ length: 32 }, (_, at) => (at % 8 === 3 ? 0 : 255));
    const map = BABYLON.RawTexture.CreateRGBATexture(texels, 8, 1, scene, false, false, 1);
    mesh.material.diffuseTexture = Object.assign(map, { hasAlpha: true });
  },
  "a generator's own shadow shader"(scene) {
    addWall(scene);
    const store = BABYLON.Effect.ShadersStore;
    for (const stage of ['Vertex', 'Pixel']) store[`own${stage}Shader`] = store[`shadowMap${stage}Shader`];
    scene.lights[0].getShadowGenerator().customShaderOptions = { shaderName: 'own' };
  },
  'the shadow, from an asset container,'(scene, mesh) {
    addWall(scene);
    const container = new BABYLON.AssetContainer(scene);
    container.meshes.push(mesh);
    container.materials.push(mesh.material);
    container.removeAllFromScene();
    // By then it has been warped.
    scene.onBeforeRenderObservable.addOnce(() => container.addAllToScene());
  },
  "a shadow from the material's own wrapper"(scene, mesh) {
    addWall(scene);
    mesh.material.shadowDepthWrapper = new BABYLON.ShadowDepthWrapper(mesh.material, scene);
  },
};

/** Some passes start to compile only in a frame, and no scene waits for them. */
export async function drawSettled(scene) {
  const engine = scene.getEngine();
  const isCompiling = () => Object.values(engine._compiledEffects).some((each) => !each.isReady());
  await drawScene(scene);
  while (isCompiling()) {
    await new Promise((resolve) => setTimeout(resolve, 5));
    if (!isCompiling()) scene.render();
  }
  return drawScene(scene);
}

/** A view of an object with a module's warp, or without a module that of the reference. */
export async function drawView(view, name, applyWarp) {
  const scene = createScene();
  const whole = { objects: [objects[name]] };
  const meshes = (applyWarp ? whole : referenceScene(whole)).objects.map(meshOf);
  const mesh = meshes.length > 1 ? BABYLON.Mesh.MergeMeshes(meshes) : meshes[0];
  const takePicture = views[view](scene, mesh);
  applyWarp?.(BABYLON, mesh);
  const canvas = await drawSettled(scene);
  const picture = (await takePicture?.()) ?? canvas;
  scene.dispose();
  return picture;
}
