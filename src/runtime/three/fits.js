// The part for a warp that may need a mesh's slopes or welded normals, under three.js.

import { weldGlsl } from 'generated';
import { fitMesh, meshTexture } from '../mesh/texture.js';
import { threeSource } from './mesh.js';

export const fits = { fitMesh, weldGlsl, meshTexture, threeSource };
