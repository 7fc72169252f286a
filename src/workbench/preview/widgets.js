// The parts that the page is built from. Text only ever enters as text, never as markup.

import { clamp } from './vectors.js';

/** @import { Vector } from './vectors.js' */

/** @type {(id: string) => HTMLElement} */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, properties = {}, children = []) {
  const made = Object.assign(document.createElement(tag), properties);
  for (const child of children) made.append(child);
  return made;
}

/** @type {(...children: HTMLElement[]) => HTMLElement} */
export const sideBySide = (...children) => element('div', { className: 'line' }, children);

/** @type {(caption: string, control: HTMLElement) => HTMLElement} */
export const captioned = (caption, control) =>
  element('div', { className: 'row' }, [element('span', { title: caption }, [caption]), control]);

/** @type {(label: string, checked: boolean, onChange: (checked: boolean) => void) => HTMLElement} */
export function checkbox(label, checked, onChange) {
  const input = element('input', { type: 'checkbox', ariaLabel: label, checked });
  input.onchange = () => onChange(input.checked);
  return input;
}

/** @type {(label: string, options: string[], chosen: string, onChange: (option: string) => void) => HTMLElement} */
export function choices(label, options, chosen, onChange) {
  const labels = options.map((option) => {
    const input = element('input', { type: 'radio', name: label, checked: option === chosen });
    input.onchange = () => onChange(option);
    return element('label', {}, [input, option[0].toUpperCase() + option.slice(1)]);
  });
  return element('div', { className: 'choices', role: 'radiogroup', ariaLabel: label }, labels);
}

/** @type {(label: string, value: number, onChange: (value: number) => void) => HTMLInputElement} */
export function numberField(label, value, onChange) {
  const input = element('input', { type: 'number', step: 'any', ariaLabel: label, value: String(value) });
  input.oninput = () => Number.isFinite(Math.fround(input.valueAsNumber)) && onChange(input.valueAsNumber);
  return input;
}

/**
 * @typedef {object} Scale
 * @property {Vector} range the ends of the track; the field takes numbers beyond them
 * @property {Vector} [limits] what even the field cannot pass
 * @property {boolean} [whole]
 * @property {boolean} [logarithmic]
 */

/** A track and a number field that show the same value. */
export class Slider {
  /** @param {string} label @param {Scale} axis @param {number} value @param {(value: number) => void} onChange */
  constructor(label, axis, value, onChange) {
    this.axis = axis;
    this.value = value;
    this.onChange = onChange;
    this.track = element('input', { type: 'range', ariaLabel: `${label} slider`, step: axis.whole ? '1' : 'any' });
    this.field = numberField(label, value, (typed) => this.change(typed));
    this.element = sideBySide(this.track, this.field);
    this.track.oninput = () => this.slide(this.track.valueAsNumber);
    this.field.onblur = () => this.show(this.value);
    this.show(value);
  }

  /** Rounds to about a pixel's worth, so that copied values are short. @param {number} place */
  slide(place) {
    const { range, logarithmic } = this.axis;
    const decimals = clamp(Math.ceil(2.5 - Math.log10(range[1] - range[0])), 0, 20);
    this.change(Number(logarithmic ? Math.exp(place).toPrecision(2) : place.toFixed(decimals)));
    this.field.value = String(this.value);
  }

  /** @param {number} wanted */
  change(wanted) {
    const [low, high] = this.axis.limits ?? [-Infinity, Infinity];
    this.show(clamp(this.axis.whole ? Math.round(wanted) : wanted, low, high));
    this.onChange(this.value);
  }

  /** @param {number} value */
  show(value) {
    const { range, logarithmic } = this.axis;
    const [low, high, place] = [...range, value].map(logarithmic ? Math.log : Number);
    this.value = value;
    Object.assign(this.track, { min: low, max: high, value: place, ariaValueText: value });
    this.track.style.setProperty('--filled', `${100 * clamp((place - low) / (high - low || 1), 0, 1)}%`);
    if (document.activeElement !== this.field) this.field.value = String(value);
  }
}

/** @type {(caption: string, accept: string, onFiles: (files: File[]) => void) => HTMLElement} */
export function fileButton(caption, accept, onFiles) {
  const input = element('input', { type: 'file', accept, multiple: true, hidden: true });
  input.onchange = () => {
    onFiles([...(input.files ?? [])]);
    // Or choosing the same file again, after editing it, would do nothing.
    input.value = '';
  };
  return sideBySide(element('button', { onclick: () => input.click() }, [caption]), input);
}

/** @type {(source: HTMLElement) => HTMLElement} Selects the text if the clipboard is out of reach. */
export function copyButton(source) {
  const button = element('button', {}, ['Copy']);
  button.onclick = async () => {
    try {
      await navigator.clipboard.writeText(source.textContent);
      button.textContent = 'Copied';
    } catch {
      getSelection()?.selectAllChildren(source);
      button.textContent = 'Selected';
    }
    setTimeout(() => (button.textContent = 'Copy'), 1500);
  };
  return button;
}

/** @type {(id: string, text: string) => void} Empty text hides the message. */
export function showMessage(id, text) {
  Object.assign(byId(id), { textContent: text, hidden: !text });
}

/** @type {(text: string) => void} It goes below any others. */
export function addNotice(text) {
  byId('notice').append(element('span', {}, [text]));
  byId('notice').hidden = false;
}

/** @type {(milliseconds: number) => Promise<void>} */
export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** @type {(action: () => unknown, interval: number) => () => void} The last call is never lost, and a slow action runs seldom. */
export function throttled(action, interval) {
  let [isWanted, isRunning] = [false, false];
  return async () => {
    isWanted = true;
    if (isRunning) return;
    isRunning = true;
    await pause(0);
    while (isWanted) {
      const start = performance.now();
      isWanted = false;
      await Promise.resolve().then(action).catch(reportError);
      await pause(clamp(5 * (performance.now() - start), interval, 5 * interval));
    }
    isRunning = false;
  };
}
