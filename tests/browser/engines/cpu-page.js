// Runs in the browser: what the CPU makes of a scene's objects, and what it should. The stage has
// `bakedVertices` and `castRays`, besides `start` and `meshOf`.
/* global modules, stage */
import { referenceScene } from './reference.js';
import { scenes } from './scenes.js';
import { add, scale } from './vectors.js';

export const gap = (first, second) => Math.hypot(...add(first, scale(second, -1)));

/** Warps an object. One whose warp reads the camera is drawn too. */
export async function startObject(object) {
  const started = stage.start(object, modules[object.warp], {}, { weld: 'welded' in object });
  for (const [name, value] of Object.entries(object.values ?? {})) {
    started.warp.set(name, value.bytes ? stage.textureOf(value) : value);
  }
  if (object.warp === 'viewer') await started.draw();
  return started;
}

const referenceOf = (object) => referenceScene({ objects: [object] }).objects;

/** For a scene's first object, how far each baked vertex is from the reference's, in rising order. */
export async function bakingErrors(name) {
  const [object] = scenes[name].objects;
  const { warp, mesh } = await startObject(object);
  const found = stage.bakedVertices(warp, mesh);
  const expected = referenceOf(object).flatMap(({ shape }) => shape.vertices);
  if (found.length !== expected.length) throw new Error(`${found.length} vertices were baked`);
  const errors = (part) =>
    found.map((vertex, at) => gap(vertex[part], expected[at][part])).sort((a, b) => a - b);
  const summary = (list) => ({ most: list[Math.floor(0.9 * list.length)], all: list.at(-1) });
  const parts = ['position', 'normal', ...(object.normalMap ? ['tangent'] : [])];
  return Object.fromEntries(parts.map((part) => [part, summary(errors(part))]));
}

/** A grid across the view, clear of the round numbers where edges lie. */
export const places = Array.from({ length: 14 * 11 }, (_, at) => [
  -0.79 + 0.1213 * (at % 14),
  -0.83 + 0.1691 * Math.floor(at / 14),
]);

/** The hits on a scene's first object: warped, of the reference, and with the warp taken off. */
export async function sceneHits(name) {
  const [object] = scenes[name].objects;
  const { warp, mesh } = await startObject(object);
  const found = await stage.castRays([mesh], places);
  const plain = referenceOf(object).map((each) => stage.meshOf(each));
  const expected = await stage.castRays(plain, places);
  warp.remove();
  return { found, expected, removed: await stage.castRays([mesh], places) };
}
