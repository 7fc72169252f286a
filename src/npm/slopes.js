// `warpc/slopes`. `make npm` copies templates/mesh into the package.
export { fitSlopes } from './mesh/slopes.js';
export { weldNormals } from './mesh/weld.js';
