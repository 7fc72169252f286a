// What tools/build.js has put into the page.
import { byId } from './dom.js';

/**
 * @typedef {object} Word A built-in name.
 * @property {string} name
 * @property {'variable' | 'function' | 'type' | 'pragma' | 'keyword'} kind
 * @property {string[]} forms its declarations
 * @property {string} about with code between backticks
 */

/** @typedef {{ name: string, key: string }} FileMark Names a file, and finds it in this browser's store. */

/**
 * @typedef {object} Draft All that the user works on. The picture, a link, a reload and a download read it.
 * @property {string} name
 * @property {string} source
 * @property {string} view the values, look, camera and clock, as in the preview's own address
 * @property {FileMark | null} model
 * @property {Record<string, FileMark>} images by sampler
 */

/** @typedef {{ name: string, source: string }} Source */

/** @typedef {Source & { about: string, picture?: string }} Example */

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

/** @type {Example[]} */
export const examples = [
  ...data.examples,
  { name: 'new.warp', source: 'offset.y = 0.2 * sin(4 * position.x + time);\n', about: 'is one line to start from.' },
];

/** @type {(parts: Source & Partial<Draft>) => Draft} Equal drafts have the same JSON. */
export const draftOf = ({ name, source, view = '', model = null, images = {} }) => ({ name, source, view, model, images });
