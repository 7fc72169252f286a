// The GLSL that the Babylon.js module adds to a vertex shader: a material's, or that of a pass.

import { babylonAttributes } from './babylon-data.js';
import { warpDefinitions } from './glsl.js';
import { warpAttributes, warpInterface, warpReads } from './warp.js';

const boneDefinitions = 'mat4 warpBones = mat4(1.0);\n';

/** Each shader and version has only some of the first three, so they are declared here for all. */
const mainLocals = `
vec3 normalUpdated;
vec2 uvUpdated;
vec4 colorUpdated;
normalUpdated = vec3(0.0);
uvUpdated = vec2(0.0);
colorUpdated = vec4(1.0);
vec3 warpUnskinned, warpOutward;
vec4 warpShift;
`;

/**
 * Babylon.js folds the bones' matrix into finalWorld, but it goes into the vertex instead. So the
 * place in the frame before must start from the vertex as it was. Up to version 9.0, a plugin's
 * replacement may have each `$` only once.
 */
const mainChanges = {
  'vec[234] (normal|uv|color)Updated\\s*=': '$1Updated =',
  'finalWorld\\s*=\\s*finalWorld\\s*\\*\\s*(\\w+);': 'warpBones = $1;',
  'finalPreviousWorld\\*previousInfluence\\*vec4\\(positionUpdated,1.0\\)':
    '(finalPreviousWorld * previousInfluence * vec4(warpUnskinned, 1.0) + warpShift)',
};

/** A baked animation keeps its joints to itself, and so counts as one. */
const loadVertex = `
warpUnskinned = positionUpdated;
WarpVertex warpVertex =
  WarpVertex(positionUpdated, normalUpdated, vec3(0.0), uvUpdated, colorUpdated, finalWorld);
#ifdef TANGENT
warpVertex.tangent = tangentUpdated.xyz;
#endif
#if NUM_BONE_INFLUENCERS > 0
warpVertex.position = (warpBones * vec4(positionUpdated, 1.0)).xyz;
warpVertex.normal = mat3(warpBones) * warpVertex.normal;
warpVertex.tangent = mat3(warpBones) * warpVertex.tangent;
mat4 warpJoints[4] = mat4[4](warpBones, warpBones, warpBones, warpBones);
#ifndef BAKED_VERTEX_ANIMATION_TEXTURE
for (int warpAt = 0; warpAt < min(NUM_BONE_INFLUENCERS, 4); warpAt++) {
#ifdef BONETEXTURE
warpJoints[warpAt] = readMatrixFromRawSampler(boneSampler, matricesIndices[warpAt]);
#else
warpJoints[warpAt] = mBones[int(matricesIndices[warpAt])];
#endif
}
#endif
warpReadMesh(warpVertex, gl_VertexID, warpBones, warpJoints);
#else
warpReadMesh(warpVertex, gl_VertexID);
#endif
warpShift = -(finalWorld * vec4(warpVertex.position, 1.0));
mat3 warpUnits = mat3(warpBones);`;

/** The vertex stays in world space. A mirror in the matrix would have turned the bitangent over. */
const enterWorld = `
warpEnterWorld(warpVertex);
#ifdef TANGENT
if (determinant(mat3(finalWorld)) < 0.0) tangentUpdated.w = -tangentUpdated.w;
#endif
warpUnits = mat3(finalWorld) * warpUnits;
finalWorld = mat4(1.0);`;

/** An outline's width is in the geometry's own units, and `warpOutward` is one of those long. */
const warpAndStore = `
#if defined(NORMAL) && defined(TANGENT)
warpFrame(warpVertex);
tangentUpdated.xyz = warpVertex.tangent;
#elif defined(NORMAL) || defined(WARP_NORMAL)
warpSurface(warpVertex);
#else
warpPoint(warpVertex);
#endif
positionUpdated = warpVertex.position;
normalUpdated = warpVertex.normal;
warpShift += finalWorld * vec4(positionUpdated, 1.0);
warpOutward = warpUnits * warpUnit(normalUpdated * warpUnits);`;

const warpBlock = `{${loadVertex}${warpInterface.space === 'world' ? enterWorld : ''}${warpAndStore}
}
`;

/**
 * Babylon.js looks for two keywords, and for `main`, even where they are only part of a name. An
 * attribute or a varying must keep its name, so there the keyword is broken over two lines.
 * @param {string} source
 */
function hideKeywords(source) {
  const renamed = source.replace(new RegExp(`\\b${warpInterface.name}_\\w+`, 'g'), (name) =>
    warpInterface.parameters.some((each) => each.kind !== 'uniform' && each.name === name)
      ? name
      : name.replace(/attribute|varying|^main/g, (keyword) => keyword.toUpperCase()),
  );
  return renamed.replaceAll('varying', 'vary\\\ning');
}

/**
 * A plugin's changes. The named injection points come before skinning, or after the normal has
 * been used for ambient light, so the warp goes in by a pattern: just before the world position.
 * @param {boolean} weld
 */
export function vertexCode(weld) {
  const patterns = { ...mainChanges, 'vec4 worldPos\\s*=\\s*finalWorld': `${warpBlock}$0` };
  const definitions = warpDefinitions(babylonAttributes, { weld }) + boneDefinitions;
  return {
    CUSTOM_VERTEX_DEFINITIONS: hideKeywords(definitions),
    CUSTOM_VERTEX_MAIN_BEGIN: `${mainLocals}#ifdef VERTEXCOLOR\ncolorUpdated = color;\n#endif`,
    ...Object.fromEntries(Object.entries(patterns).map(([from, to]) => [`!${from}`, to])),
  };
}

export const usesColor = warpReads('color') || warpAttributes.some(({ name }) => name === 'color');

/**
 * No pass reads the warp's varyings, and one may have their names for itself.
 * @param {string} source
 */
function hideVaryings(source) {
  const varyings = warpInterface.parameters.filter(({ kind }) => kind === 'varying');
  return source.replace(/(?<![.\w])\w+/g, (word) => {
    const index = varyings.findIndex(({ name }) => name === word);
    return index < 0 ? word : `warpOutput${index}`;
  });
}

/** Where the shader of a pass first uses the finished vertex. */
export const passAnchor = /vec4 worldPos\s*=|gl_Position\s*=\s*viewProjection/;

/**
 * Warps the vertex shader of a pass. Each declares only the attributes that it needs itself.
 * @param {string} source With its includes, and before its conditions are resolved.
 * @param {boolean} weld
 */
export function warpPassShader(source, weld) {
  const inputs = ['vec3 normal', 'vec2 uv', ...(usesColor ? ['vec4 color'] : [])];
  const declarations = inputs.map((input) => `attribute ${input};`);
  const warp = hideKeywords(hideVaryings(warpDefinitions(babylonAttributes, { weld })));
  const definitions = ['', ...declarations, 'uniform bool warpHasColor;', warp, boneDefinitions];
  const color = usesColor ? 'if (warpHasColor) colorUpdated = color;' : '';
  const start = `${mainLocals}normalUpdated = normal; uvUpdated = uv; ${color}\n`;
  let code = source;
  for (const declaration of declarations) code = code.replace(declaration, '');
  for (const [from, to] of Object.entries(mainChanges)) code = code.replace(RegExp(from, 'g'), to);
  return code
    .replace('vec4(offsetPosition,', 'vec4(positionUpdated + offset * warpOutward,')
    .replace(passAnchor, `\n${warpBlock}$&`)
    .replace(/void main\s*\(\w*\)\s*{/, (main) => definitions.join('\n') + main + start);
}
