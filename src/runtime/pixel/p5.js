// Pixel normals for p5.js.

import { glslPart, shadePixels } from './glsl.js';

/** @import { Program } from '../core/stack.js' */

/** @type {(program: Program, fragment: string) => string} Each of p5's shaders has only some of these. */
function patchFragment(program, fragment) {
  const normal = /\bvec3 (vNormal|vVertexNormal);/.exec(fragment)?.[1];
  const statements = [
    normal && `highp vec3 ${normal} = warpc0UnitOr(warpc0Normal, ${normal});`,
    /\bvec4 vTangent;/.test(fragment) &&
      '#ifdef USE_TEXTURE_MAPS\nhighp vec4 vTangent = vec4(warpc0UnitOr(warpc0Tangent, vTangent.xyz), vTangent.w);\n#endif',
    /\bfloat uShininess;/.test(fragment) && 'highp float uShininess = warpc0Shininess(uShininess);',
  ];
  return shadePixels(program, fragment, `\n${statements.filter(Boolean).join('\n')}`);
}

/**
 * A step along each axis shows what matrix a hook of the sketch's amounts to, as one that places instances.
 * @type {(name: string, toView: string) => string}
 */
const followHook = (name, toView) => `
highp mat3 warpcMoved;
for (int warpcAxis = 0; warpcAxis < 3; warpcAxis++) {
Vertex warpcNear = inputs;
warpcNear.position[warpcAxis] += 0.0625;
warpcMoved[warpcAxis] = 16.0 * (warpcOwn_${name}(warpcNear).position - warpcOwn_${name}(inputs).position);
}
warpc0Last = ${toView} * warpcMoved * inverse(${toView}) * warpc0Last;
warpc0LastHand *= warpc0HandOf(warpcMoved);`;

/** @type {(base: any, isInWorld: boolean) => Record<string, string>} For the sketch's hooks that come after the warp's. */
function preludes(base, isInWorld) {
  const later = { getCameraInputs: 'mat3(1.0)', ...(isInWorld ? {} : { getWorldInputs: 'mat3(uViewMatrix)' }) };
  const used = Object.entries(later).filter(([name]) => base.hooks.modified.vertex[`Vertex ${name}`]);
  return Object.fromEntries(used.map(([name, toView]) => [`Vertex ${name}`, followHook(name, toView)]));
}

export const pixel = /* @__PURE__ */ glslPart('mat3(uViewMatrix) * mat3(warpcModel)', patchFragment, preludes);
