// Draws a scene with three.js's WebGPURenderer, on either back end. The meshes are those of three.js.
import { view } from './scenes.js';
import { camera, meshOf, textureOf } from './three.js';

export * from './three.js';

const folder = `/tests/browser/node_modules/${window.enginePackage}`;
const imports = {
  'three/webgpu': `${folder}/build/three.webgpu.js`,
  'three/tsl': `${folder}/build/three.tsl.js`,
  'three/addons/': `${folder}/examples/jsm/`,
};
const importMap = { type: 'importmap', textContent: JSON.stringify({ imports }) };
document.head.append(Object.assign(document.createElement('script'), importMap));

const THREE = await import('three/webgpu');
export const namespace = THREE;

export let renderer;

/** Starts a back end, `WebGPU` or `WebGL`. */
export async function startRenderer(backEnd) {
  renderer = new THREE.WebGPURenderer({ forceWebGL: backEnd === 'WebGL' });
  await renderer.init();
  if (!renderer.backend[`is${backEnd}Backend`]) throw new Error(`this browser has no ${backEnd}`);
  renderer.setPixelRatio(view.density);
  renderer.setSize(view.width, view.height);
  renderer.setClearColor(0, 1);
  renderer.shadowMap.enabled = true;
  // Its loop would wake the page sixty times a second.
  renderer._animation.stop();
  document.querySelector('canvas').replaceWith(renderer.domElement);
}

/** New lights would make three.js build every material again. */
const lights = {};
const ambient = new THREE.AmbientLight('white', 0.2);

function createLight(kind, castShadow) {
  const light =
    kind === 'point' ? new THREE.PointLight('white', 50) : new THREE.DirectionalLight('white', 3);
  light.position.fromArray(view.light);
  light.shadow.mapSize.set(256, 256);
  return Object.assign(light, { castShadow });
}

export function sceneOf(meshes, shadow, kind = shadow ?? 'directional') {
  const light = (lights[[kind, shadow]] ??= createLight(kind, Boolean(shadow)));
  return new THREE.Scene().add(light, ambient, ...meshes);
}

/** Draws a frame of its own, without waiting for the browser's. Returns a PNG, or throws what was reported. */
export function drawFrame(render) {
  const errors = [];
  window.onerror = (...given) => errors.push(given[4]) > 0;
  renderer._nodes.nodeFrame.update();
  // After a frame that fails, a WebGPU canvas would still show the one before.
  if (renderer.backend.isWebGPUBackend) renderer.clear();
  render();
  window.onerror = null;
  if (errors.length) throw errors[0];
  return renderer.domElement.toDataURL();
}

export function drawMeshes(...given) {
  return drawFrame(() => renderer.render(sceneOf(...given), camera));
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

/** One warped mesh that can be drawn many times. */
export function start(object, applyWarp, values, options) {
  const mesh = meshOf(object);
  return { mesh, warp: applyWarp(THREE, mesh, values, options), draw: () => drawMeshes([mesh]) };
}

export function addAttributes({ geometry }, names) {
  const { count } = geometry.attributes.position;
  for (const name of names) geometry.setAttribute(name, new THREE.Float32BufferAttribute(count, 1));
}

/** Counts the uploads of slopes, and keeps the set of the textures that hold them. */
export function watchSlopes(counts) {
  const { backend } = renderer;
  const { updateTexture, destroyTexture } = backend;
  backend.updateTexture = (texture, ...rest) => {
    if (texture.type === THREE.FloatType && texture.image.width > 16) {
      counts.uploads++;
      counts.live.add(texture);
    }
    updateTexture.call(backend, texture, ...rest);
  };
  backend.destroyTexture = (texture, ...rest) => {
    counts.live.delete(texture);
    destroyTexture.call(backend, texture, ...rest);
  };
}
