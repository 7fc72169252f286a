// What the user has chosen. The address keeps it, so that it survives a reload after the warp is
// compiled again. Old addresses must open: a key keeps its meaning and its default for good.

import { SHAPES } from './meshes.js';
import { heldAcrossReload, inSession } from './session.js';
import { clamp } from './vectors.js';

/** @import { Warp } from './scene.js' */
/** @import { Vector } from './vectors.js' */

export const DEFAULT_SETTINGS = {
  shape: 'sphere',
  edges: 64,
  size: 2,
  // Of the user's model, which a shape may be shown in place of.
  scale: 1,
  onShape: false,
  instances: 4,
  wireframe: false,
  weld: false,
  shading: 'lit',
  color: '#ff8f6b',
  varying: '',
  black: 0,
  white: 1,
  normals: 'exact',
  step: 0.01,
  tilt: 0,
  shiftX: 0,
  shiftY: 0,
  yaw: 30,
  pitch: 22,
  zoom: 1,
  panX: 0,
  panY: 0,
  panZ: 0,
  playing: true,
  time: 0,
};

/** @typedef {typeof DEFAULT_SETTINGS} Settings */

/**
 * What the user set for this warp: `u.NAME` and `a.NAME` for the values of a uniform and an attribute,
 * `fade.NAME`, `lock.NAME.INDEX` for a float that sculpting leaves alone, and `model` and `image.NAME` for the names of dropped files.
 * @typedef {Map<string, string>} Kept
 */

/** @typedef {Record<'settings', Settings> & Record<'kept', Kept>} Choices */

export const UNFRAMED = { zoom: 1, panX: 0, panY: 0, panZ: 0 };

/** @type {Record<string, Vector>} */
export const LIMITS = {
  edges: [1, 200],
  instances: [1, 1000],
  size: [1e-9, 1e9],
  step: [1e-12, 1e9],
  pitch: [-89, 89],
  zoom: [1e-9, 1e6],
  scale: [1e-18, 1e18],
};

/** @type {Record<string, string[]>} */
export const CHOICES = {
  shape: Object.keys(SHAPES),
  shading: ['lit', 'chrome', 'checker', 'normals'],
  normals: ['pixel', 'exact', 'unchanged', 'faceted', 'differences', 'side by side'],
};

/** @type {(warp: Warp) => string[]} The kinds of normal that it can show. */
export const kindsOfNormal = ({ pixelShader }) => CHOICES.normals.slice(pixelShader ? 0 : 1, -1);

