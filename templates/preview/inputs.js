// A control for each of the warp's uniforms and attributes.

import { reads } from './scene.js';
import { readPicture, shapeOfSampler } from './textures.js';
import { layoutOf, setFlags, sliderRange, WHOLE_LIMITS } from './variables.js';
import {
  byId, captioned, checkbox, choices, copyButton, element, fileButton, numberField, reportingFaults, sideBySide, Slider,
} from './widgets.js';

/** @import { Scene } from './scene.js' */
/** @import { Picture } from './textures.js' */
/** @import { Attribute, Layout, Variable } from './variables.js' */
/** @import { Vector } from './vectors.js' */

/**
 * @typedef {object} Editing the flat values of one variable, which its controls change in place
 * @property {Layout} layout
 * @property {Vector} range
 * @property {Vector} values
 * @property {() => void} onChange
 */

/** @typedef {[Variable, Vector]} Entry a uniform, or a leaf of one, with its values */

// An array with more components than this starts folded, and a struct with more than three times as many.
const MOST_UNFOLDED = 8;

/** @type {Record<string, string>} */
const IMAGE_HINTS = {
  Cube: 'One square, or a row or a column of six: +x, −x, +y, −y, +z, −z',
  '3D': 'A row or a column of square slices',
  '2DArray': 'A row or a column of square layers',
};

/** @type {(editing: Editing, label: string, index: number) => HTMLElement} */
function scalarControl({ layout, range, values, onChange }, label, index) {
  const store = (/** @type {number | boolean} */ value) => {
    values[index] = Number(value);
    onChange();
  };
  if (layout.scalar === 'bool') return checkbox(label, values[index] !== 0, store);
  if (layout.columns > 1) return numberField(label, values[index], store);
  const limits = WHOLE_LIMITS[layout.scalar];
  const axis = limits ? { range, whole: true, limits } : { range };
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
    const cells = [0, 1, 2, 3].slice(0, columns).map((column) =>
      scalarControl(editing, `${label}[${column}][${row}]`, first + column * rows + row),
    );
    return element('div', { className: 'cells' }, cells);
  });
}

/** @type {(variable: Variable, values: Vector, onChange: () => void, caption?: string) => HTMLElement} */
function variableControl(variable, values, onChange, caption = variable.name) {
  const { name, type, length } = variable;
  const editing = { layout: layoutOf(type), range: sliderRange(variable, values), values, onChange };
  const count = editing.layout.rows * editing.layout.columns;
  /** @type {(subscript: string, first: number) => HTMLElement} */
  const control = (subscript, first) =>
    count === 1
      ? captioned(subscript || caption, scalarControl(editing, name + subscript, first))
      : foldable(caption + subscript, type, true, () => componentControls(editing, name + subscript, first));
  if (!length) return control('', 0);
  const elements = () => Array.from({ length }, (_, index) => control(`[${index}]`, index * count));
  return foldable(caption, `${type}[${length}]`, values.length <= MOST_UNFOLDED, elements);
}

/** @type {(entries: Entry[], start: number) => Map<string, Entry[]>} By the step of their names that starts there. */
function groupByStep(entries, start) {
  const groups = new Map();
  for (const entry of entries) {
    const [step] = /^.[^.[]*/.exec(entry[0].name.slice(start)) ?? [''];
    if (!groups.has(step)) groups.set(step, []);
    groups.get(step).push(entry);
  }
  return groups;
}

/** @type {(entries: Entry[], parent: string, onChange: () => void) => HTMLElement[]} Nested as the structs are. */
function memberControls(entries, parent, onChange) {
  return [...groupByStep(entries, parent.length)].map(([step, members]) => {
    const [[variable, values]] = members;
    const [name, caption] = [parent + step, step.replace('.', '')];
    if (variable.name === name) return variableControl(variable, values, onChange, caption);
    const isArray = variable.name[name.length] === '[';
    const type = isArray ? `struct[${groupByStep(members, name.length).size}]` : 'struct';
    const open = members.flatMap(([, each]) => each).length <= (isArray ? 1 : 3) * MOST_UNFOLDED;
    const control = foldable(caption, type, open, () => memberControls(members, name, onChange));
    control.className = 'members';
    return control;
  });
}

/** @type {(scene: Scene, name: string, file: File) => Promise<void>} */
export const loadPicture = (scene, name, file) =>
  reportingFaults(file, async () => {
    const picture = await readPicture(file, scene.pictures.get(name)?.type ?? '');
    scene.pictures.get(name)?.thumbnail.replaceWith(picture.thumbnail);
    scene.pictures.set(name, picture);
    scene.stale.add('pictures');
  });

/** @type {(scene: Scene, name: string, picture: Picture) => HTMLElement} */
function pictureControl(scene, name, { type, thumbnail }) {
  const button = fileButton('Choose an image…', 'image/*', (file) => loadPicture(scene, name, file));
  const control = captioned(name, sideBySide(thumbnail, button));
  const hint = IMAGE_HINTS[shapeOfSampler(type)];
  if (type !== 'sampler2D') control.append(element('p', { className: 'note' }, [hint ? `${type}. ${hint}.` : type]));
  control.dataset.sampler = name;
  return control;
}

/** @type {(scene: Scene) => HTMLElement[]} */
function valueControls({ uniforms, stale }) {
  const flags = element('output', { ariaLabel: 'Flags', ariaLive: 'off' });
  const update = () => {
    const words = setFlags(uniforms).map((flag) => element('span', {}, [flag]));
    flags.replaceChildren(...words.flatMap((word) => [' ', word]).slice(1));
    stale.add('view');
  };
  update();
  const controls = memberControls([...uniforms], '', update);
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
