// Puts the warp in a Babylon.js material, as a plugin, and uploads its values.

import { wrapMethod } from '../core/patches.js';
import { sceneInputs } from '../core/scene.js';
import { programKey, uniformName } from '../core/shader.js';
import { isOblongMatrix, isSampler, sizeOfType } from '../core/types.js';
import { meshSampler, meshTexture, needsMeshTexture } from '../mesh/texture.js';
import { checkGeometry, standIn, wrapTexture } from './data.js';
import { babylonSource } from './mesh.js';
import { vertexCode } from './shader.js';

/** @import { AppliedWarp, BuiltInInputs } from '../core/uniforms.js' */
/** @import { Warp } from '../core/warp.js' */
/** @import { CpuWarp } from '../cpu/state.js' */

/** @typedef {import('@babylonjs/core').Material} Material */

/**
 * What one call of the module has put on the materials of one scene.
 * @typedef {AppliedWarp & {inputs: BuiltInInputs, cpu: CpuWarp}} SceneWarp
 */

/** @typedef {(subMesh: any) => SceneWarp | undefined} WarpOfPart */

/** @type {Record<string, string>} The method of Effect that uploads each type. */
const setters = {
  float: 'setArray',
  vec2: 'setArray2',
  vec3: 'setArray3',
  vec4: 'setArray4',
  int: 'setIntArray',
  ivec2: 'setIntArray2',
  ivec3: 'setIntArray3',
  ivec4: 'setIntArray4',
  uint: 'setUIntArray',
  uvec2: 'setUIntArray2',
  uvec3: 'setUIntArray3',
  uvec4: 'setUIntArray4',
  mat2: 'setMatrix2x2',
  mat3: 'setMatrix3x3',
  mat4: 'setMatrices',
};

/**
 * A floating origin is taken out of every model matrix, so world space is centred on it.
 * @param {any} scene
 * @param {ArrayLike<number>} point
 */
export function fromOrigin(scene, point) {
  const origin = (scene.floatingOriginMode && scene.activeCamera?.getWorldMatrix().m) || [];
  return Array.from(point, (part, axis) => part - (origin[12 + axis] ?? 0));
}

/** @param {import('@babylonjs/core').Scene} scene */
export function babylonInputs(scene) {
  // The scene's own matrices are the light's during a shadow pass, but the camera's are not.
  const camera = () => /** @type {import('@babylonjs/core').Camera} */ (scene.activeCamera);
  const inputs = sceneInputs({
    canvas: () => /** @type {HTMLCanvasElement} */ (scene.getEngine().getRenderingCanvas()),
    worldToClip: () => camera().getTransformationMatrix().asArray(),
    cameraPosition: () => fromOrigin(scene, camera().getWorldMatrix().getTranslation().asArray()),
    viewMatrix() {
      const view = Array.from(camera().getViewMatrix().asArray());
      return scene.floatingOriginMode ? view.fill(0, 12, 15) : view;
    },
    projectionMatrix: () => Array.from(camera().getProjectionMatrix().asArray()),
  });
  return { ...inputs, mouse: () => fromOrigin(scene, inputs.mouse()) };
}

/** @param {Warp} warp */
const samplersOf = (warp) => warp.uniforms.filter(({ type }) => isSampler(type));

/** @param {Warp} warp */
export const uniformNames = (warp) => warp.uniforms.map((uniform) => uniformName(warp, uniform));

/** @param {AppliedWarp} applied */
export function samplerNames(applied) {
  const names = samplersOf(applied.warp).map((sampler) => uniformName(applied.warp, sampler));
  return needsMeshTexture(applied) ? [...names, meshSampler.name] : names;
}

/** @param {string} type Gives that in which src/target/host.c has it uploaded. */
function uploadedType(type) {
  if (isOblongMatrix(type)) return `vec${sizeOfType(type).rows}`;
  return type.replace('bool', 'int').replace('bvec', 'ivec');
}

/**
 * @param {SceneWarp} applied
 * @param {any} effect
 * @param {import('@babylonjs/core').SubMesh} subMesh
 */
