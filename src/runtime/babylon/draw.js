// What a warp for Babylon.js may need in order to be drawn.
export { variables } from '../core/variables.js';
export { structs } from '../core/structs.js';
export { fits, slopes } from '../mesh/part.js';
export { pixel } from '../pixel/babylon.js';
export { defineWarp } from './apply.js';
export { view } from './data.js';
export { samplers } from './images.js';
