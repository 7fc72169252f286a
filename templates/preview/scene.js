// The scene that the other modules share. A control changes the scene and says which part of it is
// stale; the next frame brings that part up to date.

import { buildShape } from './meshes.js';
import { patternPicture } from './textures.js';
import { initialValues } from './variables.js';

/** @import { SlopeLayout } from '../mesh/slopes.js' */
/** @import { Mesh } from './meshes.js' */
/** @import { PreviewPragma, Settings } from './settings.js' */
/** @import { Picture } from './textures.js' */
/** @import { Attribute, Variable } from './variables.js' */
/** @import { Vector } from './vectors.js' */

/**
 * @typedef {object} Warp what warpc wrote into the page
 * @property {string} [name]
 * @property {string} source
 * @property {Record<'space', string> & Record<'uniforms' | 'attributes', Variable[]>
 *   & Partial<Record<'slopes', SlopeLayout>>} reflection
 * @property {Record<string, string>} vertexShaders by the value of --normals
 * @property {string} fragmentShader
 * @property {PreviewPragma} [preview]
 * @property {(scene: Scene, panel: any) => void} [onStart]
 */

/** @typedef {'warp' | 'shape' | 'mesh' | 'attributes' | 'pictures' | 'view' | 'time'} Part */

/**
 * @typedef {object} Scene
 * @property {Warp} warp
 * @property {Settings} settings
 * @property {Mesh} mesh
 * @property {Vector} center of the mesh
 * @property {Map<Variable, Vector>} uniforms
 * @property {Map<string, Picture>} pictures by sampler
 * @property {Attribute[]} attributes
 * @property {Set<Part>} stale
 */

/** @type {(warp: Warp, ...names: string[]) => boolean} Whether it reads any of these built-in inputs. */
export const reads = ({ reflection: { uniforms, attributes } }, ...names) =>
  [...uniforms, ...attributes].some(({ name, builtin }) => builtin && names.includes(name));

/** @type {(scene: Scene, changes: Partial<Settings>, part?: Part) => void} */
export function changeSettings(scene, changes, part = 'view') {
  Object.assign(scene.settings, changes);
  scene.stale.add(part);
}

/** @type {(warp: Warp, settings: Settings) => Scene} */
export function createScene(warp, settings) {
  const own = (/** @type {Variable[]} */ variables) => variables.filter(({ builtin }) => !builtin);
  const samplers = own(warp.reflection.uniforms).filter(({ type }) => type.includes('sampler'));
  const numeric = own(warp.reflection.uniforms).filter(({ type }) => !type.includes('sampler'));
  const painted = own(warp.reflection.attributes).filter(({ name }) => !warp.reflection.slopes?.attributes.includes(name));
  const attributes = [{ name: 'color', type: 'vec4', builtin: true, range: [0, 1] }, ...painted];
  return {
    warp,
    settings,
    mesh: buildShape(settings.shape, 1),
    center: [0, 0, 0],
    uniforms: new Map(numeric.map((variable) => [variable, initialValues(variable, 0)])),
    pictures: new Map(samplers.map(({ name, type }) => [name, patternPicture(type)])),
    attributes: attributes.map((variable) => ({ variable, values: initialValues(variable, 1), fade: 'none' })),
    stale: new Set(['warp', 'shape', 'view']),
  };
}

/** @type {(a: Variable, b: Variable) => boolean} */
const isDeclaredAlike = (a, b) => a.name === b.name && a.type === b.type && a.length === b.length && `${a.default}` === `${b.default}`;

/** @type {(scene: Scene, warp: Warp, keeps: boolean) => void} */
export function replaceWarp(scene, warp, keeps) {
  const { uniforms, pictures, attributes, stale } = createScene(warp, scene.settings);
  for (const variable of keeps ? uniforms.keys() : []) {
    const old = [...scene.uniforms].find(([other]) => isDeclaredAlike(variable, other));
    if (old) uniforms.set(variable, old[1]);
  }
  for (const [name, picture] of keeps ? scene.pictures : []) {
    if (pictures.get(name)?.type === picture.type) pictures.set(name, picture);
  }
  Object.assign(scene, { warp, uniforms, pictures, attributes, stale: stale.add('pictures') });
}
