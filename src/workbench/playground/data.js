// What tools/build.js has put into the page.
import { byId } from './dom.js';

/**
 * @typedef {object} Word A built-in name.
 * @property {string} name
 * @property {'variable' | 'function' | 'type' | 'pragma'} kind
 * @property {string[]} forms its declarations
 * @property {string} about with code between backticks
 */

/** @typedef {{ name: string, source: string }} Draft What the user works on, and a link holds. */

/** @typedef {Draft & { about: string, picture?: string }} Example */

/**
 * @typedef {object} Target
 * @property {string} name
 * @property {string} template its path, or nothing
 * @property {'refused' | 'shown' | 'written'} model
 * @property {string[]} languages
 */

/**
 * @typedef {object} Data
 * @property {string} version
 * @property {Target[]} targets
 * @property {Word[]} words
 * @property {Example[]} examples
 * @property {string} frame the preview's page
 * @property {string} worker its script
 * @property {Record<string, string>} licences
 * @property {string} wasm the compiler, after gzip and base64
 */

/** @type {Data} */
export const data = JSON.parse(byId('data').textContent ?? '');
