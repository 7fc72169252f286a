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
//
// The host may post `{ type: 'warpc:files', files }` with File objects, as if they were dropped.

import { showGiven } from './given.js';
import { startPreview } from './main.js';
import { byId } from './widgets.js';

/** @import { Preview } from './main.js' */
/** @import { Warp } from './scene.js' */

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
    vertexShaders: Object.fromEntries(['exact', 'pixel', 'none', 'differences'].map((kind) => [kind, part(kind)])),
    pixelShader: part('fragment'),
    onStart: (scene, panel) => showGiven(scene, panel, JSON.parse(part('given'))),
  };
}

/** @type {(message: object) => void} */
const tellHost = (message) => parent.postMessage(message, '*');

function serveHost() {
  /** @type {Preview | undefined} */
  let preview;
  addEventListener('message', ({ source, data }) => {
    if (source !== parent) return;
    if (data?.type === 'warpc:files') preview?.files.take([...data.files]);
    if (data?.type !== 'warpc:show') return;
    const warp = warpOfPage(new DOMParser().parseFromString(data.page, 'text/html'));
    if (preview) preview.showWarp(warp, data.fresh);
    else preview = startPreview(warp);
    preview.files.onModel = data.takesModels ? (file) => tellHost({ type: 'warpc:model', file }) : null;
    preview.onDrawn = () => tellHost({ type: 'warpc:shown', failure: byId('failure').textContent });
  });
  tellHost({ type: 'warpc:ready' });
}

export function openPage() {
  if (window.name === HOSTED_NAME && parent !== window) serveHost();
  else startPreview(warpOfPage(document));
}
