// The part that answers for the warped surface in Babylon.js: rays, `point`, `surface` and `bake`.

import { bake, point, surface } from './bake.js';
import { warpPicking } from './picking.js';

export const queries = { bake, point, surface, warpPicking };
