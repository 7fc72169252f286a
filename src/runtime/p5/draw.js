// What a warp for p5.js may need in order to be drawn.
export { variables } from '../core/variables.js';
export { samplers } from '../cpu/samplers.js';
export { slopes } from '../mesh/part.js';
export { defineWarp } from './apply.js';
