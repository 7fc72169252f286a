// What the user has chosen, apart from the warp's own values. The address keeps it, so that the
// view survives a reload after the warp is compiled again.

import { SHAPES } from './meshes.js';
import { clamp } from './vectors.js';

/** @import { Vector } from './vectors.js' */

export const DEFAULT_SETTINGS = {
  shape: 'sphere',
  edges: 64,
  size: 2,
  instances: 4,
  wireframe: false,
  weld: false,
  shading: 'lit',
  color: '#ff8f6b',
  normals: 'exact',
  step: 0.01,
  tilt: 0,
  shiftX: 0,
  shiftY: 0,
  yaw: 30,
  pitch: 22,
  zoom: 1,
  playing: true,
  time: 0,
};

/** @typedef {typeof DEFAULT_SETTINGS} Settings */

/** @type {Record<string, Vector>} */
export const LIMITS = {
  edges: [1, 200],
  instances: [1, 1000],
  size: [1e-9, 1e9],
  step: [1e-12, 1e9],
  pitch: [-89, 89],
  zoom: [0.02, 20],
};

/** @type {Record<string, string[]>} */
export const CHOICES = {
  shape: Object.keys(SHAPES),
  shading: ['lit', 'checker', 'normals'],
  normals: ['exact', 'unchanged', 'faceted', 'differences', 'side by side'],
};

/** @type {(settings: Record<string, unknown>, key: string, text: string) => void} Ignores nonsense. */
function applySetting(settings, key, text) {
  const [low, high] = LIMITS[key] ?? [-Infinity, Infinity];
  const kind = typeof settings[key];
  if (kind === 'boolean') settings[key] = text === 'true';
  if (kind === 'number' && Number.isFinite(parseFloat(text))) settings[key] = clamp(parseFloat(text), low, high);
  if (kind === 'string' && (CHOICES[key]?.includes(text) ?? /^#[\da-f]{6}$/i.test(text))) settings[key] = text;
}

/**
 * @typedef {object} PreviewPragma what `#pragma preview(SHAPE, SIZE)` asks for
 * @property {string} [shape]
 * @property {number} [size]
 */

/** @type {(pragma: PreviewPragma) => Settings} The defaults, with the pragma applied. */
export function settingsForWarp({ shape = DEFAULT_SETTINGS.shape, size = DEFAULT_SETTINGS.size }) {
  const settings = { ...DEFAULT_SETTINGS };
  applySetting(settings, 'shape', shape);
  applySetting(settings, 'size', String(size));
  settings.playing = !matchMedia('(prefers-reduced-motion: reduce)').matches;
  return settings;
}

/** @type {(defaults: Settings) => Settings} */
export function restoreSettings(defaults) {
  const settings = { ...defaults };
  for (const [key, text] of new URLSearchParams(location.hash.slice(1))) {
    if (Object.hasOwn(settings, key)) applySetting(settings, key, text);
  }
  return { ...settings, edges: Math.round(settings.edges), instances: Math.round(settings.instances) };
}

/** @type {(settings: Settings, defaults: Record<string, unknown>) => void} */
export function saveSettings(settings, defaults) {
  const changes = Object.entries({ ...settings, time: settings.playing ? 0 : settings.time })
    .filter(([key, value]) => value !== defaults[key])
    .map(([key, value]) => [key, String(typeof value === 'number' ? Number(value.toPrecision(6)) : value)]);
  const hash = String(new URLSearchParams(changes));
  // A page shown inside another, as by an editor, has no address of its own to change.
  if (location.protocol === 'about:' || hash === location.hash.slice(1)) return;
  history.replaceState(null, '', Object.assign(new URL(location.href), { hash }));
}
