// What a warp for p5.js may need in order to be drawn.
import { fitSlopes } from '../mesh/slopes.js';

export { variables } from '../core/variables.js';
export { samplers } from '../cpu/samplers.js';
export { defineWarp } from './apply.js';
export const slopes = { fitSlopes };
