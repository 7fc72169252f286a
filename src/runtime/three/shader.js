// The GLSL that joins core/vertex.glsl to three.js's chunks.

import { isOverwritten, meshStatements, warpDefinitions, warpStatements } from '../core/shader.js';

/** @import { Program } from '../core/stack.js' */

export const projection = '#include <project_vertex>';

/** Where the add-on VelocityShader projects a vertex, in this frame and the last. */
const motionBlock = /#ifdef USE_SKINNING\s+vec4 mvPosition[^#]*clipPositionPrevious[^#]*#else[^#]*#endif/;

/** @param {string} source Gives whether the warps have a place in it. */
export const hasAnchor = (source) => source.includes(projection) || motionBlock.test(source);

/** @param {{vertexShader?: string}} material */
export const drawsMotion = ({ vertexShader = '' }) => motionBlock.test(vertexShader);

const skinSwitch = `
#ifdef USE_SKINNING
#define WARPC_SKINNED
#endif`;

// three.js declares colours only where it shows them, which is never in a shadow pass.
const colorDefinitions = `
#ifndef USE_COLOR
in highp vec4 color;
#endif
void warpcReadColor(highp vec3 rgb) { warpcColor = vec4(rgb, 1.0); }
void warpcReadColor(highp vec4 rgba) { warpcColor = rgba; }
`;

// A BatchedMesh draws its instances one by one, in an order that changes with the view.
const loadVertex = `
warpcPosition = transformed;
warpcNormal = warpcTangent = vec3(0.0);
warpcUv = uv;
warpcVertexID = gl_VertexID;
warpcInstanceID = gl_InstanceID;
#ifdef USE_INSTANCING
warpcModel *= instanceMatrix;
#endif
#ifdef USE_BATCHING
warpcModel *= batchingMatrix;
warpcInstanceID = int(getIndirectIndex(gl_DrawID));
#endif`;

// The chunks that skin the normal leave their matrices behind.
const skinnedMesh = `
highp mat4 warpcJoints[4] = mat4[4](boneMatX, boneMatY, boneMatZ, boneMatW);
for (int warpcAt = 0; warpcAt < 4; warpcAt++) {
warpcJoints[warpcAt] = bindMatrixInverse * warpcJoints[warpcAt] * bindMatrix;
}`;

/** @type {(program: Program, isNormalSkinned: boolean, first?: number) => string} */
const readMesh = (program, isNormalSkinned, first) => `
warpcNormal = objectNormal;
#if defined(USE_SKINNING) && ${Number(isNormalSkinned)}${skinnedMesh}
${meshStatements(program, 'gl_VertexID', 'skinMatrix', first)}
#else
${meshStatements(program, 'gl_VertexID', undefined, first)}
#endif`;

// The normal is not there yet in a shader that has no lighting.
const normalChunks = `
#include <beginnormal_vertex>
#include <morphnormal_vertex>
#include <skinnormal_vertex>`;

/** @type {(program: Program, first?: number) => string} */
function unlitStatements(program, first) {
  const normal = program.reads('normal') ? normalChunks + readMesh(program, true, first) : '';
  return normal + warpStatements(program, 'Point', undefined, first);
}

/**
 * three.js is done with the normal before the position exists, so its chunks run once more.
 * The first run stays for any hook that reads it, and the driver drops it otherwise.
 * @param {Program} program
 * @param {string} source
 */
function litStatements(program, source) {
  const inModel = `
#ifdef USE_TANGENT
warpcTangent = objectTangent;
#endif${readMesh(program, source.includes('<skinnormal_vertex>'))}
#ifdef USE_TANGENT${warpStatements(program, 'Frame')}
objectTangent = warpcTangent;
#else${warpStatements(program, 'Surface')}
#endif
objectNormal = warpcNormal;`;
  if (!source.includes('<defaultnormal_vertex>')) return inModel;
  return `${inModel}
{
#include <defaultnormal_vertex>
${source.includes('<normal_vertex>') ? '#include <normal_vertex>' : ''}
warpcNormal = transformedNormal;
}
transformedNormal = warpcNormal;`;
}

