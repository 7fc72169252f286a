// What an effect must be told of a stack of warps, and the values of one draw.

import { previousMoment } from '../core/motion.js';
import { inLayer, uniformName } from '../core/shader.js';
import { isOblongMatrix, isSampler, sizeOfType } from '../core/types.js';
import { meshSampler, meshTexture, needsMeshTexture } from '../mesh/texture.js';
import { shaderSpaceOf, standIn, wrapTexture } from './data.js';
import { babylonSource } from './mesh.js';

/** @import { Moment } from '../core/motion.js' */
/** @import { Program, Stack } from '../core/stack.js' */
/** @import { Warp } from '../core/warp.js' */

/** @param {string} type Gives the method of Effect that takes it as src/target/host.c declares it. */
function setterOf(type) {
  const { columns, rows } = sizeOfType(type);
  if (columns > 1 && !isOblongMatrix(type)) return rows === 4 ? 'setMatrices' : `setMatrix${rows}x${rows}`;
  const scalar = { i: 'Int', b: 'Int', u: 'UInt' }[type[0]] ?? '';
  return `set${scalar}Array${rows > 1 ? rows : ''}`;
}

/** @param {string} defines An effect's. */
export const hasMotion = (defines) => /#define (PREPASS_)?VELOCITY(_LINEAR)?\b/.test(defines);

/**
 * With motion vectors, every warp has a second layer for the frame before.
 * @type {(program: Program, withMotion: boolean) => {uniforms: string[], samplers: string[], attributes: string[]}}
 */
export function inputNames({ layers, weld }, withMotion) {
  const uniforms = ['warpcOrigin'];
  /** @type {string[]} */
  const samplers = [];
  (withMotion ? [...layers, ...layers] : layers).forEach(({ warp }, index) => {
    uniforms.push(inLayer('warpcSpace', index));
    for (const each of warp.uniforms) (isSampler(each.type) ? samplers : uniforms).push(uniformName(warp, each, index));
    if (needsMeshTexture({ warp, weld })) samplers.push(inLayer(meshSampler.name, index));
  });
  return { uniforms, samplers, attributes: layers.flatMap(({ warp }) => warp.attributes.map(({ name }) => name)) };
}

/** @type {WeakMap<object, {withMotion: boolean, values: unknown[][], hasOrigin?: boolean}>} What each of WebGL's programs holds. */
const uploaded = new WeakMap();

/** @type {(effect: any, warp: Warp, index: number, moment: Moment, held: unknown[][]) => void} */
function uploadLayer(effect, warp, index, { values, space }, held) {
  if (space) effect.setMatrices(`warpc${index || ''}Space`, space);
  if (held[index] === values && !warp.parts.samplers) return;
  held[index] = values;
  warp.uniforms.forEach((uniform, at) => {
    const [name, value] = [uniformName(warp, uniform, index), values[at]];
    // Given no texture, setTexture leaves the sampler reading whichever one was bound last.
    if (value === null) effect._bindTexture(name, standIn(effect.getEngine()._gl, uniform.type));
    else if (isSampler(uniform.type)) effect.setTexture(name, value);
    else effect[setterOf(uniform.type)](name, typeof value === 'number' ? [value] : value);
  });
}

const latest = { scene: undefined, renderId: 0, pass: 0 };

/** @param {any} scene Gives a number that differs for each scene, camera and render target. */
function passOf(scene) {
  const renderId = scene.getRenderId();
  if (scene !== latest.scene || renderId !== latest.renderId) Object.assign(latest, { scene, renderId, pass: latest.pass + 1 });
  return latest.pass;
}

/**
 * @param {Stack} stack
 * @param {any} effect
 * @param {import('@babylonjs/core').SubMesh} subMesh
 */
export function uploadStack({ links, program }, effect, subMesh) {
  const mesh = subMesh.getRenderingMesh();
  const scene = mesh.getScene();
  const pass = passOf(scene);
  let held = uploaded.get(effect.getPipelineContext());
  if (!held) uploaded.set(effect.getPipelineContext(), (held = { withMotion: hasMotion(effect.defines), values: [] }));
  if (scene.floatingOriginMode || held.hasOrigin) effect.setVector3('warpcOrigin', scene.floatingOriginOffset);
  held.hasOrigin = scene.floatingOriginMode;
  for (let index = 0; index < links.length; index++) {
    const link = links[index];
    const { applied } = link;
    const { warp, inputs } = applied;
    if (applied.drawnPass !== pass) [applied.drawnMillis] = inputs.millis();
    applied.drawnPass = pass;
    applied.view.scene = scene;
    const now = { values: applied.valuesOf(mesh).current(inputs, pass), space: shaderSpaceOf(link, mesh) };
    uploadLayer(effect, warp, index, now, held.values);
    if (held.withMotion) {
      const before = previousMoment(link, scene.getFrameId(), { ...now, space: now.space?.slice() });
      uploadLayer(effect, warp, links.length + index, before, held.values);
    }
    const needs = { warp, weld: program.weld };
    if (!needsMeshTexture(needs)) continue;
    const source = babylonSource(warp, mesh, subMesh.getMaterial()?.fillMode ?? 0);
    const texture = wrapTexture(meshTexture(needs, effect.getEngine()._gl, source), meshSampler.type);
    for (const at of held.withMotion ? [index, links.length + index] : [index]) {
      effect._bindTexture(inLayer(meshSampler.name, at), texture);
    }
  }
}
