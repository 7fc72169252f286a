// A control for each of the warp's uniforms and attributes.

import { reads } from './scene.js';
import { readPicture } from './textures.js';
import { layoutOf, setFlag, sliderRange } from './variables.js';
import {
  byId, captioned, checkbox, choices, copyButton, element, fileButton, numberField, reportingFaults, sideBySide, Slider,
} from './widgets.js';

/** @import { Scene } from './scene.js' */
/** @import { Attribute, Layout, Variable } from './variables.js' */
/** @import { Vector } from './vectors.js' */

/**
 * @typedef {object} Editing the flat values of one variable, which its controls change in place
 * @property {Layout} layout
 * @property {Vector} range
 * @property {Vector} values
 * @property {() => void} onChange
 */

// GLSL's int has 32 bits.
const INT_LIMITS = [-(2 ** 31) + 1, 2 ** 31 - 1];

/** @type {(editing: Editing, label: string, index: number) => HTMLElement} */
function scalarControl({ layout, range, values, onChange }, label, index) {
  const store = (/** @type {number | boolean} */ value) => {
    values[index] = Number(value);
    onChange();
  };
  if (layout.scalar === 'bool') return checkbox(label, values[index] !== 0, store);
  if (layout.columns > 1) return numberField(label, values[index], store);
  const axis = layout.scalar === 'int' ? { range, whole: true, limits: INT_LIMITS } : { range };
  return new Slider(label, axis, values[index], store).element;
}

/** @type {(caption: string, type: string, open: boolean, fill: () => HTMLElement[]) => HTMLElement} */
function foldable(caption, type, open, fill) {
  const summary = element('summary', {}, [caption, element('small', {}, [type])]);
  const details = element('details', { open }, [summary, ...(open ? fill() : [])]);
  // An array can have thousands of components, so they are made only when they are looked at.
  if (!open) details.addEventListener('toggle', () => details.append(...fill()), { once: true });
  return details;
}

/** @type {(editing: Editing, label: string, first: number) => HTMLElement[]} */
function componentControls(editing, label, first) {
  const { rows, columns } = editing.layout;
  const places = [0, 1, 2, 3].slice(0, rows);
  return places.map((row) => {
    const letter = 'xyzw'[row];
    if (columns === 1) return captioned(letter, scalarControl(editing, `${label}.${letter}`, first + row));
    const cells = places.map((column) =>
      scalarControl(editing, `${label}[${column}][${row}]`, first + column * rows + row),
    );
    return element('div', { className: 'cells' }, cells);
  });
}

/** @type {(variable: Variable, values: Vector, onChange: () => void) => HTMLElement} */
function variableControl(variable, values, onChange) {
  const { name, type, length } = variable;
  const editing = { layout: layoutOf(type), range: sliderRange(variable, values), values, onChange };
  const count = editing.layout.rows * editing.layout.columns;
  /** @type {(subscript: string, first: number) => HTMLElement} */
  const control = (subscript, first) =>
    count === 1
      ? captioned(subscript || name, scalarControl(editing, name + subscript, first))
      : foldable(name + subscript, type, true, () => componentControls(editing, name + subscript, first));
  if (!length) return control('', 0);
  const elements = () => Array.from({ length }, (_, index) => control(`[${index}]`, index * count));
  return foldable(name, `${type}[${length}]`, values.length <= 8, elements);
}

/** @type {(scene: Scene, name: string, file: File) => Promise<void>} */
export const loadPicture = (scene, name, file) =>
  reportingFaults(file, async () => {
    const picture = await readPicture(file);
    scene.pictures.get(name)?.replaceWith(picture);
    scene.pictures.set(name, picture);
    scene.stale.add('pictures');
  });

/** @type {(scene: Scene, name: string, picture: HTMLCanvasElement) => HTMLElement} */
function pictureControl(scene, name, picture) {
  const button = fileButton('Choose an image…', 'image/*', (file) => loadPicture(scene, name, file));
  const control = captioned(name, sideBySide(picture, button));
  control.dataset.sampler = name;
  return control;
}

/** @type {(scene: Scene) => HTMLElement[]} */
function valueControls({ uniforms, stale }) {
  const flags = element('output', { ariaLabel: 'Flags', ariaLive: 'off' });
  const update = () => {
    const words = [...uniforms].map(([variable, values]) => element('span', {}, [setFlag(variable, values)]));
    flags.replaceChildren(...words.flatMap((word) => [' ', word]).slice(1));
    stale.add('view');
  };
  update();
  const controls = [...uniforms].map(([variable, values]) => variableControl(variable, values, update));
  return uniforms.size > 0 ? [...controls, sideBySide(flags, copyButton(flags))] : [];
}

/** @type {(scene: Scene, attribute: Attribute) => HTMLElement[]} */
function attributeControls({ stale }, attribute) {
  const { variable, values } = attribute;
  const fade = choices(`${variable.name} fade`, ['none', 'x', 'y', 'z'], attribute.fade, (axis) => {
    attribute.fade = axis;
    stale.add('attributes');
  });
  return [variableControl(variable, values, () => stale.add('attributes')), captioned('Fade along', fade)];
}

/** @type {(id: string, controls: HTMLElement[]) => void} An empty section stays hidden. */
export function fillSection(id, controls) {
  byId(id).append(...controls);
  byId(id).hidden = controls.length === 0;
}

/** @param {Scene} scene */
export function buildInputs(scene) {
  const pictures = [...scene.pictures].map(([name, picture]) => pictureControl(scene, name, picture));
  const shown = scene.attributes.filter(({ variable }) => !variable.builtin || reads(scene.warp, 'color'));
  fillSection('uniforms', [...pictures, ...valueControls(scene)]);
  fillSection('attributes', shown.flatMap((attribute) => attributeControls(scene, attribute)));
}
