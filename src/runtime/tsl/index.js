// `warpc/runtime/tsl`.
export { skinOnCpu } from '../cpu/slopes.js';
export { queries } from '../three/queries.js';
export * from './draw.js';