/** @type {(program: Program, source: string) => string} */
function mainStatements(program, source) {
  // An outline moves each vertex along its normal after the projection.
  const isOutline = /<beginnormal_vertex>[^]*<project_vertex>[^]*\bobjectNormal\b/.test(source);
  if (!source.includes('<defaultnormal_vertex>') && !isOutline) return unlitStatements(program);
  // MeshBasicMaterial has normals only under a condition.
  const condition = /(#if.*)\s*#include <beginnormal_vertex>/.exec(source)?.[1] ?? '#if 1';
  return `\n${condition}${litStatements(program, source)}\n#else${unlitStatements(program)}\n#endif`;
}

const mainStart = /^[ \t]*void\s+main\s*\(/m;
const colorChunk = '#include <color_fragment>';

/**
 * Adds the statements of the option `fragment`, and declares the varyings that they may read.
 * @type {(program: Program, source: string) => string}
 */
function patchFragment(program, source) {
  const blocks = program.layers.map(({ fragment }) => fragment && `\n{\n${fragment}\n}`).join('');
  if (!blocks) return source;
  if (!source.includes(colorChunk)) {
    throw program.error(`the option "fragment" needs a material whose shader has "${colorChunk}"`);
  }
  const declarations = program.layers.flatMap(({ warp }, index) =>
    warp.varyings
      .filter((varying) => !isOverwritten(program, index, varying))
      .map(({ flat, type, name, length }) => `${flat ? 'flat ' : ''}in highp ${type} ${name}${length ? `[${length}]` : ''};\n`),
  );
  return source.replace(colorChunk, () => colorChunk + blocks).replace(mainStart, (main) => declarations.join('') + main);
}

/**
 * A pass has no use for the warp's varyings, so there they give way to any names of its own.
 * @param {Program} program
 * @param {{vertexShader: string, fragmentShader: string}} shader
 * @param {boolean} isPass
 */
export function patchShader(program, shader, isPass) {
  const source = shader.vertexShader;
  /** @type {string[]} */
  const taken = (isPass && source.match(/\w+/g)) || [];
  const hasColor = program.reads('color');
  const definitions = warpDefinitions(program, ({ name }) => taken.includes(name), drawsMotion(shader));
  // three.js uploads the matrix for each draw of a shader that names it.
  const model = program.readsPlacement || program.pixel ? 'modelMatrix' : 'mat4(1.0)';
  const load = `\nwarpcModel = ${model};` + loadVertex + (hasColor ? '\nwarpcReadColor(color);' : '');
  const warping = `{${load}${mainStatements(program, source)}\ntransformed = warpcPosition;\n}\n`;
  const motion = () => `{${load}
warpcModel = modelMatrixPrev;${unlitStatements(program, program.layers.length)}
clipPositionPrevious = previousProjectionViewMatrix * modelMatrixPrev * vec4(warpcPosition, 1.0);
}
${warping}vec4 mvPosition = modelViewMatrix * vec4(transformed, 1.0);
clipPositionCurrent = currentProjectionViewMatrix * modelMatrix * vec4(transformed, 1.0);`;
  shader.vertexShader = source
    .replace(projection, () => warping + projection)
    .replace(motionBlock, motion)
    .replace(mainStart, (main) => skinSwitch + definitions + (hasColor ? colorDefinitions : '\n') + main);
  if (!isPass) shader.fragmentShader = patchFragment(program, shader.fragmentShader);
  // Of the passes, only those that draw normals need them.
  if (program.pixel && (!isPass || source.includes('<normal_vertex>'))) {
    shader.fragmentShader = program.pixel.patchFragment(program, shader.fragmentShader, source);
  }
}
