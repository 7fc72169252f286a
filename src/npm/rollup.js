import { plugins } from './plugin.js';

export default plugins.rollup;
