// Fills the scene's slots, which are "model" and "image.NAME", with what the user drops, what the user
// dropped before a reload, or else what came with the page.

import { parseGltf } from './gltf.js';
import { parseObj } from './obj.js';
import { changeSettings } from './scene.js';
import { hasAddress, keep, recall, UNFRAMED } from './settings.js';
import { storedFiles, storeFiles } from './storage.js';
import { readPicture } from './textures.js';
import { addNotice, byId, pause, showMessage } from './widgets.js';

/** @import { Mesh } from './meshes.js' */
/** @import { Scene } from './scene.js' */

// A smaller file is read before a sign could be.
const LARGE_FILE = 500_000;

/** @type {(file: File) => boolean} */
const isImage = ({ name, type }) => type.startsWith('image/') || /\.(png|jpe?g|webp)$/i.test(name);

/** @type {(file: File) => boolean} Whether it only comes with a model. */
const isCompanion = ({ name }) => /\.(mtl|bin)$/i.test(name);

/** @type {(name: string, reason: string) => void} */
const refuse = (name, reason) => addNotice(`Cannot use ${name}: ${reason}.`);

/** @type {(images: File[], samplers: string[], aimedAt?: string) => (string | undefined)[]} A sampler for each. */
function shareSamplers(images, samplers, aimedAt) {
  const free = new Set(aimedAt ? [aimedAt, ...samplers] : samplers);
  const claim = (/** @type {string | undefined} */ name) => (name && free.delete(name) ? name : undefined);
  const namesakeOf = (/** @type {File} */ { name }) =>
    [...free].find((sampler) => name.toLowerCase().startsWith(`${sampler.toLowerCase()}.`));
  return images.map((image) => claim(aimedAt ? undefined : namesakeOf(image))).map((name) => name ?? claim([...free][0]));
}

