// A control for each of the warp's uniforms and attributes.

import { reads } from './scene.js';
import { keep } from './settings.js';
import { shapeOfSampler } from './textures.js';
import { basisOf, isClock, layoutOf, setFlags, sliderRange, WHOLE_LIMITS } from './variables.js';
import {
  byId, captioned, checkbox, choices, copyButton, element, fileButton, numberField, sideBySide, Slider,
} from './widgets.js';

/** @import { Files } from './files.js' */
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
 * @property {LockMaker} [lockFor]
 */

/** @typedef {(label: string, index: number) => HTMLElement} LockMaker */
/** @typedef {[Variable, Vector]} Entry a uniform, or a leaf of one, with its values */
/** @typedef {(variable: Variable, values: Vector, caption: string) => HTMLElement} LeafControl */

// An array with more components than this starts folded, and a struct with more than three times as many.
const MOST_UNFOLDED = 8;

/** @type {Record<string, string>} */
const IMAGE_HINTS = {
  Cube: 'One square, or a row or a column of six: +x, −x, +y, −y, +z, −z',
  '3D': 'A row or a column of square slices',
  '2DArray': 'A row or a column of square layers',
};

/** @type {(() => void)[]} Each brings a control up to date with a value that sculpting has moved. */
const refreshers = [];

export const refreshInputs = () => refreshers.forEach((refresh) => refresh());

/** @type {(variable: Variable, index: number) => string} */
export const lockKey = ({ name }, index) => `lock.${name}.${index}`;

/** @type {(scene: Scene, variable: Variable) => LockMaker} */
const locksOf = ({ kept, stale }, variable) => (label, index) => {
  const lock = checkbox(`Lock ${label}`, kept.has(lockKey(variable, index)), (checked) => {
    if (checked) kept.set(lockKey(variable, index), '1');
    else kept.delete(lockKey(variable, index));
    stale.add('view');
  });
  return Object.assign(lock, { className: 'lock', title: 'Lock: sculpting leaves it alone' });
};

/** @type {(editing: Editing, label: string, index: number) => HTMLElement} */
function scalarControl({ layout, range, values, onChange, lockFor }, label, index) {
  const store = (/** @type {number | boolean} */ value) => {
    values[index] = Number(value);
    onChange();
  };
  if (layout.scalar === 'bool') return checkbox(label, values[index] !== 0, store);
  const locks = lockFor && layout.scalar === 'float' ? [lockFor(label, index)] : [];
  if (layout.columns > 1) {
    const cell = numberField(label, values[index], store);
    refreshers.push(() => (cell.value = String(values[index])));
    return locks.length > 0 ? element('div', { className: 'cell' }, [cell, ...locks]) : cell;
  }
  const limits = WHOLE_LIMITS[layout.scalar];
  const axis = limits ? { range, whole: true, limits } : { range };
  const slider = new Slider(label, axis, values[index], store);
  refreshers.push(() => slider.value === values[index] || slider.show(values[index]));
  slider.element.append(...locks);
  return slider.element;
}

