// The part that answers for the warped surface in Babylon.js: rays, `point` and `bake`.

import { bake, point } from './bake.js';
import { warpPicking } from './picking.js';

export const queries = { bake, point, warpPicking };
