// The controls that every preview has: the mesh, its place, its look, and time.

import { fillSection } from './inputs.js';
import { boundsOf } from './meshes.js';
import { changeSettings, reads } from './scene.js';
import { CHOICES, kindsOfNormal, LIMITS, UNFRAMED } from './settings.js';
import { viewableVaryings } from './varyings.js';
import { byId, captioned, checkbox, choices, element, fileButton, Slider } from './widgets.js';

/** @import { Files } from './files.js' */
/** @import { Part, Scene } from './scene.js' */
/** @import { Settings } from './settings.js' */
/** @import { Scale } from './widgets.js' */

// The time track starts this long, in seconds, and doubles when playing reaches its end.
const FIRST_TIME_SPAN = 20;

/** @type {(part: HTMLElement, text: string) => void} The same text again would cost a layout. */
function setText(part, text) {
  if (part.textContent !== text) part.textContent = text;
}

export class Panel {
  meshNote = element('p', { className: 'note' });
  playButton = element('button');

  /** @param {Scene} scene @param {Files} files @param {() => void} fit */
  constructor(scene, files, fit) {
    this.scene = scene;
    this.settings = scene.settings;
    this.modelSize = scene.model ? boundsOf(scene.model.positions).size : 1;
    this.edges = this.sliderRow('Resolution', 'edges', { range: LIMITS.edges, whole: true }, 'shape');
    const sizes = { range: [0.1, 1000], logarithmic: true, limits: LIMITS.size };
    this.size = new Slider('Size', sizes, this.shownSize(), (size) => this.resize(size));
    this.levels = [
      this.sliderRow('Black at', 'black', { range: [-1, 1] }),
      this.sliderRow('White at', 'white', { range: [-1, 1] }),
    ];
    this.step = this.sliderRow('Step', 'step', { range: [1e-7, 10], logarithmic: true });
    this.time = this.slider('Time', 'time', { range: [0, FIRST_TIME_SPAN] });
    this.buildMesh(files);
    this.buildPlacement();
    this.buildLook();
    this.buildTransport(fit);
    this.refresh();
  }

  /** @param {keyof Settings} key @param {Part} part what the setting makes stale */
  setter(key, part = 'view') {
    return (/** @type {unknown} */ value) => changeSettings(this.scene, { [key]: value }, part);
  }

  /** @param {string} label @param {keyof Settings} key @param {Scale} axis @param {Part} [part] */
  slider(label, key, axis, part) {
    return new Slider(label, { ...axis, limits: LIMITS[key] }, Number(this.settings[key]), this.setter(key, part));
  }

  /** @param {string} label @param {keyof Settings} key @param {Scale} axis @param {Part} [part] */
  sliderRow(label, key, axis, part) {
    return captioned(label, this.slider(label, key, axis, part).element);
  }

  /** A model keeps its own units, as it would in an engine. */
  shownSize() {
    return this.scene.shownModel() ? Number((this.modelSize * this.settings.scale).toPrecision(6)) : this.settings.size;
  }

  /** @param {number} size */
  resize(size) {
    changeSettings(this.scene, this.scene.shownModel() ? { scale: size / this.modelSize } : { size }, 'shape');
  }

  /** @param {string} shape */
  chooseShape(shape) {
    const { scene } = this;
    // The view that suits a model seldom suits a shape.
    if (scene.shownModel() || shape === 'model') changeSettings(scene, UNFRAMED, 'framing');
    changeSettings(scene, shape === 'model' ? { onShape: false } : { shape, onShape: scene.model !== null }, 'shape');
    this.size.show(this.shownSize());
  }

