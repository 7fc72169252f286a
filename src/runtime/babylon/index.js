// `warpc/runtime/babylon`.
export { queries } from './queries.js';
export * from './draw.js';