export function uploadWarp(applied, effect, subMesh) {
  const { warp, read, inputs, cpu } = applied;
  cpu.noteDraw();
  const gl = effect.getEngine()._gl;
  for (const uniform of warp.uniforms) {
    const value = read(uniform, inputs);
    const [name, setter] = [uniformName(warp, uniform), setters[uploadedType(uniform.type)]];
    // Given no texture, setTexture leaves the sampler reading whichever one was bound last.
    if (value === null) effect._bindTexture(name, standIn(gl, uniform.type));
    else if (isSampler(uniform.type)) effect.setTexture(name, value);
    else effect[setter](name, typeof value === 'number' ? [value] : value);
  }
  if (!needsMeshTexture(applied)) return;
  const source = babylonSource(warp, subMesh.getRenderingMesh(), subMesh.getMaterial()?.fillMode ?? 0);
  const texture = wrapTexture(meshTexture(applied, gl, source), meshSampler.type);
  effect._bindTexture(meshSampler.name, texture);
}

/** @param {Material} material */
export function describeMaterial(material) {
  return `the ${material.getClassName()} "${material.name}"`;
}

/**
 * The methods of a plugin. One cannot be taken off its material, so once `active()` is false they
 * add nothing to the shader.
 * @param {Material} material
 * @param {SceneWarp} applied
 * @param {() => boolean} active
 * @returns {Partial<import('@babylonjs/core').MaterialPluginBase>}
 */
function pluginMethods(material, applied, active) {
  const { warp, read, inputs } = applied;
  const code = vertexCode(applied);
  const key = programKey(applied);
  const textures = () => samplersOf(warp).map((each) => read(each, inputs)).filter(Boolean);
  const gl = /** @type {any} */ (material.getScene().getEngine())._gl;
  /** @type {Error | undefined} Babylon.js would catch it where it links, so it is thrown later. */
  let failure;
  return {
    getClassName: () => 'WarpPlugin',
    getCustomCode(stage) {
      if (stage !== 'vertex' || !active()) return null;
      const label = describeMaterial(material);
      warp.parts.variables?.watchNextProgram(warp, gl, label, (error) => (failure = error));
      return code;
    },
    getUniforms: () => ({ ubo: uniformNames(warp).map((name) => ({ name })) }),
    getSamplers: (names) => names.push(...samplerNames(applied)),
    getAttributes(names) {
      names.push(...warp.attributes.map(({ name }) => name).filter((name) => !names.includes(name)));
    },
    isReadyForSubMesh(_defines, _scene, _engine, subMesh) {
      if (!active()) return true;
      if (failure) throw failure;
      checkGeometry(warp, subMesh.getRenderingMesh());
      return textures().every((texture) => texture.isReady());
    },
    prepareDefinesBeforeAttributes(defines) {
      defines.WARP = active() ? key : 0;
      defines._needNormals ||= warp.reads('normal');
      defines._needUVs ||= warp.reads('uv');
    },
    hardBindForSubMesh(_buffer, _scene, _engine, subMesh) {
      if (active()) uploadWarp(applied, subMesh.effect, subMesh);
    },
  };
}

/**
 * Neither a saved scene nor a clone could make the plugin from its name.
 * @param {Material} material
 * @param {{doNotSerialize?: boolean}} plugin Older versions have no such flag.
 */
function keepFromFiles(material, plugin) {
  if (plugin.doNotSerialize === undefined) {
    wrapMethod(material, '_serializePlugins', (serialize, saved) => {
      serialize(saved);
      delete saved.plugins.WarpPlugin;
    });
  }
  plugin.doNotSerialize = true;
}

/**
 * @param {typeof import('@babylonjs/core').MaterialPluginBase} Base
 * @param {Material} material
 * @param {SceneWarp} applied
 * @returns {() => void} What turns it off for good.
 */
export function addPlugin(Base, material, applied) {
  let active = true;
  // The base class calls the methods while it is constructed, so they go on the prototype.
  class WarpPlugin extends Base {
    registerForExtraEvents = true;
    enable() {
      this._enable(true);
    }
  }
  Object.assign(WarpPlugin.prototype, pluginMethods(material, applied, () => active));
  // Older versions refuse a plugin for a material that has been drawn, unless it starts afresh.
  if (material._uniformBufferLayoutBuilt) material.resetDrawCache();
  material._uniformBufferLayoutBuilt = false;
  const plugin = new WarpPlugin(material, `warp${material.getScene().getUniqueId()}`, 1000, { WARP: 0 });
  plugin.enable();
  keepFromFiles(material, plugin);
  return () => (active = false);
}