export class Files {
  /** @type {Map<string, File[]>} By slot; a model may have other files after it. */
  dropped = new Map();
  /** @type {((file: File) => void) | null} Takes a glTF model in place of this page. */
  onModel = null;
  /** @type {((files: File[]) => void) | null} Takes all but images in place of this page. */
  onOthers = null;
  queue = Promise.resolve();
  tasks = 0;

  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
  }

  /** One at a time, so that a slow file cannot replace a later one. @param {() => Promise<void>} task */
  enqueue(task) {
    this.tasks++;
    byId('stage').ariaBusy = 'true';
    this.queue = this.queue.then(task).catch(reportError).then(() => {
      this.tasks--;
      this.scene.stale.add('view');
    });
    return this.queue;
  }

  /** @param {File[]} files */
  async readModel([file, ...beside]) {
    const onProgress = async (/** @type {number} */ share) => {
      if (file.size < LARGE_FILE) return;
      showMessage('progress', share < 1 ? `Reading ${file.name}: ${Math.floor(100 * share)}%` : `Preparing ${file.name}…`);
      // What follows the last sign cannot stop for the page, so that one must be painted first.
      await pause(share < 1 ? 0 : 50);
    };
    const isGltf = /^(glTF|\s*\{)/.test(await file.slice(0, 99).text());
    if (!isGltf && /\.(stl|ply|fbx|dae|3ds|blend|usd.?)$/i.test(file.name)) throw new Error('export it as OBJ, glTF or GLB');
    await onProgress(Number(isGltf));
    if (!isGltf) return parseObj(await file.text(), onProgress);
    return parseGltf(await file.arrayBuffer(), beside);
  }

  /** Says what is wrong, if anything. @param {string} slot @param {unknown} origin @param {() => File[] | Mesh} read */
  async fill(slot, origin, read) {
    const { scene } = this;
    const sampler = slot.slice('image.'.length);
    const current = slot === 'model' ? scene.model : scene.pictures.get(sampler);
    if (current?.origin === origin) return true;
    let name = 'the model';
    try {
      const found = read();
      if (Array.isArray(found)) name = found[0].name;
      if (slot === 'model') {
        scene.model = { ...(Array.isArray(found) ? await this.readModel(found) : found), origin };
        scene.stale.add('shape');
      }
      if (slot !== 'model') {
        const picture = await readPicture(/** @type {File[]} */ (found)[0], scene.pictures.get(sampler)?.type ?? '');
        // The warp may have changed meanwhile.
        if (scene.pictures.get(sampler)?.type === picture.type) scene.pictures.set(sampler, { ...picture, origin });
      }
      scene.stale.add('pictures').add('controls');
      return true;
    } catch (error) {
      const { message, cause } = /** @type {Error} */ (error);
      const warp = scene.warp.name ?? 'NAME';
      const word = /^[\w.-]+$/.test(name) ? name : `'${name.replaceAll("'", "'\\''")}'`;
      refuse(name, cause === '--mesh' ? `${message}; or run \`warpc ${warp}.warp --mesh ${word} -o ${warp}.html\`` : message);
      return false;
    }
  }

  /** @param {string} slot @param {File[]} chosen */
  async drop(slot, chosen) {
    // A file from the disk cannot be read once it has been changed or moved, and a folder never can.
    const copy = async (/** @type {File} */ file) => new File([await file.arrayBuffer()], file.name, { type: file.type });
    const files = await Promise.all(chosen.map(copy)).catch(() => refuse(chosen[0].name, 'it cannot be read'));
    if (!files || !(await this.fill(slot, files, () => files))) return false;
    this.dropped.set(slot, files);
    if (slot === 'model') this.aimAtModel();
    if (hasAddress()) await storeFiles(slot, files);
    keep(this.scene.kept, slot, files[0].name, this.scene.given.get(slot)?.basis);
    return true;
  }

  /** @param {Record<string, File>} images by sampler, for the slots whose kept names are theirs */
  hold(images) {
    this.dropped = new Map(Object.entries(images).map(([sampler, file]) => [`image.${sampler}`, [file]]));
  }

  /** The images that the user gave, by sampler. */
  images() {
    const shown = [...this.dropped].filter(([slot]) => slot !== 'model' && this.scene.kept.has(slot));
    return Object.fromEntries(shown.map(([slot, [file]]) => [slot.slice('image.'.length), file]));
  }

  aimAtModel() {
    changeSettings(this.scene, { onShape: false, scale: 1, ...UNFRAMED }, 'framing');
  }

  /** @param {File[]} files @param {string} [aimedAt] a sampler */
  take(files, aimedAt) {
    if (this.onOthers && !files.every(isImage)) return this.onOthers(files);
    return this.enqueue(async () => {
      showMessage('notice', '');
      const images = files.filter(isImage);
      const models = files.filter((file) => !isImage(file) && !isCompanion(file));
      const buffers = files.filter(({ name }) => /\.bin$/i.test(name));
      let shown = '';
      for (const file of models) {
        if (shown) refuse(file.name, `the preview shows one model, and took ${shown}`);
        else if (this.onModel && buffers.length === 0 && /\.gl(b|tf)$/i.test(file.name)) {
          this.onModel(file);
          shown = file.name;
        } else if (await this.drop('model', [file, ...buffers])) shown = file.name;
      }
      for (const { name } of models.length > 0 ? [] : files.filter(isCompanion)) {
        refuse(name, /mtl$/i.test(name) ? 'the preview shows no materials; drop the OBJ file' : 'drop it with its glTF file');
      }
      const samplers = [...this.scene.pictures.keys()];
      for (const [index, sampler] of shareSamplers(images, samplers, aimedAt).entries()) {
        if (sampler) await this.drop(`image.${sampler}`, [images[index]]);
        else refuse(images[index].name, `this warp has no ${samplers.length > 0 ? 'other ' : ''}sampler`);
      }
    });
  }

  /** Gives whether the slot has a dropped file again. @param {string} slot */
  async restoreDropped(slot) {
    const { kept, given } = this.scene;
    const name = recall(kept, slot, given.get(slot)?.basis);
    if (!name) return false;
    const files = this.dropped.get(slot) ?? (await storedFiles(slot));
    if (files?.[0].name !== name) addNotice(`This browser does not have ${name}. Drop it here again.`);
    else if (await this.fill(slot, files, () => files)) return Boolean(this.dropped.set(slot, files));
    kept.delete(slot);
    return false;
  }

  /** A model that came with the last warp goes with it. */
  forgetGivenModel() {
    const { scene } = this;
    if (scene.given.has('model') || typeof scene.model?.origin !== 'string') return;
    scene.model = null;
    changeSettings(scene, { onShape: false, scale: 1 }, 'shape');
    scene.stale.add('controls');
  }

  restore() {
    return this.enqueue(async () => {
      this.forgetGivenModel();
      for (const slot of ['model', ...[...this.scene.pictures.keys()].map((name) => `image.${name}`)]) {
        const given = this.scene.given.get(slot);
        if ((await this.restoreDropped(slot)) || !given) continue;
        await this.fill(slot, given.version, () => {
          const found = given.read();
          return found instanceof File ? [found] : found;
        });
      }
    });
  }
}
