// What a warp for three.js may need in order to be drawn.
export { structs } from '../core/structs.js';
export { slopes } from '../mesh/part.js';
export { pixel } from '../pixel/three.js';
export { defineWarp } from './apply.js';
export { fits } from './fits.js';
export { samplers } from './samplers.js';
export { variables } from './variables.js';
export { view } from './view.js';
