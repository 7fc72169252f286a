// `warpc/slopes`.
export { fitSlopes } from './slopes.js';
export { weldNormals } from './weld.js';
