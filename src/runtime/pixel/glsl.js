// Pixel normals for the engines that take GLSL.
//
// The warps run at the very start of the fragment shader. Then locals hide the engine's own varyings
// for the normal and the tangent, so its maps, its back faces and other people's hooks work as ever.

import { pixelFragmentGlsl, pixelFragmentLayerGlsl, pixelVertexGlsl, pixelVertexLayerGlsl } from 'generated';
import { inLayer } from '../core/shader.js';
import { checkStack, leadOf, pixelVaryings } from './stack.js';

/** @import { Program } from '../core/stack.js' */

/** @type {(program: Program, index: number, code: string) => string} */
function layerText(program, index, code) {
  const leads = index === leadOf(program) ? '#define WARPC_LEADS\n' : '';
  return inLayer(leads + code.replace(/\/\/.*/g, ''), index);
}

/** @param {Program} program */
function vertexDefinitions(program) {
  const layers = program.layers.map(({ warp }, index) =>
    layerText(program, index, `${warp.pixel?.vertex ?? ''}\n${pixelVertexLayerGlsl}`),
  );
  return pixelVertexGlsl + layers.slice(leadOf(program)).join('');
}

/** @type {(program: Program, index: number, space: string) => string} */
function probe(program, index, space) {
  const { warp, isPlaced } = program.layers[index];
  if (index < leadOf(program)) return '';
  return `${inLayer('warpcProbe', index)}(mat3(${isPlaced || warp.space === 'world' ? space : '1.0'}));`;
}

/** @type {(program: Program, index: number) => string} */
function shadeLayer(program, index) {
  const { parameters } = program.layers[index].warp;
  const locals = pixelVaryings(program, index).map((varying) => {
    const { type, name, length } = varying;
    return `highp ${type} ${name}${length ? `[${length}]` : ''} = ${inLayer(`warpcOut${parameters.indexOf(varying)}`, index)};`;
  });
  return `${inLayer('warpcShade', index)}();${locals.join('')}\n`;
}

/**
 * @param {Program} program
 * @param {string} source A fragment shader.
 * @param {string} statements The engine's, for when the warps have run.
 */
export function shadePixels(program, source, statements) {
  let [definitions, calls] = [`\n${pixelFragmentGlsl}`, '\n'];
  program.layers.forEach(({ warp }, index) => {
    if (!warp.pixel) return;
    definitions += layerText(program, index, `${warp.pixel.fragment}\n${pixelFragmentLayerGlsl}`);
    calls += shadeLayer(program, index);
  });
  calls += `warpc0Transform(warpc0Last, warpc0LastHand);${statements}\n`;
  return source.replace(/void\s+main\s*\(\s*\w*\s*\)\s*{/, (main) => definitions + main + calls);
}

/**
 * @param {string} toLighting The matrix from the mesh's space to that in which the engine has normals.
 * @param {(program: Program, fragment: string, vertex: string) => string} patchFragment
 * @param {unknown} [preludes] For p5.js.
 */
export function glslPart(toLighting, patchFragment, preludes) {
  return { checkStack, vertexDefinitions, probe, finish: `warpc0Finish(${toLighting});`, patchFragment, preludes };
}
