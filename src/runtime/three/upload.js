// Gives WebGLRenderer the values of one draw. It uploads a material's uniforms only when the material
// or the program changes, so what differs between two meshes of one material is uploaded here.

import { previousMoment } from '../core/motion.js';
import { inLayer, uniformName } from '../core/shader.js';
import { isSampler } from '../core/types.js';
import { meshSampler, needsMeshTexture } from '../mesh/texture.js';
import { spaceOf } from './data.js';
import { threeSource } from './mesh.js';

/** @import { Moment } from '../core/motion.js' */
/** @import { Program, Stack } from '../core/stack.js' */

/** @typedef {{name: string, value: any}} Slot As three.js takes a uniform. */

/** @param {Program} program Each warp has a second layer, for a shader that draws motion vectors. */
function createUniforms({ layers, weld }) {
  /** @type {Record<string, Slot>} */
  const byName = {};
  /** @type {(name: string, value?: object) => Slot} */
  const slot = (name, value) => (byName[name] = { name, value });
  const byLayer = [...layers, ...layers].map(({ warp, isPlaced }, index) => ({
    warp,
    /** @type {unknown[]} */
    values: [],
    slots: warp.uniforms.map((uniform) => slot(uniformName(warp, uniform, index))),
    space: isPlaced && slot(inLayer('warpcSpace', index)),
    // As much of a texture as it takes to be bound.
    mesh: needsMeshTexture({ warp, weld }) && slot(inLayer(meshSampler.name, index), { version: 0 }),
  }));
  return { byName, byLayer };
}

/** @type {WeakMap<Program, ReturnType<typeof createUniforms>>} */
const programUniforms = new WeakMap();

/** @param {Program} program All its materials share them. */
export function uniformsOf(program) {
  let uniforms = programUniforms.get(program);
  if (!uniforms) programUniforms.set(program, (uniforms = createUniforms(program)));
  return uniforms;
}

/** @type {(renderer: any, material: object, slot: Slot, value: unknown) => void} */
function setNumbers(renderer, material, slot, value) {
  slot.value = value;
  const gl = renderer.getContext();
  const { currentProgram } = renderer.properties.get(material);
  if (!currentProgram || currentProgram.program !== gl.getParameter(gl.CURRENT_PROGRAM)) return;
  currentProgram.getUniforms().setValue(gl, slot.name, value);
}

/** @type {(renderer: any, holder: any, key: string, texture: unknown) => void} */
function setTexture(renderer, holder, key, texture) {
  // three.js binds a material's textures again only for a new program.
  if (holder[key] !== texture) renderer.state.useProgram(null);
  holder[key] = texture;
}

/**
 * @param {any} renderer
 * @param {object} material
 * @param {ReturnType<typeof createUniforms>['byLayer'][0]} layer
 * @param {Moment} moment
 * @param {WebGLTexture | false} texture That of the mesh.
 */
function uploadLayer(renderer, material, layer, { values, space }, texture) {
  const { warp, slots, mesh } = layer;
  for (let at = 0; (values !== layer.values || warp.parts.samplers) && at < values.length; at++) {
    const [{ type }, slot] = [warp.uniforms[at], slots[at]];
    if (isSampler(type)) setTexture(renderer, slot, 'value', values[at] ?? warp.parts.samplers?.standIn(renderer, type));
    else if (slot.value !== values[at]) setNumbers(renderer, material, slot, values[at]);
  }
  layer.values = values;
  if (layer.space) setNumbers(renderer, material, layer.space, space);
  if (mesh) setTexture(renderer, renderer.properties.get(mesh.value), '__webglTexture', texture);
}

/**
 * @param {{renderer: any, frame: number, pass: number}} view
 * @param {Stack} stack
 * @param {any} object
 * @param {any} geometry
 * @param {any} material The one that will draw it.
 */
export function uploadStack({ renderer, frame, pass }, { program, links }, object, geometry, material) {
  const { byLayer } = uniformsOf(program);
  const { fits, weld } = program;
  for (let index = 0; index < links.length; index++) {
    const link = links[index];
    const { warp, inputs, valuesOf } = link.applied;
    warp.parts.variables?.checkGeometry?.(warp, geometry, object);
    const values = valuesOf(object).current(inputs, pass);
    const isSettled = values === byLayer[index].values && !link.space && !byLayer[index].mesh;
    if (isSettled && !warp.parts.samplers && !material.drawsMotion) continue;
    const now = { values, space: spaceOf(link, object) };
    const source = byLayer[index].mesh && threeSource(warp, object, geometry);
    const texture = byLayer[index].mesh && fits.meshTexture({ warp, weld }, renderer.getContext(), source);
    uploadLayer(renderer, material, byLayer[index], now, texture);
    if (!material.drawsMotion) continue;
    const before = previousMoment(link, frame, { ...now, space: now.space?.slice() });
    uploadLayer(renderer, material, byLayer[links.length + index], before, texture);
  }
}
