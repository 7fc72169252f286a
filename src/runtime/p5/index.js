// `warpc/runtime/p5`.
export { skinSlopes as skinOnCpu } from '../cpu/skin.js';
export { queries } from './queries.js';
export * from './draw.js';
