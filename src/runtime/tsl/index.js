// `warpc/runtime/tsl`.
export { skinSlopes as skinOnCpu } from '../cpu/skin.js';
export { queries } from '../three/queries.js';
export * from './draw.js';
