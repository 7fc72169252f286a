// Runs in the browser: builds scenes of several objects in the same words for every engine.
/* global BABYLON, modules, stage */
import { decorate, smoothSheet, torus } from '../engines/shapes.js';
import { placementMatrix } from '../engines/vectors.js';

export { decorate };
export const ring = torus(0.7, 0.3, 32, 16);
export const cloth = smoothSheet(2.4);
export const isBabylon = 'createScene' in stage;

let scene;
let made;
let shadow;

/** Starts a scene, perhaps with a wall that takes shadows. */
export function begin(withShadow = false, options = {}) {
  scene?.dispose();
  shadow = withShadow ? 'directional' : undefined;
  scene = isBabylon ? stage.createScene(shadow, shadow, options) : undefined;
  made = [];
  if (withShadow) mesh({ shape: smoothSheet(9), placement: { at: [0, 0, -1.8] }, wall: true });
  return scene;
}

export function keep(object) {
  made.push(object);
  return object;
}

export const mesh = (object = {}) => keep(stage.meshOf({ shape: ring, ...object }));

/** Meshes in a row, with one material. */
export function row(count, object = {}) {
  const at = (index) => [2.2 * (index - (count - 1) / 2), 0, 0];
  const meshes = Array.from({ length: count }, (_, index) => mesh({ ...object, placement: { at: at(index) } }));
  for (const each of meshes) each.material = meshes[0].material;
  return meshes;
}

export function group(children, placement = {}) {
  const parent = keep(isBabylon ? new BABYLON.TransformNode('model') : new stage.namespace.Group());
  if (isBabylon) {
    const { size = [1, 1, 1], angle = 0, at = [0, 0, 0] } = placement;
    Object.assign(parent, { scaling: stage.vector(...size), position: stage.vector(...at) }).rotation.z = angle;
    for (const child of children) child.parent = parent;
    return parent;
  }
  parent.applyMatrix4(new stage.namespace.Matrix4().fromArray(placementMatrix(placement)));
  return parent.add(...children);
}

/** A shape with a placement worked into its vertices. */
export function built(shape, { size = [1, 1, 1], angle = 0, at = [0, 0, 0] }) {
  const turn = ([x, y, z]) => [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle), z];
  return decorate(shape, ({ position, normal }) => {
    const up = turn(normal.map((part, axis) => part / size[axis]));
    return {
      position: turn(position.map((part, axis) => part * size[axis])).map((part, axis) => part + at[axis]),
      normal: up.map((part) => part / Math.hypot(...up)),
    };
  });
}

/** The clock stands at 1, unless the values say otherwise. */
export function apply(name, target, values = {}, options = {}) {
  const warp = modules[name](stage.namespace, target, values, options);
  if ('time' in warp.uniforms && !('time' in values)) warp.set('time', 1);
  return warp;
}

/** How many draws the next frame makes. */
export async function countDraws() {
  await draw();
  if (isBabylon) return scene.getActiveMeshes().length;
  let count = 0;
  const leaves = made.filter(({ isMesh }) => isMesh);
  for (const each of leaves) each.onAfterRender = () => count++;
  await draw();
  return count;
}

export const topLevel = () => made.filter(({ parent }) => !parent || parent.isScene);

export async function draw() {
  if (!isBabylon) return stage.drawMeshes(topLevel(), shadow);
  return (await import('../engines/babylon-views.js')).drawSettled(scene);
}

/** A picture of what each function builds, in a scene of its own. */
export async function pictures(builders, withShadow) {
  const all = [];
  for (const build of builders) {
    begin(withShadow);
    await build();
    all.push(await draw());
  }
  return all;
}

/** Where the camera's rays hit, as distances, with 0 for a miss. */
export function distances(meshes) {
  for (const each of isBabylon ? [] : topLevel()) each.updateMatrixWorld();
  const places = Array.from({ length: 225 }, (_, at) => [((at % 15) - 7) / 10.3, (Math.floor(at / 15) - 7) / 10.1]);
  return stage.castRays(meshes, places).map((hit) => hit?.distance ?? 0);
}
