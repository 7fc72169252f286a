// Runs in the browser: draws scenes with one engine's stage, and hands back their pixels.
import { referenceScene } from './reference.js';
import { scenes } from './scenes.js';
import { warps } from './warps.js';

/** Imports the warps' modules, as they are or with `none` for their normals or slopes. */
export async function loadWarps(engine, normals = 'exact', names = Object.keys(warps)) {
  const load = async (name) => [
    name,
    (await import(`/build/browser/${engine}/${name}-${normals}.js`)).default,
  ];
  return Object.fromEntries(await Promise.all(names.map(load)));
}

/** Adds a classic script to the page. */
export function loadScript(src) {
  return new Promise((onload, onerror) => {
    document.head.append(Object.assign(document.createElement('script'), { src, onload, onerror }));
  });
}

/** The message of the error that an action throws. */
export function failure(action) {
  try {
    action();
  } catch (error) {
    return error.message;
  }
  return 'nothing was thrown';
}

/** The same for an action that draws, which in some engines takes a while. */
export async function drawingFailure(action) {
  try {
    await action();
  } catch (error) {
    return error.message;
  }
  return 'nothing was thrown';
}

/** An object as the reference warps it. */
export function baked(object) {
  return referenceScene({ objects: [object] }).objects[0];
}

/**
 * A PNG of a scene: `exact`, `none` or `drawn` for the warp's module, `reference`, or `bare` for the
 * reference without its shadows, normal maps and strokes.
 */
export async function picture(engine, name, kind) {
  const stage = await import(`./${engine}.js`);
  if (kind !== 'reference' && kind !== 'bare') {
    const used = scenes[name].objects.flatMap(({ warp }) => warp ?? []);
    return stage.draw(scenes[name], await loadWarps(engine, kind, used));
  }
  const reference = referenceScene(scenes[name]);
  if (kind === 'reference') return stage.draw(reference, {});
  const bare = (object) => ({ ...object, normalMap: undefined, strokes: false });
  return stage.draw({ objects: reference.objects.map(bare), light: reference.shadow }, {});
}
