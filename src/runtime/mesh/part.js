// The part for a warp that takes slopes from the mesh.

import { skinGlsl, slopesGlsl } from 'generated';
import { fitSlopes } from './slopes.js';

export const slopes = { fitSlopes, skinGlsl, slopesGlsl };

/** @typedef {{fitSlopes: typeof fitSlopes} & Record<string, any>} SlopesPart */
