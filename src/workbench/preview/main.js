// Starts the page, and runs its frames. A still scene asks for none.

import { Files } from './files.js';
import { buildInputs, refreshInputs } from './inputs.js';
import { buildTabs, holdPanel, restorePanel } from './listings.js';
import { Panel } from './panel.js';
import { reads, Scene } from './scene.js';
import {
  askedBefore, changedDefaults, holdForReload, markOf, readAddress, restoreSettings, saveSettings, settingsForWarp,
} from './settings.js';
import { Stage } from './stage.js';
import { ticksInSecond } from './variables.js';
import { byId, element, showMessage, throttled } from './widgets.js';

/** @import { Warp } from './scene.js' */

/**
 * @typedef {object} Saved what a host page has kept of the user's choices
 * @property {string} [view] as in the address
 * @property {Record<string, File>} [images] by sampler
 */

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
  /** @type {((isOnlyLater: boolean) => void) | null} Called after each frame. */
  onFrame = null;
  // While a warp's files are being read, the last picture stays.
  waits = 0;
  isFrameAsked = false;
  // When the last frame was, if the clock is running.
  lastFrame = 0;

  /** @param {Warp} warp @param {Saved} [saved] */
  constructor(warp, saved) {
    this.defaults = settingsForWarp(warp.preview, warp.source);
    const scene = new Scene(warp, ...(saved ? readAddress(saved.view ?? '', this.defaults) : restoreSettings(this.defaults)));
    const signs = ['progress', 'advice'].map((id) => element('p', { id, role: 'status', hidden: true }));
    byId('captions').before(element('div', { id: 'signs' }, signs));
    byId('notice').onclick = () => showMessage('notice', '');
    scene.stale.onAdd = () => this.askForFrame();
    this.scene = scene;
    this.files = new Files(scene);
    this.stage = new Stage(scene, () => this.defaults);
    this.save = throttled(() => saveSettings(scene, this.defaults, this.modelMark()), SAVING_INTERVAL);
    holdForReload(scene, () => this.defaults);
    acceptDrops(this.files);
    this.files.hold(saved?.images ?? {});
    this.takeWarp(warp, askedBefore()?.model, true);
    this.buildControls();
    restorePanel();
    addEventListener('pagehide', holdPanel);
  }

  /** It differs for another model of --mesh. */
  modelMark() {
    return markOf(this.scene.given.get('model')?.basis ?? '');
  }

  /**
   * @param {Warp} warp
   * @param {unknown} oldModel the mark of the model that the view was chosen for, if that may be another
   * @param {boolean} isOpening
   */
  async takeWarp(warp, oldModel, isOpening) {
    const { scene } = this;
    scene.takeWarp(warp);
    warp.onStart?.(scene, this.panel);
    const hasModel = scene.given.has('model');
    const isAimed = FRAMING.some((key) => scene.settings[key] !== this.defaults[key]);
    if (oldModel && oldModel !== this.modelMark()) {
      if (hasModel) this.files.aimAtModel();
      else if (!scene.kept.has('model')) for (const key of FRAMING) scene.settings[key] = this.defaults[key];
    } else if (hasModel && isOpening && !isAimed) scene.stale.add('framing');
    this.waits++;
    await this.files.restore();
    this.waits--;
  }

  /** Takes the place of the warp that is shown. @param {Warp} warp @param {Saved} [saved] to start afresh from */
  showWarp(warp, saved) {
    const { scene, defaults: before } = this;
    this.defaults = settingsForWarp(warp.preview ?? {}, warp.source);
    const changes = changedDefaults(this.defaults, before);
    Object.assign(scene.settings, changes);
    if (saved || Object.keys(changes).length > 0) scene.stale.add('shape');
    if (!saved) return this.takeWarp(warp, this.modelMark(), false);
    const [settings, kept] = readAddress(saved.view ?? '', this.defaults);
    Object.assign(scene.settings, settings);
    Object.assign(scene, { kept, model: null });
    scene.pictures.clear();
    this.stage.sculptor.history = [];
    showMessage('notice', '');
    this.files.hold(saved.images ?? {});
    return this.takeWarp(warp, saved.view ? undefined : markOf(''), true);
  }

  buildControls() {
    const { scene, files } = this;
    const { scrollTop } = byId('controls');
    for (const part of document.querySelectorAll('section > :not(h2), #transport > *')) part.remove();
    this.panel = new Panel(scene, files, () => this.stage.fit());
    if (scene.warp.name) document.querySelector('h1')?.replaceChildren(scene.warp.name);
    byId('space').textContent = `${scene.warp.reflection.space} space`;
    buildTabs(scene.warp);
    buildInputs(scene, files);
    byId('controls').scrollTop = scrollTop;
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
    for (const clock of clocks) uniforms.get(clock)?.fill(settings.time * ticksInSecond(clock.name));
    return runs;
  }

  /** @param {number} now */
  frame(now) {
    const { stale } = this.scene;
    if (this.waits > 0) {
      this.isFrameAsked = false;
      return;
    }
    const isOnlyLater = stale.size === 1 && stale.has('time');
    const runs = this.tick(now);
    const isPulling = this.stage.sculptor.advance();
    if (stale.has('values')) refreshInputs();
    if (stale.has('shape')) this.scene.rebuildMesh();
    if (stale.has('controls')) this.buildControls();
    this.panel?.refresh();
    const arePinsBehind = this.stage.sculptor.showTools();
    this.stage.draw();
    stale.clear();
    this.isFrameAsked = false;
    if (runs) stale.add('time');
    if (isPulling || arePinsBehind) stale.add('view');
    if (this.files.tasks === 0 && byId('stage').ariaBusy) {
      byId('stage').ariaBusy = null;
      showMessage('progress', '');
    }
    this.save();
    this.onFrame?.(isOnlyLater);
    this.onDrawn?.();
    this.onDrawn = null;
  }
}
