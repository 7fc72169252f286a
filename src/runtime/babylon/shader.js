// The GLSL that the Babylon.js module adds to a vertex shader: a material's, or that of a pass.

import { warpDefinitions } from '../core/shader.js';

/** @import { AppliedWarp } from '../core/uniforms.js' */
/** @import { Warp } from '../core/warp.js' */

const boneDefinitions = `
#if NUM_BONE_INFLUENCERS > 0
#define WARPC_SKINNED
#endif
mat4 warpcBones = mat4(1.0);`;

/** Each shader and version has only some of the first three, so they are declared here for all. */
const mainLocals = `
vec3 normalUpdated;
vec2 uvUpdated;
vec4 colorUpdated;
normalUpdated = vec3(0.0);
uvUpdated = vec2(0.0);
colorUpdated = vec4(1.0);
vec3 warpcUnskinned, warpcOutward;
vec4 warpcShift;
`;

/**
 * Babylon.js folds the bones' matrix into finalWorld, but it goes into the vertex instead. So the
 * place in the frame before must start from the vertex as it was. Up to version 9.0, a plugin's
 * replacement may have each `$` only once.
 */
const mainChanges = {
  'vec[234] (normal|uv|color)Updated\\s*=': '$1Updated =',
  'finalWorld\\s*=\\s*finalWorld\\s*\\*\\s*(\\w+);': 'warpcBones = $1;',
  'finalPreviousWorld\\*previousInfluence\\*vec4\\(positionUpdated,1.0\\)':
    '(finalPreviousWorld * previousInfluence * vec4(warpcUnskinned, 1.0) + warpcShift)',
};

/** A baked animation keeps its joints to itself, and so counts as one. */
const loadVertex = `
warpcUnskinned = positionUpdated;
warpcPosition = positionUpdated;
warpcNormal = normalUpdated;
warpcTangent = vec3(0.0);
warpcUv = uvUpdated;
warpcColor = colorUpdated;
warpcModel = finalWorld;
warpcVertexID = gl_VertexID;
warpcInstanceID = gl_InstanceID;
#ifdef TANGENT
warpcTangent = tangentUpdated.xyz;
#endif
#if NUM_BONE_INFLUENCERS > 0
warpcPosition = (warpcBones * vec4(positionUpdated, 1.0)).xyz;
warpcNormal = mat3(warpcBones) * warpcNormal;
warpcTangent = mat3(warpcBones) * warpcTangent;
mat4 warpcJoints[4] = mat4[4](warpcBones, warpcBones, warpcBones, warpcBones);
#ifndef BAKED_VERTEX_ANIMATION_TEXTURE
for (int warpcAt = 0; warpcAt < min(NUM_BONE_INFLUENCERS, 4); warpcAt++) {
#ifdef BONETEXTURE
warpcJoints[warpcAt] = readMatrixFromRawSampler(boneSampler, matricesIndices[warpcAt]);
#else
warpcJoints[warpcAt] = mBones[int(matricesIndices[warpcAt])];
#endif
}
#endif
warpcReadSkinnedMesh(gl_VertexID, warpcBones, warpcJoints);
#else
warpcReadMesh(gl_VertexID, mat3(1.0));
#endif
warpcShift = -(finalWorld * vec4(warpcPosition, 1.0));
mat3 warpcUnits = mat3(warpcBones);`;

/** The vertex stays in world space. A mirror in the matrix would have turned the bitangent over. */
const enterWorld = `
#ifdef WARPC_WORLD
warpcEnterWorld();
#ifdef TANGENT
if (determinant(mat3(finalWorld)) < 0.0) tangentUpdated.w = -tangentUpdated.w;
#endif
warpcUnits = mat3(finalWorld) * warpcUnits;
finalWorld = mat4(1.0);
#endif`;

/** An outline's width is in the geometry's own units, and `warpcOutward` is one of those long. */
const warpAndStore = `
#if defined(NORMAL) && defined(TANGENT)
warpcFrame();
tangentUpdated.xyz = warpcTangent;
#elif defined(NORMAL) || defined(WARPC_NORMAL)
warpcSurface();
#else
warpcPoint();
#endif
positionUpdated = warpcPosition;
normalUpdated = warpcNormal;
warpcShift += finalWorld * vec4(positionUpdated, 1.0);
warpcOutward = warpcUnits * warpcUnit(normalUpdated * warpcUnits);`;

const warpBlock = `{${loadVertex}${enterWorld}${warpAndStore}
}
`;

/**
 * A plugin's changes. The named injection points come before skinning, or after the normal has
 * been used for ambient light, so the warp goes in by a pattern: just before the world position.
 * @param {AppliedWarp} applied
 */
export function vertexCode(applied) {
  const patterns = { ...mainChanges, 'vec4 worldPos\\s*=\\s*finalWorld': `${warpBlock}$0` };
  return {
    CUSTOM_VERTEX_DEFINITIONS: boneDefinitions + warpDefinitions(applied),
    CUSTOM_VERTEX_MAIN_BEGIN: `${mainLocals}#ifdef VERTEXCOLOR\ncolorUpdated = color;\n#endif`,
    ...Object.fromEntries(Object.entries(patterns).map(([from, to]) => [`!${from}`, to])),
  };
}

/** @param {Warp} warp */
export const usesColor = (warp) => warp.meshAttributes.some(({ name }) => name === 'color');

/** Where the shader of a pass first uses the finished vertex. */
export const passAnchor = /vec4 worldPos\s*=|gl_Position\s*=\s*viewProjection/;

/**
 * Warps the vertex shader of a pass. Each declares only the attributes that it needs itself.
 * @param {AppliedWarp} applied
 * @param {string} source With its includes, and before its conditions are resolved.
 */
export function warpPassShader(applied, source) {
  const hasColor = usesColor(applied.warp);
  const inputs = ['vec3 normal', 'vec2 uv', ...(hasColor ? ['vec4 color'] : [])];
  const declarations = inputs.map((input) => `attribute ${input};`);
  // No pass reads the warp's varyings, and one may have their names for itself.
  const warp = warpDefinitions(applied, () => true);
  const definitions = ['', ...declarations, 'uniform bool warpcHasColor;', boneDefinitions, warp];
  const color = hasColor ? 'if (warpcHasColor) colorUpdated = color;' : '';
  const start = `${mainLocals}normalUpdated = normal; uvUpdated = uv; ${color}\n`;
  let code = source;
  for (const declaration of declarations) code = code.replace(declaration, '');
  for (const [from, to] of Object.entries(mainChanges)) code = code.replace(RegExp(from, 'g'), to);
  return code
    .replace('vec4(offsetPosition,', 'vec4(positionUpdated + offset * warpcOutward,')
    .replace(passAnchor, `\n${warpBlock}$&`)
    .replace(/void main\s*\(\w*\)\s*{/, (main) => definitions.join('\n') + main + start);
}
