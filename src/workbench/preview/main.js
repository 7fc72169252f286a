// Starts the page, and runs its frames. A still scene asks for none.

import { Files } from './files.js';
import { buildInputs } from './inputs.js';
import { buildTabs } from './listings.js';
import { Panel } from './panel.js';
import { reads, Scene } from './scene.js';
import { holdForReload, restoreSettings, saveSettings, settingsForWarp } from './settings.js';
import { Stage } from './stage.js';
import { byId, element, showMessage, throttled } from './widgets.js';

/** @import { Warp } from './scene.js' */

// Browsers limit how often a page may change its address.
const SAVING_INTERVAL = 400;
// In seconds. Time does not leap when a hidden tab comes back.
const LONGEST_FRAME = 0.5;
const FRAMING = /** @type {const} */ (['zoom', 'panX', 'panY', 'panZ']);

/** @param {Files} files */
function acceptDrops(files) {
  const highlight = (/** @type {boolean} */ on) => document.body.classList.toggle('dropping', on);
  document.ondragover = (event) => {
    event.preventDefault();
    highlight(true);
  };
  document.ondragleave = () => void highlight(false);
  document.ondrop = (event) => {
    const row = /** @type {Element} */ (event.target).closest('[data-sampler]');
    event.preventDefault();
    highlight(false);
    files.take([...(event.dataTransfer?.files ?? [])], row?.getAttribute('data-sampler') ?? undefined);
  };
}

export class Preview {
  /** @type {Panel | undefined} */
  panel;
  /** @type {(() => void) | null} Called once, after the next frame. */
  onDrawn = null;
  // While a warp's files are being read, the last picture stays.
  waits = 0;
  isFrameAsked = false;
  // When the last frame was, if the clock is running.
  lastFrame = 0;

  /** @param {Warp} warp */
  constructor(warp) {
    this.defaults = settingsForWarp(warp.preview, warp.source);
    const scene = new Scene(warp, ...restoreSettings(this.defaults));
    const signs = ['progress', 'advice'].map((id) => element('p', { id, role: 'status', hidden: true }));
    byId('captions').before(element('div', { id: 'signs' }, signs));
    byId('notice').onclick = () => showMessage('notice', '');
    scene.stale.onAdd = () => this.askForFrame();
    this.scene = scene;
    this.files = new Files(scene);
    this.stage = new Stage(scene, () => this.defaults);
    this.save = throttled(() => saveSettings(scene, this.defaults), SAVING_INTERVAL);
    holdForReload(scene, () => this.defaults);
    acceptDrops(this.files);
    this.takeWarp(warp);
    this.buildControls();
  }

  /** @param {Warp} warp */
  async takeWarp(warp) {
    const { scene } = this;
    const [isFirst, oldModel] = [!this.panel, scene.given.get('model')?.basis];
    scene.takeWarp(warp);
    warp.onStart?.(scene, this.panel);
    const model = scene.given.get('model')?.basis;
    const isAimed = FRAMING.some((key) => scene.settings[key] !== this.defaults[key]);
    if (model && isFirst && !isAimed) scene.stale.add('framing');
    if (model && !isFirst && model !== oldModel) this.files.aimAtModel();
    this.waits++;
    await this.files.restore();
    this.waits--;
  }

  /** Takes the place of the warp that is shown. @param {Warp} warp @param {boolean} [isFresh] */
  showWarp(warp, isFresh) {
    const { scene } = this;
    const before = /** @type {Record<string, unknown>} */ (this.defaults);
    this.defaults = settingsForWarp(warp.preview ?? {}, warp.source);
    const changes = Object.entries(this.defaults).filter(([key, value]) => isFresh || value !== before[key]);
    Object.assign(scene.settings, Object.fromEntries(changes));
    if (changes.length > 0) scene.stale.add('shape');
    if (isFresh) {
      for (const map of [scene.kept, scene.pictures, scene.given]) map.clear();
      scene.model = null;
    }
    this.takeWarp(warp);
  }

  buildControls() {
    const { scene, files } = this;
    for (const part of document.querySelectorAll('section > :not(h2), #transport > *')) part.remove();
    this.panel = new Panel(scene, files, () => this.stage.fit());
    if (scene.warp.name) document.querySelector('h1')?.replaceChildren(scene.warp.name);
    byId('space').textContent = `${scene.warp.reflection.space} space`;
    buildTabs(scene.warp);
    buildInputs(scene, files);
    scene.stale.delete('controls');
  }

  askForFrame() {
    if (!this.isFrameAsked) requestAnimationFrame((now) => this.frame(now));
    this.isFrameAsked = true;
  }

  /** Gives whether the clock runs. @param {number} now */
  tick(now) {
    const { settings, warp, clocks, uniforms } = this.scene;
    const runs = settings.playing && (clocks.size > 0 || reads(warp, 'time', 'millis'));
    if (runs && this.lastFrame) settings.time += Math.min((now - this.lastFrame) / 1000, LONGEST_FRAME);
    this.lastFrame = runs ? now : 0;
    for (const clock of clocks) uniforms.get(clock)?.fill(settings.time * (/milli/i.test(clock.name) ? 1000 : 1));
    return runs;
  }

  /** @param {number} now */
  frame(now) {
    const { stale } = this.scene;
    if (this.waits > 0) {
      this.isFrameAsked = false;
      return;
    }
    const runs = this.tick(now);
    if (stale.has('shape')) this.scene.rebuildMesh();
    if (stale.has('controls')) this.buildControls();
    this.panel?.refresh();
    this.stage.draw();
    stale.clear();
    this.isFrameAsked = false;
    if (runs) stale.add('time');
    if (this.files.tasks === 0 && byId('stage').ariaBusy) {
      byId('stage').ariaBusy = null;
      showMessage('progress', '');
    }
    this.save();
    this.onDrawn?.();
    this.onDrawn = null;
  }
}

export const startPreview = (/** @type {Warp} */ warp) => new Preview(warp);
