// What a warp for Babylon.js may need in order to be drawn.
export { variables } from '../core/variables.js';
export { samplers } from '../cpu/samplers.js';
export { slopes } from '../mesh/part.js';
export { skinSlopes as skinOnCpu } from '../cpu/skin.js';
export { defineWarp } from './apply.js';
