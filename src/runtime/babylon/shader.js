// The GLSL that the Babylon.js module adds to a vertex shader: a material's, or that of a pass.

import { meshStatements, warpDefinitions, warpStatements } from '../core/shader.js';

/** @import { Program } from '../core/stack.js' */

const boneSwitch = `
#if NUM_BONE_INFLUENCERS > 0
#define WARPC_SKINNED
#endif`;

/** `shaderSpaceOf` in data.js says what the matrix of `warpcPlace` holds. */
const ownDefinitions = `
mat4 warpcBones = mat4(1.0);
uniform vec3 warpcOrigin;
mat4 warpcPlace(mat4 space) {
if (space[0][3] == 0.0) return space;
space[0][3] = 0.0;
return space * warpcModel;
}
`;

/** Each shader and version has only some of the first three, so they are declared here for all. */
const mainLocals = `
vec3 normalUpdated;
vec2 uvUpdated;
vec4 colorUpdated;
normalUpdated = vec3(0.0);
uvUpdated = vec2(0.0);
colorUpdated = vec4(1.0);
vec3 warpcUnskinned, warpcSkinned, warpcRestNormal, warpcOutward;
`;

/** A floating origin has been taken out of finalWorld. A baked animation counts as one joint. */
const loadVertex = `
warpcUnskinned = positionUpdated;
warpcPosition = (warpcBones * vec4(positionUpdated, 1.0)).xyz;
warpcNormal = mat3(warpcBones) * normalUpdated;
warpcTangent = vec3(0.0);
warpcUv = uvUpdated;
warpcColor = colorUpdated;
warpcModel = finalWorld;
warpcModel[3].xyz += warpcOrigin;
warpcVertexID = gl_VertexID;
warpcInstanceID = gl_InstanceID;
warpcSkinned = warpcPosition;
warpcRestNormal = warpcNormal;
#ifdef TANGENT
warpcTangent = mat3(warpcBones) * tangentUpdated.xyz;
#endif
#if NUM_BONE_INFLUENCERS > 0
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
#endif`;

/** @type {(program: Program, first: number) => string} */
const readMesh = (program, first) => `
#if NUM_BONE_INFLUENCERS > 0
${meshStatements(program, 'gl_VertexID', 'warpcBones', first)}
#else
${meshStatements(program, 'gl_VertexID', undefined, first)}
#endif`;

/**
 * Babylon.js takes a normal through an instance's matrix as if that did not shear. After a warp in
 * the world, the vertex stays there. A mirror in the matrix would have turned the bitangent over.
 */
const stayInWorld = `
warpcTransform(finalWorld);
#ifdef TANGENT
if (determinant(mat3(finalWorld)) < 0.0) tangentUpdated.w = -tangentUpdated.w;
#endif
warpcNormal = warpcUnit(warpcNormal);
warpcTangent = warpcUnit(warpcTangent);
warpcUnits = mat3(finalWorld) * warpcUnits;
finalWorld = mat4(1.0);`;

const place = 'warpcPlace';

/**
 * An outline's width is in the geometry's own units, and `warpcOutward` is one of those long.
 * @param {Program} program
 */
const warpVertex = (program) => `${loadVertex}${readMesh(program, 0)}
#if defined(NORMAL) && defined(TANGENT)${warpStatements(program, 'Frame', place)}
#elif defined(NORMAL) || defined(WARPC_NORMAL)${warpStatements(program, 'Surface', place)}
#else${warpStatements(program, 'Point', place)}
#endif
mat3 warpcUnits = mat3(warpcBones);${program.layers.some(({ warp }) => warp.space === 'world') ? stayInWorld : ''}
#if defined(NORMAL) && defined(TANGENT)
tangentUpdated.xyz = warpcTangent;
#endif
positionUpdated = warpcPosition;
normalUpdated = warpcNormal;
warpcOutward = warpcUnits * warpcUnit(normalUpdated * warpcUnits);
`;

/**
 * Sets both ends of the motion vector again, with the warps as they were in the frame before.
 * @param {Program} program
 */
const warpPrevious = (program) => `
warpcPosition = warpcSkinned;
#if NUM_BONE_INFLUENCERS > 0 && defined(BONES_VELOCITY_ENABLED)
warpcPosition = (previousInfluence * vec4(warpcUnskinned, 1.0)).xyz;
#endif
warpcNormal = warpcRestNormal;
warpcModel = finalPreviousWorld;${readMesh(program, program.layers.length)}
${warpStatements(program, 'Point', place, program.layers.length)}
vCurrentPosition = viewProjection * finalWorld * vec4(positionUpdated, 1.0);
vPreviousPosition = previousViewProjection * finalPreviousWorld * vec4(warpcPosition, 1.0);
`;

/** Where a shader first uses the finished vertex. Its named injection points come too early or late. */
export const anchor = /vec4 worldPos\s*=|gl_Position\s*=\s*viewProjection/;

/**
 * Babylon.js folds the bones' matrix into finalWorld, but it goes into the vertex instead.
 * @param {Program} program
 * @param {string} source With its includes, and before its conditions are resolved.
 * @param {boolean} withMotion
 * @param {string} definitions
 * @param {string} start Statements.
 */
function warpShader(program, source, withMotion, definitions, start) {
  return source
    .replace(/vec[234] (normal|uv|color)Updated\s*=/g, '$1Updated =')
    .replace(/finalWorld\s*=\s*finalWorld\s*\*\s*(\w+);/g, 'warpcBones = $1;')
    .replace(anchor, (line) => warpVertex(program) + line)
    .replace(/}(?=[^}]*$)/, () => `${withMotion ? warpPrevious(program) : ''}}`)
    .replace(/void main\s*\(\w*\)\s*{/, (main) => boneSwitch + definitions + ownDefinitions + main + mainLocals + start);
}

/** @type {(program: Program, source: string, withMotion: boolean) => string} */
export function warpMaterialShader(program, source, withMotion) {
  const definitions = warpDefinitions(program, () => false, withMotion);
  return warpShader(program, source, withMotion, definitions, '#ifdef VERTEXCOLOR\ncolorUpdated = color;\n#endif\n');
}

/** @param {Program} program */
export const usesColor = (program) => program.meshAttributes.some(({ name }) => name === 'color');

/**
 * The shader of a pass declares only the attributes that it needs itself.
 * @type {(program: Program, source: string, withMotion: boolean) => string}
 */
export function warpPassShader(program, source, withMotion) {
  const hasColor = usesColor(program);
  const inputs = ['vec3 normal', 'vec2 uv', ...(hasColor ? ['vec4 color'] : [])];
  const declarations = inputs.map((input) => `attribute ${input};`);
  // No pass reads the warp's varyings, and one may have their names for itself.
  const warps = warpDefinitions(program, () => true, withMotion);
  const definitions = ['', ...declarations, 'uniform bool warpcHasColor;', warps].join('\n');
  const color = hasColor ? 'if (warpcHasColor) colorUpdated = color;' : '';
  const code = declarations
    .reduce((text, declaration) => text.replace(declaration, ''), source)
    .replace('vec4(offsetPosition,', 'vec4(positionUpdated + offset * warpcOutward,');
  return warpShader(program, code, withMotion, definitions, `normalUpdated = normal; uvUpdated = uv; ${color}\n`);
}
