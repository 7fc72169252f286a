// The controls that every preview has: the mesh, its place, its look, and time.

import { fillSection } from './inputs.js';
import { boundsOf, buildShape, resized } from './meshes.js';
import { parseObj } from './obj.js';
import { changeSettings, reads } from './scene.js';
import { CHOICES, LIMITS } from './settings.js';
import { byId, captioned, checkbox, choices, element, fileButton, reportingFaults, Slider } from './widgets.js';

/** @import { Mesh } from './meshes.js' */
/** @import { Part, Scene } from './scene.js' */
/** @import { Settings } from './settings.js' */
/** @import { Scale } from './widgets.js' */

// The time track starts this long, in seconds, and doubles when playing reaches its end.
const FIRST_TIME_SPAN = 20;

export class Panel {
  /** @type {Mesh | null} The user's own mesh, while it is shown. */
  loaded = null;
  meshNote = element('p', { className: 'note' });
  playButton = element('button');

  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    this.settings = scene.settings;
    this.shapes = choices('Shape', CHOICES.shape, this.settings.shape, (shape) => this.chooseShape(shape));
    this.edges = this.sliderRow('Resolution', 'edges', { range: LIMITS.edges, whole: true }, 'shape');
    this.size = this.slider('Size', 'size', { range: [0.1, 1000], logarithmic: true }, 'shape');
    this.step = this.sliderRow('Step', 'step', { range: [1e-7, 10], logarithmic: true });
    this.time = this.slider('Time', 'time', { range: [0, FIRST_TIME_SPAN] });
    this.buildMesh();
    this.buildPlacement();
    this.buildLook();
    this.buildTransport();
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

  buildMesh() {
    const instances = this.sliderRow('Instances', 'instances', { range: [1, 32], whole: true });
    fillSection('mesh', [
      this.shapes,
      this.edges,
      captioned('Size', this.size.element),
      ...(reads(this.scene.warp, 'gl_InstanceID') ? [instances] : []),
      captioned('Wireframe', checkbox('Wireframe', this.settings.wireframe, this.setter('wireframe', 'mesh'))),
      captioned('Weld normals', checkbox('Weld normals', this.settings.weld, this.setter('weld', 'mesh'))),
      captioned('Your own', fileButton('Open an OBJ file…', '.obj', (file) => this.loadMesh(file))),
      this.meshNote,
    ]);
  }

  /** Only a warp that sees the world can tell where the mesh is. */
  buildPlacement() {
    const { warp } = this.scene;
    if (warp.reflection.space !== 'world' && !reads(warp, 'modelMatrix')) return;
    fillSection('placement', [
      this.sliderRow('Across', 'shiftX', { range: [-1, 1] }),
      this.sliderRow('Up', 'shiftY', { range: [-1, 1] }),
      this.sliderRow('Tilt', 'tilt', { range: [-180, 180], whole: true }),
    ]);
  }

  buildLook() {
    const color = element('input', { type: 'color', ariaLabel: 'Colour', value: this.settings.color });
    color.oninput = () => this.setter('color')(color.value);
    fillSection('look', [
      choices('Shading', CHOICES.shading, this.settings.shading, this.setter('shading')),
      captioned('Colour', color),
    ]);
    fillSection('normals', [
      choices('Normals', CHOICES.normals, this.settings.normals, this.setter('normals')),
      this.step,
    ]);
  }

  buildTransport() {
    const pause = () => this.setter('playing')(false);
    this.playButton.onclick = () => this.setter('playing')(!this.settings.playing);
    this.time.track.onpointerdown = this.time.field.onfocus = this.time.element.oninput = pause;
    byId('transport').append(this.playButton, captioned('Time', this.time.element));
  }

  /** @param {string} shape */
  chooseShape(shape) {
    this.loaded = null;
    this.setter('shape', 'shape')(shape);
  }

  /** The mesh keeps its own units, as it would in an engine. @param {Mesh} mesh */
  showMesh(mesh) {
    this.loaded = mesh;
    this.size.change(boundsOf(mesh.positions).size);
    for (const input of this.shapes.querySelectorAll('input')) input.checked = false;
  }

  /** @param {File} file */
  loadMesh(file) {
    return reportingFaults(file, async () => this.showMesh(parseObj(await file.text())));
  }

  rebuildMesh() {
    const { shape, edges, size } = this.settings;
    const mesh = resized(this.loaded ?? buildShape(shape, edges), size);
    const counts = [mesh.positions, mesh.faces].map(({ length }) => length.toLocaleString('en'));
    Object.assign(this.scene, { mesh, center: boundsOf(mesh.positions).center });
    this.meshNote.textContent = `${counts[0]} vertices, ${counts[1]} ${mesh.faces.length === 1 ? 'face' : 'faces'}`;
    this.edges.hidden = this.loaded !== null;
  }

  /** Shows what changes without its own control being touched. */
  refresh() {
    const { playing, time, normals } = this.settings;
    const caption = playing ? 'Pause' : 'Play';
    if (this.playButton.textContent !== caption) this.playButton.textContent = caption;
    while (time > this.time.axis.range[1]) this.time.axis.range[1] *= 2;
    this.time.show(Number(time.toFixed(2)));
    this.step.hidden = normals !== 'differences' && normals !== 'side by side';
  }
}
