// The part for a warp that has samplers.

import { readOnCpu } from './textures.js';

export const samplers = { readOnCpu };
