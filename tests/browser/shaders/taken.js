// Draws a white sheet from the side in each engine, and says which pixels it covers. It has the engine's own material,
// with the warp of `module` if there is one, or else is drawn by `vertexShader`, which has three.js's names.
/* global BABYLON */
import { loadScript } from '../engines/page.js';

const WHITE = 'precision highp float;\nvoid main() { gl_FragColor = vec4(1.0); }';
const [EYE, PLACE, FIELD, CELLS] = [[1.5, 2, 4], [0.3, -0.2, 0.1], 0.8, 32];

function coverOf(gl, side) {
  const pixels = new Uint8Array(4 * side * side);
  gl.readPixels(0, 0, side, side, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  return Array.from({ length: side * side }, (_, at) => pixels[4 * at] > 20);
}

const load = async (module) => module && (await import(module)).default;

function instancesOf(THREE, geometry, material) {
  const mesh = new THREE.InstancedMesh(geometry, material, 2);
  mesh.setMatrixAt(0, new THREE.Matrix4().makeRotationZ(0.5).scale(new THREE.Vector3(0.3, 0.6, 1)).setPosition(-1, 0.2, 0));
  mesh.setMatrixAt(1, new THREE.Matrix4().makeScale(0.4, 0.7, 0.5).setPosition(0.6, 0, 0.3));
  mesh.setColorAt(0, new THREE.Color(1, 0.2, 1));
  mesh.setColorAt(1, new THREE.Color(1, 0.9, 1));
  return mesh;
}

export async function three({ module, vertexShader, side, instanced }) {
  const THREE = await import('../node_modules/three/build/three.module.js');
  const renderer = new THREE.WebGLRenderer();
  renderer.setSize(side, side);
  const material = vertexShader ? new THREE.ShaderMaterial({ vertexShader, fragmentShader: WHITE }) : new THREE.MeshStandardMaterial({ emissive: 'white' });
  const geometry = new THREE.PlaneGeometry(2, 2, CELLS, CELLS);
  const mesh = instanced ? instancesOf(THREE, geometry, material) : new THREE.Mesh(geometry, material);
  mesh.position.set(...PLACE);
  mesh.rotation.z = 0.3;
  (await load(module))?.(THREE, mesh);
  const camera = new THREE.PerspectiveCamera(THREE.MathUtils.radToDeg(FIELD), 1, 0.1, 20);
  camera.position.set(...EYE);
  camera.lookAt(0, 0, 0);
  renderer.render(new THREE.Scene().add(mesh), camera);
  return coverOf(renderer.getContext(), side);
}

const P5_NAMES = `precision highp float;
attribute vec3 aPosition;
uniform mat4 uModelViewMatrix, uProjectionMatrix;
#define position aPosition
#define modelViewMatrix uModelViewMatrix
#define projectionMatrix uProjectionMatrix
`;

export async function p5({ module, vertexShader, side }) {
  const { default: P5 } = await import('../node_modules/p5/lib/p5.esm.js');
  P5.disableSketchChecker = true;
  const createWarp = await load(module);
  const p = await new Promise((resolve) => new P5((sketch) => (sketch.setup = () => resolve(sketch))));
  p.createCanvas(side, side, p.WEBGL);
  p.pixelDensity(1);
  p.background(0);
  p.perspective(FIELD, 1, 0.1, 20);
  p.camera(...EYE, 0, 0, 0, 0, 1, 0);
  p.noStroke();
  p.translate(...PLACE);
  p.rotateZ(0.3);
  if (vertexShader) p.shader(p.createShader(P5_NAMES + vertexShader, WHITE));
  const sheet = () => p.plane(2, 2, CELLS, CELLS);
  if (createWarp) createWarp(p).draw(sheet);
  else sheet();
  return coverOf(p.drawingContext, side);
}

const BABYLON_NAMES = `attribute vec3 position;
uniform mat4 worldView;
uniform mat4 projection;
#define modelViewMatrix worldView
#define projectionMatrix projection
`;

function babylonMaterial(scene, vertexShader) {
  if (!vertexShader) return Object.assign(new BABYLON.StandardMaterial('white'), { emissiveColor: BABYLON.Color3.White() });
  const sources = { vertexSource: BABYLON_NAMES + vertexShader, fragmentSource: WHITE };
  return new BABYLON.ShaderMaterial('own', scene, sources, { attributes: ['position'], uniforms: ['worldView', 'projection'] });
}

export async function babylon({ module, vertexShader, side, useFloatingOrigin }) {
  if (!globalThis.BABYLON) await loadScript('/node_modules/babylonjs/babylon.js');
  const canvas = Object.assign(document.createElement('canvas'), { width: side, height: side });
  const engine = new BABYLON.Engine(canvas, false);
  const scene = new BABYLON.Scene(engine, { useFloatingOrigin: Boolean(useFloatingOrigin && module) });
  scene.clearColor.set(0, 0, 0, 1);
  const camera = Object.assign(new BABYLON.FreeCamera('eye', new BABYLON.Vector3(...EYE)), { fov: FIELD });
  camera.setTarget(BABYLON.Vector3.Zero());
  const mesh = BABYLON.MeshBuilder.CreateGround('sheet', { width: 2, height: 2, subdivisions: CELLS });
  mesh.position.set(...PLACE);
  mesh.rotation.set(1.2, 0, 0.3);
  mesh.material = babylonMaterial(scene, vertexShader);
  (await load(module))?.(BABYLON, mesh);
  await scene.whenReadyAsync();
  scene.render();
  const cover = coverOf(engine._gl, side);
  engine.dispose();
  return cover;
}
