// What a warp for three.js's node materials may need in order to be drawn.
export { variables } from '../core/variables.js';
export { slopes } from './slopes.js';
export { samplers } from './samplers.js';
export { defineWarp } from './apply.js';
