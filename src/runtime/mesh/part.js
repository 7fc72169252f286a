// The parts for a warp that takes slopes or welded normals from the mesh.

import { skinGlsl, slopesGlsl, weldGlsl } from 'generated';
import { fitSlopes } from './slopes.js';
import { fitMesh } from './texture.js';

export const fits = { fitMesh, weldGlsl };

export const slopes = { fitSlopes, skinGlsl, slopesGlsl };

/** @typedef {{fitSlopes: typeof fitSlopes} & Record<string, any>} SlopesPart */
