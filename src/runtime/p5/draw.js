// What a warp for p5.js may need in order to be drawn.
export { variables } from '../core/variables.js';
export { structs } from '../core/structs.js';
export { fits, slopes } from '../mesh/part.js';
export { pixel } from '../pixel/p5.js';
export { defineWarp } from './apply.js';
export { samplers } from './samplers.js';
