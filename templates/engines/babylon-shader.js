// The GLSL that the Babylon.js module adds to a vertex shader.

import { babylonAttributes } from './babylon-data.js';
import { warpDefinitions } from './glsl.js';
import { warpInterface } from './warp.js';

/** Babylon.js folds the bones' matrix, here $1, into finalWorld. It goes into the vertex instead. */
const skinVertex = `
warpBones = $1;
positionUpdated = (warpBones * vec4(positionUpdated, 1.0)).xyz;
#ifdef NORMAL
normalUpdated = mat3(warpBones) * normalUpdated;
#endif
#ifdef TANGENT
tangentUpdated.xyz = mat3(warpBones) * tangentUpdated.xyz;
#endif`;

const boneDefinitions = 'mat4 warpBones = mat4(1.0);\n';

const loadVertex = `
WarpVertex warpVertex =
  WarpVertex(positionUpdated, vec3(0.0), vec3(0.0), vec2(0.0), vec4(1.0), finalWorld);
#ifdef NORMAL
warpVertex.normal = normalUpdated;
#endif
#ifdef TANGENT
warpVertex.tangent = tangentUpdated.xyz;
#endif
#ifdef UV1
warpVertex.uv = uvUpdated;
#endif
#ifdef VERTEXCOLOR
warpVertex.color = colorUpdated;
#endif`;

/** A baked animation keeps its joints to itself, and so counts as one. */
const readMesh = `
#if NUM_BONE_INFLUENCERS > 0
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
#endif`;

/** The vertex stays in world space. A mirror in the matrix would have turned the bitangent over. */
const enterWorld = `
warpEnterWorld(warpVertex);
#ifdef TANGENT
if (determinant(mat3(finalWorld)) < 0.0) tangentUpdated.w = -tangentUpdated.w;
#endif
finalWorld = mat4(1.0);`;

const warpAndStore = `
#if defined(NORMAL) && defined(TANGENT)
warpFrame(warpVertex);
tangentUpdated.xyz = warpVertex.tangent;
#elif defined(NORMAL)
warpSurface(warpVertex);
#else
warpPoint(warpVertex);
#endif
positionUpdated = warpVertex.position;
#ifdef NORMAL
normalUpdated = warpVertex.normal;
#endif`;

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
 * The named injection points come before skinning, or after the normal has been used for ambient
 * light, so the warp goes in by a pattern: just before the world position.
 * @param {boolean} weld
 */
export function vertexCode(weld) {
  const definitions = warpDefinitions(babylonAttributes, { weld }) + boneDefinitions;
  const world = warpInterface.space === 'world' ? enterWorld : '';
  return {
    CUSTOM_VERTEX_DEFINITIONS: hideKeywords(definitions),
    '!finalWorld\\s*=\\s*finalWorld\\s*\\*\\s*(\\w+);': skinVertex,
    '!vec4 worldPos\\s*=\\s*finalWorld': `{${loadVertex}${readMesh}${world}${warpAndStore}\n}\n$0`,
  };
}
