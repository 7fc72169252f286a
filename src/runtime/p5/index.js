// `warpc/runtime/p5`.
export { skinOnCpu } from '../cpu/slopes.js';
export { queries } from './queries.js';
export * from './draw.js';
