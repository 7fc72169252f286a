// Pixel normals for three.js's WebGLRenderer.

import { glslPart, shadePixels } from './glsl.js';

/** @import { Program } from '../core/stack.js' */

// For a back side, some releases turn the tangent over too.
const frame = `
#ifndef FLAT_SHADED
#ifdef FLIP_SIDED
warpc0Normal = -warpc0Normal;
#endif
#ifdef USE_TANGENT
#ifdef FLIP_SIDED
if (dot(warpc0Tangent, vTangent) < 0.0) warpc0Tangent = -warpc0Tangent;
#endif
highp mat3 warpc0Axes = warpc0Frame(vTangent, vBitangent, vNormal);
highp vec3 vTangent = warpc0Axes[0], vBitangent = warpc0Axes[1];
#endif
highp vec3 vNormal = warpc0UnitOr(warpc0Normal, vNormal);
#endif`;

/** @type {(program: Program, fragment: string, vertex: string) => string} */
function patchFragment(program, fragment, vertex) {
  const hasNormal = fragment.includes('<normal_pars_fragment>') || fragment.includes('<normal_fragment_begin>');
  if (!hasNormal && vertex.includes('<normal_pars_vertex>')) {
    program.warnOnce('a fragment shader has no "#include <normal_pars_fragment>", so it gets no pixel normals');
  }
  return shadePixels(program, fragment, hasNormal ? frame : '')
    .replace('#include <lights_physical_fragment>', 'roughnessFactor = warpc0Roughness(roughnessFactor);\n$&')
    .replace('#include <lights_phong_fragment>', '$&\nmaterial.specularShininess = warpc0Shininess(shininess);');
}

export const pixel = /* @__PURE__ */ glslPart('mat3(viewMatrix) * mat3(warpcModel)', patchFragment);
