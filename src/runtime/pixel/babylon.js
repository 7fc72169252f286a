// Pixel normals for Babylon.js.

import { glslPart, shadePixels } from './glsl.js';

/** @import { Program } from '../core/stack.js' */

const frame = `
#ifdef NORMAL
#ifdef WARPC_HAS_AXES
highp mat3 vTBN = warpc0Frame(vTBN[0], vTBN[1], vTBN[2]);
#endif
highp vec3 vNormalW = warpc0UnitOr(warpc0Normal, vNormalW);
#endif`;

/** @type {(program: Program, fragment: string) => string} With its includes, and before its conditions are resolved. */
function patchFragment(program, fragment) {
  return shadePixels(program, fragment, frame)
    .replace(/(varying|in) mat3 vTBN;/g, '$&\n#define WARPC_HAS_AXES\n')
    .replace(
      /float microSurface\s*=\s*reflectivityOut\.microSurface;/,
      'reflectivityOut.roughness = warpc0Roughness(reflectivityOut.roughness);' +
        'reflectivityOut.microSurface = 1.0 - reflectivityOut.roughness;$&',
    )
    .replace(/(specular_roughness\s*=)\s*(vReflectanceInfo\.y);/, '$1 warpc0Roughness($2);')
    .replace(/(float glossiness\s*=)\s*(vSpecularColor\.a);/, '$1 warpc0Shininess($2);');
}

export const pixel = /* @__PURE__ */ glslPart('mat3(warpcModel)', patchFragment);
