// The scene that the other modules share. A control changes the scene and says which part of it is
// stale; the next frame brings that part up to date.

import { boundsOf, buildShape, resized } from './meshes.js';
import { recall } from './settings.js';
import { patternPicture } from './textures.js';
import { basisOf, initialValues, isClock } from './variables.js';

/** @import { SlopeLayout } from '../../runtime/mesh/slopes.js' */
/** @import { Mesh } from './meshes.js' */
/** @import { Kept, PreviewPragma, Settings } from './settings.js' */
/** @import { Picture } from './textures.js' */
/** @import { Attribute, Variable } from './variables.js' */
/** @import { Vector } from './vectors.js' */

/**
 * @typedef {object} Warp what warpc wrote into the page
 * @property {string} name
 * @property {string} source
 * @property {Record<'space', string> & Record<'uniforms' | 'attributes' | 'varyings', Variable[]>
 *   & Partial<Record<'slopes', SlopeLayout>>} reflection
 * @property {Record<string, string>} vertexShaders by the argument of the placeholder `vertex_shader`
 * @property {string} pixelShader the start of a fragment shader; empty if the warp cannot have pixel normals
 * @property {PreviewPragma} preview
 * @property {(scene: Scene, panel: unknown) => void} onStart
 */

/**
 * @typedef {object} GivenFile a model or an image that came with the page
 * @property {string} basis differs for another file
 * @property {string} version differs also if the warp takes other attributes from it
 * @property {() => Mesh | File} read
 */

/** @typedef {'warp' | 'controls' | 'shape' | 'mesh' | 'attributes' | 'pictures' | 'framing' | 'values' | 'view' | 'time'} Part */

/** @extends {Set<Part>} */
class StaleParts extends Set {
  onAdd = () => {};

  /** @param {Part} part */
  add(part) {
    this.onAdd();
    return super.add(part);
  }
}

export class Scene {
  stale = new StaleParts();
  /** @type {Map<string, GivenFile>} by slot, as in files.js */
  given = new Map();
  /** @type {Mesh | null} The user's own, in its own units. */
  model = null;
  // What is shown, with its middle and its longest side.
  mesh = buildShape('plane', 1);
  center = [0, 0, 0];
  size = 2;
  /** @type {Map<Variable, Vector>} */
  uniforms = new Map();
  /** @type {Set<Variable>} The uniforms that follow the time. */
  clocks = new Set();
  /** @type {Map<string, Picture>} by sampler */
  pictures = new Map();
  /** @type {Attribute[]} */
  attributes = [];

  /** @param {Warp} warp @param {Settings} settings @param {Kept} kept */
  constructor(warp, settings, kept) {
    this.warp = warp;
    this.settings = settings;
    this.kept = kept;
    this.stale.add('shape');
  }

  /** @param {string} prefix @param {Variable} variable @param {number} fallback */
  valuesOf(prefix, variable, fallback) {
    const initial = initialValues(variable, fallback);
    const values = recall(this.kept, prefix + variable.name, basisOf(variable))?.split('_').map(Number);
    return values?.length === initial.length && values.every(Number.isFinite) ? values : initial;
  }

  readUniforms() {
    const numeric = this.warp.reflection.uniforms.filter(({ builtin, type }) => !builtin && !type.includes('sampler'));
    this.uniforms = new Map(numeric.map((variable) => [variable, this.valuesOf('u.', variable, 0)]));
    this.clocks = new Set(numeric.filter((each) => isClock(each) && !recall(this.kept, `u.${each.name}`, basisOf(each))));
    this.stale.add('controls');
  }

  /** What the user set stays, unless its declaration has changed. @param {Warp} warp */
  takeWarp(warp) {
    const { uniforms, attributes, slopes } = warp.reflection;
    const painted = attributes.filter(({ name, builtin }) => !builtin && !slopes?.attributes.includes(name));
    const [before, after] = [this.warp, warp].map(({ reflection }) => JSON.stringify([reflection.attributes, reflection.slopes]));
    this.warp = warp;
    this.given.clear();
    this.readUniforms();
    this.pictures = new Map(uniforms.filter(({ type }) => type.includes('sampler')).map(({ name, type }) => {
      const picture = this.pictures.get(name);
      return [name, picture?.type === type ? picture : patternPicture(type)];
    }));
    this.attributes = [{ name: 'color', type: 'vec4', builtin: true, range: [0, 1] }, ...painted].map((variable) =>
      ({ variable, values: this.valuesOf('a.', variable, 1), fade: this.kept.get(`fade.${variable.name}`) ?? 'none' }));
    this.stale.add('warp').add('pictures');
    // Fitting the slopes of a large model takes long.
    if (before !== after) this.stale.add('attributes');
  }

  shownModel() {
    return this.settings.onShape ? null : this.model;
  }

  rebuildMesh() {
    const { shape, edges, size, scale: factor } = this.settings;
    const model = this.shownModel();
    const mesh = model ?? buildShape(shape, edges);
    if (mesh.vDownward !== this.mesh.vDownward) this.stale.add('pictures');
    this.mesh = resized(mesh, model ? factor : size / boundsOf(mesh.positions).size);
    ({ center: this.center, size: this.size } = boundsOf(this.mesh.positions));
    this.stale.add('mesh');
  }
}

/** @type {(warp: Warp, ...names: string[]) => boolean} Whether it reads any of these built-in inputs. */
export const reads = ({ reflection: { uniforms, attributes } }, ...names) =>
  [...uniforms, ...attributes].some(({ name, builtin }) => builtin && names.includes(name));

/** @type {(scene: Scene, changes: Partial<Settings>, part?: Part) => void} */
export function changeSettings(scene, changes, part = 'view') {
  Object.assign(scene.settings, changes);
  scene.stale.add(part);
}
