// The part for a warp that may need a mesh's slopes or welded normals, under WebGLRenderer.

import { weldGlsl } from 'generated';
import { fitMesh, meshTexture } from '../mesh/texture.js';

export const fits = { fitMesh, weldGlsl, meshTexture };