  /** @param {Files} files */
  buildMesh(files) {
    const shapes = [...CHOICES.shape, ...(this.scene.model ? ['model'] : [])];
    const chosen = this.scene.shownModel() ? 'model' : this.settings.shape;
    const instances = this.sliderRow('Instances', 'instances', { range: [1, 32], whole: true });
    fillSection('mesh', [
      choices('Shape', shapes, chosen, (shape) => this.chooseShape(shape)),
      this.edges,
      captioned('Size', this.size.element),
      ...(reads(this.scene.warp, 'gl_InstanceID') ? [instances] : []),
      captioned('Wireframe', checkbox('Wireframe', this.settings.wireframe, this.setter('wireframe', 'mesh'))),
      captioned('Weld normals', checkbox('Weld normals', this.settings.weld, this.setter('weld', 'mesh'))),
      captioned('Your own', fileButton('Open a model…', '.obj,.glb,.gltf,.bin', (picked) => files.take(picked))),
      this.meshNote,
    ]);
  }

  /** Only a warp that sees the world can tell where the mesh is. */
  buildPlacement() {
    const { warp } = this.scene;
    const seesWorld = warp.reflection.space === 'world' || reads(warp, 'modelMatrix');
    fillSection('placement', !seesWorld ? [] : [
      this.sliderRow('Across', 'shiftX', { range: [-1, 1] }),
      this.sliderRow('Up', 'shiftY', { range: [-1, 1] }),
      this.sliderRow('Tilt', 'tilt', { range: [-180, 180], whole: true }),
    ]);
  }

  buildLook() {
    const color = element('input', { type: 'color', ariaLabel: 'Colour', value: this.settings.color });
    color.oninput = () => this.setter('color')(color.value);
    const names = [...viewableVaryings(this.scene.warp).keys()];
    const options = ['', ...names].map((name) => new Option(name || 'None', name, false, name === this.settings.varying));
    const varying = element('select', { ariaLabel: 'Varying' }, options);
    varying.onchange = () => this.choose({ varying: varying.value }, this.levels[1]);
    const chooseShading = (/** @type {string} */ shading) => {
      varying.value = '';
      changeSettings(this.scene, { shading, varying: '' });
    };
    fillSection('look', [
      choices('Shading', CHOICES.shading, this.settings.shading, chooseShading),
      captioned('Colour', color),
      ...(names.length > 0 ? [captioned('Varying', varying), ...this.levels] : []),
    ]);
    fillSection('normals', [
      choices('Normals', [...kindsOfNormal(this.scene.warp), 'side by side'], this.settings.normals, (normals) => this.choose({ normals }, this.step)),
      this.step,
    ]);
  }

  /** @param {Partial<Settings>} changes @param {HTMLElement} row one that they may bring out */
  choose(changes, row) {
    changeSettings(this.scene, changes);
    this.refresh();
    row.scrollIntoView({ block: 'nearest' });
  }

  /** @param {() => void} fit */
  buildTransport(fit) {
    const stop = () => this.setter('playing')(false);
    this.playButton.onclick = () => this.setter('playing')(!this.settings.playing);
    this.time.track.onpointerdown = this.time.field.onfocus = this.time.element.oninput = stop;
    byId('transport').append(this.playButton, captioned('Time', this.time.element), element('button', { onclick: fit }, ['Fit']));
  }

  /** Shows what changes without its own control being touched. */
  refresh() {
    const { playing, time, normals, varying } = this.settings;
    const { positions, faceCount } = this.scene.mesh;
    const counts = [positions.length / 3, faceCount].map((count) => count.toLocaleString('en'));
    setText(this.meshNote, `${counts[0]} vertices, ${counts[1]} ${faceCount === 1 ? 'face' : 'faces'}`);
    setText(this.playButton, playing ? 'Pause' : 'Play');
    this.edges.hidden = this.scene.shownModel() !== null;
    for (const row of this.levels) row.hidden = !varying;
    while (time > this.time.axis.range[1]) this.time.axis.range[1] *= 2;
    this.time.show(Number(time.toFixed(2)));
    this.step.hidden = normals !== 'differences' && normals !== 'side by side';
  }
}
