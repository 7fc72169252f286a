// `warpc/runtime/p5`.
export { queries } from './queries.js';
export * from './draw.js';
