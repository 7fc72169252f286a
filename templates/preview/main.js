// Starts the page, and runs its loop. A still scene is not redrawn.

import { buildInputs, loadPicture } from './inputs.js';
import { buildTabs } from './listings.js';
import { Panel } from './panel.js';
import { createScene, reads } from './scene.js';
import { restoreSettings, saveSettings, settingsForWarp } from './settings.js';
import { Stage } from './stage.js';
import { byId, showMessage } from './widgets.js';

/** @import { Scene, Warp } from './scene.js' */

// Browsers limit how often a page may change its address.
const SAVING_INTERVAL = 500;
// In seconds. Time does not leap when a hidden tab comes back.
const LONGEST_FRAME = 0.5;

/** @type {(scene: Scene, panel: Panel, file: File, target: Element) => void} */
function takeFile(scene, panel, file, target) {
  const [firstSampler] = scene.pictures.keys();
  const aimedAt = target.closest('[data-sampler]')?.getAttribute('data-sampler');
  if (!file.type.startsWith('image/')) panel.loadMesh(file);
  else if (firstSampler) loadPicture(scene, aimedAt ?? firstSampler, file);
  else showMessage('notice', `Cannot use ${file.name}: this warp has no sampler.`);
}

/** @type {(scene: Scene, panel: Panel) => void} */
function acceptDrops(scene, panel) {
  const highlight = (/** @type {boolean} */ on) => document.body.classList.toggle('dropping', on);
  document.ondragover = (event) => {
    event.preventDefault();
    highlight(true);
  };
  document.ondragleave = () => void highlight(false);
  document.ondrop = (event) => {
    event.preventDefault();
    highlight(false);
    for (const file of event.dataTransfer?.files ?? []) {
      takeFile(scene, panel, file, /** @type {Element} */ (event.target));
    }
  };
}

/** @type {(scene: Scene, panel: Panel, stage: Stage, seconds: number) => void} */
function advance({ warp, settings, stale }, panel, stage, seconds) {
  if (settings.playing) settings.time += Math.min(seconds, LONGEST_FRAME);
  if (settings.playing && reads(warp, 'time', 'millis')) stale.add('time');
  if (settings.playing || stale.size > 0) panel.refresh();
  if (stale.has('shape')) {
    panel.rebuildMesh();
    stale.add('mesh');
  }
  if (stale.size > 0) stage.draw();
  stale.clear();
}

/** @param {Warp & Partial<Record<'onStart', (scene: Scene, panel: Panel) => void>>} warp */
export function startPreview(warp) {
  // A user's template need not pass the pragma.
  const pragma = warp.preview ?? JSON.parse(`{{preview|js}}`);
  const defaults = settingsForWarp(pragma);
  const scene = createScene(warp, restoreSettings(defaults));
  const [panel, stage] = [new Panel(scene), new Stage(scene)];
  byId('space').textContent = `${warp.reflection.space} space`;
  byId('notice').onclick = () => showMessage('notice', '');
  buildTabs(warp);
  buildInputs(scene);
  acceptDrops(scene, panel);
  warp.onStart?.(scene, panel);
  setInterval(() => saveSettings(scene.settings, defaults), SAVING_INTERVAL);
  /** @type {(now: number, before?: number) => void} */
  const frame = (now, before = now) => {
    advance(scene, panel, stage, (now - before) / 1000);
    requestAnimationFrame((next) => frame(next, now));
  };
  requestAnimationFrame(frame);
}
