// Puts the warp in a Babylon.js material, as a plugin, and uploads its values.

import { checkGeometry, standIn, wrapTexture } from './babylon-data.js';
import { babylonSource } from './babylon-mesh.js';
import { vertexCode } from './babylon-shader.js';
import { uniformName, uploadedType } from './glsl.js';
import { meshSampler, meshTexture, needsMeshTexture } from './mesh-data.js';
import { watchNextProgram } from './names.js';
import { override } from './override.js';
import { programKey, sceneInputs } from './scene.js';
import { isSampler, warpAttributes, warpReads, warpUniforms } from './warp.js';

/** @import { CpuWarp } from './cpu.js' */
/** @import { BuiltInInputs } from './uniforms.js' */
/** @import { WarpVariable } from './warp.js' */

/** @typedef {import('@babylonjs/core').Material} Material */

/**
 * What one call of the module has put on the materials of one scene.
 * @typedef {object} AppliedWarp
 * @property {(uniform: WarpVariable, inputs: BuiltInInputs) => any} read
 * @property {BuiltInInputs} inputs
 * @property {boolean} weld
 * @property {CpuWarp} cpu
 */

/** @typedef {(subMesh: any) => AppliedWarp | undefined} WarpOfPart */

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

const samplers = warpUniforms.filter(({ type }) => isSampler(type));

/** @param {AppliedWarp} warp */
export function samplerNames({ weld }) {
  return [...samplers.map(uniformName), ...(needsMeshTexture(weld) ? [meshSampler.name] : [])];
}

/**
 * @param {AppliedWarp} warp
 * @param {any} effect
 * @param {import('@babylonjs/core').SubMesh} subMesh
 */
export function uploadWarp({ read, inputs, weld, cpu }, effect, subMesh) {
  cpu.noteDraw();
  const gl = effect.getEngine()._gl;
  for (const uniform of warpUniforms) {
    const value = read(uniform, inputs);
    const [name, setter] = [uniformName(uniform), setters[uploadedType(uniform)]];
    // Given no texture, setTexture leaves the sampler reading whichever one was bound last.
    if (value === null) effect._bindTexture(name, standIn(gl, uniform.type));
    else if (isSampler(uniform.type)) effect.setTexture(name, value);
    else effect[setter](name, typeof value === 'number' ? [value] : value);
  }
  if (!needsMeshTexture(weld)) return;
  const source = babylonSource(subMesh.getRenderingMesh(), subMesh.getMaterial()?.fillMode ?? 0);
  const texture = wrapTexture(meshTexture(gl, source, weld), meshSampler.type);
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
 * @param {AppliedWarp} warp
 * @param {() => boolean} active
 * @returns {Partial<import('@babylonjs/core').MaterialPluginBase>}
 */
function pluginMethods(material, warp, active) {
  const code = vertexCode(warp.weld);
  const key = programKey(warp.weld);
  const textures = () => samplers.map((each) => warp.read(each, warp.inputs)).filter(Boolean);
  const gl = /** @type {any} */ (material.getScene().getEngine())._gl;
  /** @type {Error | undefined} Babylon.js would catch it where it links, so it is thrown later. */
  let failure;
  return {
    getClassName: () => 'WarpPlugin',
    getCustomCode(stage) {
      if (stage !== 'vertex' || !active()) return null;
      watchNextProgram(gl, describeMaterial(material), (error) => (failure = error));
      return code;
    },
    getUniforms: () => ({ ubo: warpUniforms.map((uniform) => ({ name: uniformName(uniform) })) }),
    getSamplers: (names) => names.push(...samplerNames(warp)),
    getAttributes(names) {
      names.push(...warpAttributes.map(({ name }) => name).filter((name) => !names.includes(name)));
    },
    isReadyForSubMesh(_defines, _scene, _engine, subMesh) {
      if (!active()) return true;
      if (failure) throw failure;
      checkGeometry(subMesh.getRenderingMesh());
      return textures().every((texture) => texture.isReady());
    },
    prepareDefinesBeforeAttributes(defines) {
      defines.WARP = active() ? key : 0;
      defines._needNormals ||= warpReads('normal');
      defines._needUVs ||= warpReads('uv');
    },
    hardBindForSubMesh(_buffer, _scene, _engine, subMesh) {
      if (active()) uploadWarp(warp, subMesh.effect, subMesh);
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
    override(material, '_serializePlugins', (serialize, saved) => {
      serialize(saved);
      delete saved.plugins.WarpPlugin;
    });
  }
  plugin.doNotSerialize = true;
}

/**
 * @param {typeof import('@babylonjs/core').MaterialPluginBase} Base
 * @param {Material} material
 * @param {AppliedWarp} warp
 * @returns {() => void} What turns it off for good.
 */
export function addPlugin(Base, material, warp) {
  let active = true;
  // The base class calls the methods while it is constructed, so they go on the prototype.
  class WarpPlugin extends Base {
    registerForExtraEvents = true;
    enable() {
      this._enable(true);
    }
  }
  Object.assign(WarpPlugin.prototype, pluginMethods(material, warp, () => active));
  // Older versions refuse a plugin for a material that has been drawn, unless it starts afresh.
  if (material._uniformBufferLayoutBuilt) material.resetDrawCache();
  material._uniformBufferLayoutBuilt = false;
  const plugin = new WarpPlugin(material, `warp${material.getScene().getUniqueId()}`, 1000, { WARP: 0 });
  plugin.enable();
  keepFromFiles(material, plugin);
  return () => (active = false);
}
