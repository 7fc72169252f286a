// What a warp for three.js's node materials may need in order to be drawn.
export { structs } from '../core/structs.js';
export { fits } from '../mesh/part.js';
export { variables } from '../three/variables.js';
export { view } from '../three/view.js';
export { slopes } from './slopes.js';
export { samplers } from './samplers.js';
export { pixel } from '../pixel/tsl.js';
export { defineWarp } from './apply.js';
