// Shows the warp of this page, and then those that a host page sends. To be a host:
//
//   1. Compile any warp with `-t preview`, and make that the `srcdoc` of an
//      `<iframe name="warpc-preview">`. The name says not to show that warp. Under
//      `sandbox="allow-scripts"` only the Copy buttons do less.
//   2. Wait for the frame's message `{ type: 'warpc:ready' }`.
//   3. After each edit, compile with `-t preview`, and post `{ type: 'warpc:show', page }` to the
//      frame, where `page` is the whole output. Only its data is read, and as text.
//
// The next frame draws the new warp, and then the preview posts `{ type: 'warpc:shown', failure }`,
// with an empty `failure` unless the browser refused the shader. The camera, clock, mesh, images and
// the values of uniforms stay, but for those that the edit changed: a default, `#pragma preview`,
// the model of `--mesh` or an image of `--texture`. `warpc:show` may also have:
//
//   fresh: true        Forget what the user chose, as for another example.
//   takesModels: true  Do not read a glTF model that the user drops or opens, but post
//                      `{ type: 'warpc:model', file }`, for the host to compile with `--mesh`.
//   work: ID           The host keeps the user's work. Whatever is dropped or opened, but for images,
//                      is posted as `{ type: 'warpc:others', files }`. After each frame the preview
//                      posts `{ type: 'warpc:state', work: ID, time }`, and, unless only the clock
//                      has moved, the fields of `State` below.
//   view, images       With `fresh`, start from these fields of an earlier state.
//
// The host may post `{ type: 'warpc:files', files }` with File objects, as if they were dropped.

import { showGiven } from './given.js';
import { Preview } from './main.js';
import { stillAddressOf } from './settings.js';
import { expressionsOf, initialValues, ticksInSecond } from './variables.js';
import { awaitWatch } from './watch.js';
import { byId } from './widgets.js';

/** @import { Warp } from './scene.js' */

/**
 * @typedef {object} State
 * @property {string} view the settings and values as the address has them, with no running clock
 * @property {Record<string, File>} images by sampler
 * @property {[string, string][]} values each uniform's name and its value in GLSL, as for --set
 * @property {[string, string][]} changed those that the user has moved from their defaults
 * @property {[string, number][]} clocks the uniforms that follow the time, with their units in a second
 * @property {number[]} mouse
 */

const HOSTED_NAME = 'warpc-preview';

/** @type {(page: Document) => Warp} Reads what page.html has in its template element. */
function warpOfPage(page) {
  const { content } = /** @type {HTMLTemplateElement} */ (page.getElementById('warp'));
  const part = (/** @type {string} */ id) => content.getElementById(id)?.textContent ?? '';
  const reflection = JSON.parse(part('reflection'));
  return {
    name: part('name'),
    source: part('source'),
    reflection,
    preview: { ...JSON.parse(part('preview')), normals: reflection.normals ?? 'exact' },
    vertexShaders: Object.fromEntries(['exact', 'pixel', 'none', 'differences', 'response'].map((kind) => [kind, part(kind)])),
    pixelShader: part('fragment'),
    onStart: (scene, panel) => showGiven(scene, panel, JSON.parse(part('given'))),
  };
}

/** @type {(message: object) => void} */
const tellHost = (message) => parent.postMessage(message, '*');

/** @type {(preview: Preview) => State} */
function stateOf({ scene, defaults, files, stage }) {
  const still = [...scene.uniforms].filter(([variable]) => !scene.clocks.has(variable));
  const moved = still.filter(([variable, values]) => String(values) !== String(initialValues(variable, 0)));
  const paths = new Set(moved.map(([{ path, name }]) => path ?? name));
  return {
    view: stillAddressOf(scene, defaults),
    images: files.images(),
    values: expressionsOf(still),
    changed: expressionsOf(still.filter(([{ path, name }]) => paths.has(path ?? name))),
    clocks: [...scene.clocks].map(({ name }) => [name, ticksInSecond(name)]),
    mouse: stage.mouse,
  };
}

/** @type {(preview: Preview, work: unknown) => void} */
function reportTo(preview, work) {
  const isWanted = work !== undefined;
  preview.files.onOthers = isWanted ? (files) => tellHost({ type: 'warpc:others', files }) : null;
  preview.onFrame = !isWanted ? null : (isOnlyLater) =>
    tellHost({ type: 'warpc:state', work, time: preview.scene.settings.time, ...(isOnlyLater ? {} : stateOf(preview)) });
}

function serveHost() {
  /** @type {Preview | undefined} */
  let preview;
  addEventListener('message', ({ source, data }) => {
    if (source !== parent) return;
    if (data?.type === 'warpc:files') preview?.files.take([...data.files]);
    if (data?.type !== 'warpc:show') return;
    const warp = warpOfPage(new DOMParser().parseFromString(data.page, 'text/html'));
    const saved = data.fresh ? { view: data.view, images: data.images } : undefined;
    if (preview) preview.showWarp(warp, saved);
    else preview = new Preview(warp, saved);
    reportTo(preview, data.work);
    preview.files.onModel = data.takesModels ? (file) => tellHost({ type: 'warpc:model', file }) : null;
    preview.onDrawn = () => tellHost({ type: 'warpc:shown', failure: byId('failure').textContent });
  });
  tellHost({ type: 'warpc:ready' });
}

export function openPage() {
  if (window.name === HOSTED_NAME && parent !== window) return serveHost();
  awaitWatch();
  return new Preview(warpOfPage(document));
}
