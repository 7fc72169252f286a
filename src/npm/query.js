// Reads a bundler's id, such as `/src/twist.warp?set=amount=2&three`, as options for compile().
import nodePath from 'node:path';

/** @import { Options } from './core.js' */

/** The targets that write a JavaScript module, and those that write a model. */
export const moduleTargets = ['three', 'tsl', 'p5', 'babylon'];
export const modelTargets = ['bake', 'prepare'];
export const targets = [
  ...moduleTargets,
  ...modelTargets,
  ...['vertex', 'function', 'splice', 'preview', 'godot', 'shader'],
];

// Any warp, and a shader whose query names a target. Other plug-ins may have other shaders.
const shaders = 'vert|vs|vsh|glsl|gdshader';
export const warpFiles = /\.warp$/;
export const shaderFiles = new RegExp(`\\.(${shaders})$`);
export const namedTarget = new RegExp(`\\?(.*&)?(target=)?(${targets.join('|')})=?(&|$)`);
export const ownIds = new RegExp(`^[^?]*(\\.warp(\\?|$)|\\.(${shaders})${namedTarget.source})`);
export const asItIs = /[?&](raw|url)=?(&|$)/;

/** @param {string} id */
export const isOwnId = (id) => ownIds.test(id) && !asItIs.test(id);

const addedByVite = ['import', 't', 'v'];
const pathKeys = ['template', 'mesh', 'include'];
const listKeys = ['set', 'define', 'bind', 'texture', 'include', 'dump'];

/** @param {string} id */
export function splitId(id) {
  const [, file, query] = id.match(/^([^?]*)(.*)$/s) ?? [];
  return { file, query };
}

/** Unlike in a form, `+` is itself, and so is a `%` that starts no escape. @param {string} text */
const decode = (text) => text.replace(/(%[\da-f]{2})+/gi, (escapes) => decodeURIComponent(escapes));

/** @type {(given: unknown) => unknown[]} */
const asList = (given) => [given ?? []].flat();

/**
 * Without what the query gives again, since to name a uniform or a macro twice is an error.
 * @type {(given: unknown, again: unknown[]) => unknown[]}
 */
function withoutRepeats(given, again) {
  /** @param {unknown} item */
  const nameOf = (item) => String(item).split('=')[0];
  const items = asList(given).flatMap((item) => {
    if (typeof item !== 'object' || !item) return [item];
    const entries = Object.entries(item).filter(([, value]) => value !== undefined);
    return entries.map(([name, value]) => `${name}=${value}`);
  });
  return items.filter((item) => !again.map(nameOf).includes(nameOf(item)));
}

/** @type {(key: string, value: string, locate: (path: string) => string) => string | boolean} */
function valueOf(key, value, locate) {
  if (pathKeys.includes(key)) return locate(value);
  if (key === 'texture') return value.replace(/(?<==).+/s, locate);
  if (value === '' || value === 'true') return true;
  return value === 'false' ? false : value;
}

/**
 * The query's options come after the plug-in's, and its paths start at the warp's folder.
 * @param {string} id
 * @param {Options} defaults
 * @param {nodePath.PlatformPath} path
 * @returns {Options & { file: string }}
 */
export function optionsFor(id, defaults, path = nodePath) {
  const { file, query } = splitId(id);
  /** @param {string} name */
  const locate = (name) => path.resolve(path.dirname(file), name);
  /** @type {Map<string, unknown>} */
  const asked = new Map();
  for (const part of query.slice(1).split('&')) {
    const [, spelled, text] = (part.match(/^([^=]*)=?(.*)$/s) ?? []).map(decode);
    const key = spelled.replace(/(?<=\w)-([a-z])/g, (match, letter) => letter.toUpperCase());
    if (!key || addedByVite.includes(key)) continue;
    const value = valueOf(key, text, locate);
    if (!text && targets.includes(key)) asked.set('target', key);
    else if (listKeys.includes(key)) asked.set(key, [...asList(asked.get(key)), value]);
    else asked.set(key, value);
  }
  for (const key of listKeys.filter((name) => asked.has(name))) {
    const items = asList(asked.get(key));
    asked.set(key, [...items, ...withoutRepeats(Reflect.get(defaults, key), items)]);
  }
  return { ...defaults, ...Object.fromEntries(asked), file };
}