/** @type {(caption: string, type: string, open: boolean, fill: () => HTMLElement[]) => HTMLElement} */
function foldable(caption, type, open, fill) {
  const summary = element('summary', { title: caption }, [caption, element('small', {}, [type])]);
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

/** @type {(variable: Variable, values: Vector, onChange: () => void, caption?: string, lockFor?: LockMaker) => HTMLElement} */
function variableControl(variable, values, onChange, caption = variable.name, lockFor = undefined) {
  const { name, type, length } = variable;
  const editing = { layout: layoutOf(type), range: sliderRange(variable, values), values, onChange, lockFor };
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

/** @type {(entries: Entry[], parent: string, leafControl: LeafControl) => HTMLElement[]} Nested as the structs are. */
function memberControls(entries, parent, leafControl) {
  return [...groupByStep(entries, parent.length)].map(([step, members]) => {
    const [[variable, values]] = members;
    const [name, caption] = [parent + step, step.replace('.', '')];
    if (variable.name === name) return leafControl(variable, values, caption);
    const isArray = variable.name[name.length] === '[';
    const type = isArray ? `struct[${groupByStep(members, name.length).size}]` : 'struct';
    const open = members.flatMap(([, each]) => each).length <= (isArray ? 1 : 3) * MOST_UNFOLDED;
    const control = foldable(caption, type, open, () => memberControls(members, name, leafControl));
    control.className = 'members';
    return control;
  });
}

/** @type {(files: Files, name: string, picture: Picture) => HTMLElement} */
function pictureControl(files, name, { type, thumbnail }) {
  const button = fileButton('Choose an image…', 'image/*', (chosen) => files.take(chosen, name));
  const control = captioned(name, sideBySide(thumbnail, button));
  const hint = IMAGE_HINTS[shapeOfSampler(type)];
  if (type !== 'sampler2D') control.append(element('p', { className: 'note' }, [hint ? `${type}. ${hint}.` : type]));
  control.dataset.sampler = name;
  return control;
}

/** @type {(scene: Scene, prefix: string, variable: Variable, values: Vector) => void} */
export const keepValues = ({ kept }, prefix, variable, values) => keep(kept, prefix + variable.name, values.join('_'), basisOf(variable));

/** @type {(scene: Scene, variable: Variable, values: Vector, caption: string, onChange: () => void) => HTMLElement} */
function clockControl(scene, variable, values, caption, onChange) {
  const { clocks, kept } = scene;
  const place = element('div');
  const showSlider = () =>
    place.replaceChildren(...(clocks.has(variable) ? [] : [variableControl(variable, values, onChange, 'Value', locksOf(scene, variable))]));
  const follows = checkbox(`${variable.name} follows the time`, clocks.has(variable), (checked) => {
    if (checked) clocks.add(variable);
    else clocks.delete(variable);
    onChange();
    if (checked) kept.delete(`u.${variable.name}`);
    showSlider();
  });
  showSlider();
  const label = element('label', { className: 'line' }, [follows, 'Follows the time']);
  return element('div', {}, [captioned(caption, label), place]);
}

/** @type {(scene: Scene) => HTMLElement[]} */
function valueControls(scene) {
  const { uniforms, clocks, kept, stale } = scene;
  const flags = element('output', { ariaLabel: 'Flags', ariaLive: 'off' });
  const showFlags = () => {
    const words = setFlags([...uniforms].filter(([each]) => !clocks.has(each))).map((flag) => element('span', {}, [flag]));
    flags.replaceChildren(...words.flatMap((word) => [' ', word]).slice(1));
  };
  const controls = memberControls([...uniforms], '', (variable, values, caption) => {
    const onChange = () => {
      keepValues(scene, 'u.', variable, values);
      showFlags();
      stale.add('view');
    };
    if (isClock(variable)) return clockControl(scene, variable, values, caption, onChange);
    return variableControl(variable, values, onChange, caption, locksOf(scene, variable));
  });
  const reset = () => {
    for (const key of kept.keys()) if (key.startsWith('u.')) kept.delete(key);
    scene.readUniforms();
  };
  const resetButton = element('button', { id: 'reset', onclick: reset }, ['Reset']);
  showFlags();
  refreshers.push(showFlags);
  return uniforms.size > 0 ? [...controls, sideBySide(flags, copyButton(flags)), resetButton] : [];
}

/** @type {(scene: Scene, attribute: Attribute) => HTMLElement[]} */
function attributeControls(scene, attribute) {
  const { variable, values } = attribute;
  const fade = choices(`${variable.name} fade`, ['none', 'x', 'y', 'z'], attribute.fade, (axis) => {
    attribute.fade = axis;
    scene.kept.set(`fade.${variable.name}`, axis);
    scene.stale.add('attributes');
  });
  const onChange = () => {
    keepValues(scene, 'a.', variable, values);
    scene.stale.add('attributes');
  };
  return [variableControl(variable, values, onChange), captioned('Fade along', fade)];
}

/** @type {(id: string, controls: HTMLElement[]) => void} An empty section stays hidden. */
export function fillSection(id, controls) {
  byId(id).append(...controls);
  byId(id).hidden = controls.length === 0;
}

/** @type {(scene: Scene, files: Files) => void} */
export function buildInputs(scene, files) {
  refreshers.length = 0;
  const controls = valueControls(scene);
  controls.unshift(...[...scene.pictures].map(([name, picture]) => pictureControl(files, name, picture)));
  const shown = scene.attributes.filter(({ variable }) => !variable.builtin || reads(scene.warp, 'color'));
  fillSection('uniforms', controls);
  fillSection('attributes', shown.flatMap((attribute) => attributeControls(scene, attribute)));
}
