// Starts the page, and runs its loop. A still scene is not redrawn.

import { buildInputs, loadPicture } from './inputs.js';
import { buildTabs } from './listings.js';
import { Panel } from './panel.js';
import { createScene, reads, replaceWarp } from './scene.js';
import { restoreSettings, saveSettings, settingsForWarp } from './settings.js';
import { Stage } from './stage.js';
import { byId, showMessage } from './widgets.js';

/** @import { Scene, Warp } from './scene.js' */

// Browsers limit how often a page may change its address.
const SAVING_INTERVAL = 500;
// In seconds. Time does not leap when a hidden tab comes back.
const LONGEST_FRAME = 0.5;

/** @param {Preview} preview */
function acceptDrops(preview) {
  const highlight = (/** @type {boolean} */ on) => document.body.classList.toggle('dropping', on);
  document.ondragover = (event) => {
    event.preventDefault();
    highlight(true);
  };
  document.ondragleave = () => void highlight(false);
  document.ondrop = (event) => {
    event.preventDefault();
    highlight(false);
    preview.takeFiles([...(event.dataTransfer?.files ?? [])], /** @type {Element} */ (event.target));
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

export class Preview {
  /** @type {((file: File) => void) | null} Takes a glTF model in place of this page. */
  onModel = null;
  /** @type {(() => void) | null} Called once, after the next frame. */
  onDrawn = null;

  /** @param {Warp} warp */
  constructor(warp) {
    // A user's template need not pass the pragma.
    this.defaults = settingsForWarp(warp.preview ?? JSON.parse(`{{preview|js}}`));
    this.scene = createScene(warp, restoreSettings(this.defaults));
    this.panel = this.buildPanel();
    this.stage = new Stage(this.scene);
    byId('notice').onclick = () => showMessage('notice', '');
    acceptDrops(this);
    setInterval(() => saveSettings(this.scene.settings, this.defaults), SAVING_INTERVAL);
    requestAnimationFrame((now) => this.frame(now, now));
  }

  /** @param {Panel} [old] */
  buildPanel(old) {
    const { warp } = this.scene;
    for (const part of document.querySelectorAll('section > :not(h2), :is(#transport, #tabs, .listing) > *')) part.remove();
    const panel = new Panel(this.scene);
    if (old?.loaded) panel.showMesh(old.loaded);
    if (warp.name) document.querySelector('h1')?.replaceChildren(warp.name);
    byId('space').textContent = `${warp.reflection.space} space`;
    buildTabs(warp);
    buildInputs(this.scene);
    warp.onStart?.(this.scene, panel);
    return panel;
  }

  /** @param {Warp} warp @param {boolean} [isFresh] */
  showWarp(warp, isFresh) {
    const before = /** @type {Record<string, unknown>} */ (this.defaults);
    this.defaults = settingsForWarp(warp.preview ?? {});
    const changes = Object.entries(this.defaults).filter(([key, value]) => isFresh || value !== before[key]);
    Object.assign(this.scene.settings, Object.fromEntries(changes));
    replaceWarp(this.scene, warp, !isFresh);
    this.panel = this.buildPanel(isFresh ? undefined : this.panel);
    this.stage.startRenderer();
  }

  /** @param {File[]} files @param {Element} [target] */
  takeFiles(files, target) {
    const [firstSampler] = this.scene.pictures.keys();
    const aimedAt = target?.closest('[data-sampler]')?.getAttribute('data-sampler');
    for (const file of files) {
      if (this.onModel && /\.gl(b|tf)$/i.test(file.name)) this.onModel(file);
      else if (!file.type.startsWith('image/')) this.panel.loadMesh(file);
      else if (firstSampler) loadPicture(this.scene, aimedAt ?? firstSampler, file);
      else showMessage('notice', `Cannot use ${file.name}: this warp has no sampler.`);
    }
  }

  /** @param {number} now @param {number} before */
  frame(now, before) {
    advance(this.scene, this.panel, this.stage, (now - before) / 1000);
    this.onDrawn?.();
    this.onDrawn = null;
    requestAnimationFrame((next) => this.frame(next, now));
  }
}

export const startPreview = (/** @type {Warp} */ warp) => new Preview(warp);