/** @type {(settings: Record<string, unknown>, key: string, text: string) => void} Ignores nonsense. */
function applySetting(settings, key, text) {
  if (!Object.hasOwn(settings, key)) return;
  const [low, high] = LIMITS[key] ?? [-Infinity, Infinity];
  const kind = typeof settings[key];
  if (kind === 'boolean') settings[key] = text === 'true';
  if (kind === 'number' && Number.isFinite(parseFloat(text))) settings[key] = clamp(parseFloat(text), low, high);
  if (kind === 'string' && (CHOICES[key]?.includes(text) ?? /^#[\da-f]{6}$/i.test(text))) settings[key] = text;
  if (key === 'varying') settings[key] = text;
  if (key === 'edges' || key === 'instances') settings[key] = Math.round(Number(settings[key]));
}

/**
 * @typedef {object} PreviewPragma what `#pragma preview(SHAPE, SIZE)` asks for
 * @property {string} [shape]
 * @property {number} [size]
 * @property {string} [normals] by `#pragma normals`
 */

/**
 * The defaults, with the pragma applied, and then a comment such as `// preview: color=#5fd6e0 yaw=32`.
 * @type {(pragma: PreviewPragma, source: string) => Settings}
 */
export function settingsForWarp(pragma, source) {
  const settings = { ...DEFAULT_SETTINGS };
  const comment = /^\/\/ preview:(.*)/m.exec(source)?.[1].replaceAll(' ', '&');
  for (const [key, value] of [...Object.entries(pragma), ...new URLSearchParams(comment)]) {
    applySetting(settings, key, String(value));
  }
  settings.playing &&= !matchMedia('(prefers-reduced-motion: reduce)').matches;
  return settings;
}

/** @type {(basis: string) => string} A star and a checksum, of a sample if the text is long. */
export function markOf(basis) {
  let sum = basis.length;
  for (let at = 0; at < basis.length; at += 1 + (basis.length >> 16)) sum = (31 * sum + basis.charCodeAt(at)) % 1679609;
  return `*${sum.toString(36)}`;
}

/**
 * The basis is what the value stands in for, such as a default. A new one in the warp wins over it.
 * @type {(kept: Kept, key: string, value: string, basis?: string) => void}
 */
export const keep = (kept, key, value, basis = '') => void kept.set(key, value + markOf(basis));

/** @type {(kept: Kept, key: string, basis?: string) => string | undefined} */
export function recall(kept, key, basis = '') {
  const text = kept.get(key);
  return text?.endsWith(markOf(basis)) ? text.slice(0, text.lastIndexOf('*')) : undefined;
}

// A page shown inside another, as by an editor, has no address of its own to change.
export const hasAddress = () => !/^(about|blob|data):/.test(location.protocol);

/** @type {(choices: Choices, defaults: Record<string, unknown>, time: unknown) => string} */
function addressOf({ settings, kept }, defaults, time) {
  const changes = Object.entries({ ...settings, time })
    .filter(([key, value]) => value !== defaults[key])
    .map(([key, value]) => [key, String(typeof value === 'number' ? Number(value.toPrecision(6)) : value)]);
  return String(new URLSearchParams([...changes, ...kept]));
}

/** @type {(choices: Choices, defaults: Settings) => string} It has no running clock. */
export const stillAddressOf = (chosen, defaults) => addressOf(chosen, defaults, (chosen.settings.playing ? defaults : chosen.settings).time);

/**
 * What the warp asked for when the address was written: its settings, and a mark of its model.
 * It is in the browser's history and not in the address, so one that is sent or typed opens as it is.
 * @typedef {Record<string, unknown>} Asked
 */

/** @type {() => Asked | undefined} */
export const askedBefore = () => history.state?.warpcAsked;

/** @type {(choices: Choices, defaults: Settings, model: string) => void} */
export function saveSettings(chosen, defaults, model) {
  const [hash, warpcAsked] = [stillAddressOf(chosen, defaults), { ...defaults, model }];
  const isSaved = hash === location.hash.slice(1) && JSON.stringify(warpcAsked) === JSON.stringify(askedBefore());
  if (!hasAddress() || isSaved) return;
  history.replaceState({ ...history.state, warpcAsked }, '', Object.assign(new URL(location.href), { hash }));
}

/**
 * The address lags a little and has no running clock, so a reload gets what is held beside it.
 * The hash is no part of the match, as it may still change after a reload has begun.
 * @type {(choices: Choices, defaults: () => Settings) => void}
 */
export function holdForReload(chosen, defaults) {
  let isReplaced = false;
  addEventListener('pagehide', () => {
    const held = isReplaced ? '' : `${location.pathname} ${addressOf(chosen, defaults(), chosen.settings.time)}`;
    inSession((storage) => storage.setItem('warpc-preview', held));
  });
  // A browser does not load a page anew for an address that differs only after the #.
  addEventListener('hashchange', () => {
    isReplaced = true;
    location.reload();
  });
}

/** @type {(address: string, defaults: Settings) => [Settings, Kept]} */
export function readAddress(address, defaults) {
  const entries = [...new URLSearchParams(address)];
  const settings = { ...defaults };
  for (const [key, text] of entries) applySetting(settings, key, text);
  return [settings, new Map(entries.filter(([key]) => /^(model$|(u|a|fade|image|lock)\.)/.test(key)))];
}

/** @type {(defaults: Settings, before: Asked) => Partial<Settings>} What an edit of the warp has changed. */
export const changedDefaults = (defaults, before) =>
  Object.fromEntries(Object.entries(defaults).filter(([key, value]) => key in before && value !== before[key]));

/** @type {(defaults: Settings) => [Settings, Kept]} */
export function restoreSettings(defaults) {
  const [page, held] = heldAcrossReload('warpc-preview').split(' ');
  const isHeld = held !== undefined && page === location.pathname;
  const [settings, kept] = readAddress(isHeld ? held : location.hash.slice(1), defaults);
  return [{ ...settings, ...changedDefaults(defaults, askedBefore() ?? {}) }, kept];
}
