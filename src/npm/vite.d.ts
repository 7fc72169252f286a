import type { Plugin } from 'vite';
import type { Options } from './core.js';

/** The options hold for every import, unless its query gives them again. */
export default function warpc(options?: Options): Plugin[];
