// The part that answers for the warped surface in Babylon.js: rays, `point` and `bake`.

import { bakeNode, pointOnNode, poseNode } from './bake.js';
import { warpPicking } from './picking.js';

export const queries = { bakeNode, pointOnNode, poseNode, warpPicking };
