// The warp "{{name}}" for Babylon.js, written by warpc.
//
//   import applyWarp from './this-file.js';
//   const warp = applyWarp(BABYLON, mesh);
//   warp.set('name', value);

import { babylonValues, checkGeometry, standIn, wrapTexture } from './babylon-data.js';
import { babylonSource } from './babylon-mesh.js';
import { vertexCode } from './babylon-shader.js';
import { uniformName, uploadedType } from './glsl.js';
import {
  freeMeshTextures,
  meshSampler,
  meshTexture,
  needsMeshTexture,
  readOptions,
} from './mesh-data.js';
import { watchNextProgram } from './names.js';
import { checkEngine, checkUnwarped, programKey, sceneInputs, warpMark } from './scene.js';
import { createUniforms } from './uniforms.js';
import {
  isSampler,
  warpAttributes,
  warpError,
  warpInterface,
  warpReads,
  warpUniforms,
} from './warp.js';

/** @import { WarpOptions } from './mesh-data.js' */
/** @import { SceneWarp } from './scene.js' */
/** @import { BuiltInInputs, WarpValues } from './uniforms.js' */

/** @typedef {import('@babylonjs/core').Material} Material */
/** @typedef {import('@babylonjs/core').MaterialPluginBase} Plugin */
/** @typedef {import('@babylonjs/core').Node | Material} Warpable */
/** @typedef {Warpable | Warpable[]} Target */
/**
 * @typedef {Pick<typeof import('@babylonjs/core'), 'MaterialPluginBase' | 'ShadowDepthWrapper'>}
 *   Babylon
 */
/** @typedef {ReturnType<typeof createUniforms>['read']} ReadUniform */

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

/** @param {import('@babylonjs/core').Scene} scene */
function babylonInputs(scene) {
  // The scene's own matrices are the light's during a shadow pass, but the camera's are not.
  const camera = () => /** @type {import('@babylonjs/core').Camera} */ (scene.activeCamera);
  return sceneInputs({
    canvas: () => /** @type {HTMLCanvasElement} */ (scene.getEngine().getRenderingCanvas()),
    worldToClip: () => camera().getTransformationMatrix().asArray(),
    cameraPosition: () => camera().getWorldMatrix().getTranslation().asArray(),
    viewMatrix() {
      const view = Array.from(camera().getViewMatrix().asArray());
      // A floating origin has already taken the camera's place out of the model matrix.
      return scene.floatingOriginMode ? view.fill(0, 12, 15) : view;
    },
    projectionMatrix: () => Array.from(camera().getProjectionMatrix().asArray()),
  });
}

const samplers = warpUniforms.filter(({ type }) => isSampler(type));

/**
 * The methods of a plugin. One cannot be taken off its material, so once `active()` is false they
 * add nothing to the shader.
 * @param {Material} material
 * @param {ReadUniform} read
 * @param {BuiltInInputs} inputs
 * @param {() => boolean} active
 * @param {boolean} weld
 * @returns {Partial<Plugin>}
 */
function pluginMethods(material, read, inputs, active, weld) {
  const code = vertexCode(weld);
  const key = programKey(weld);
  const meshSamplers = needsMeshTexture(weld) ? [meshSampler.name] : [];
  const textures = () => samplers.map((sampler) => read(sampler, inputs)).filter(Boolean);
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
    getSamplers: (names) => names.push(...samplers.map(uniformName), ...meshSamplers),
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
      if (!active()) return;
      upload(subMesh.effect, read, inputs);
      for (const name of meshSamplers) {
        const source = babylonSource(subMesh.getRenderingMesh(), material.fillMode);
        const texture = wrapTexture(meshTexture(gl, source, weld), meshSampler.type);
        /** @type {any} */ (subMesh.effect)._bindTexture(name, texture);
      }
    },
  };
}

/**
 * @param {any} effect
 * @param {ReadUniform} read
 * @param {BuiltInInputs} inputs
 */
function upload(effect, read, inputs) {
  for (const uniform of warpUniforms) {
    const value = read(uniform, inputs);
    const [name, setter] = [uniformName(uniform), setters[uploadedType(uniform)]];
    // Given no texture, setTexture leaves the sampler reading whichever one was bound last.
    if (value === null) effect._bindTexture(name, standIn(effect.getEngine()._gl, uniform.type));
    else if (isSampler(uniform.type)) effect.setTexture(name, value);
    else effect[setter](name, typeof value === 'number' ? [value] : value);
  }
}

/**
 * Starts to compile the shader with which the camera would draw a part of a mesh.
 * @param {Material} material
 * @param {import('@babylonjs/core').SubMesh} subMesh
 * @param {boolean} instanced
 */
function compileForCamera(material, subMesh, instanced) {
  const scene = material.getScene();
  const engine = scene.getEngine();
  const [pass, colorWrite] = [engine.currentRenderPassId, engine.getColorWrite()];
  engine.currentRenderPassId = scene.activeCamera?.renderPassId ?? pass;
  engine.setColorWrite(true);
  material.isReadyForSubMesh(subMesh.getRenderingMesh(), subMesh, instanced);
  engine.setColorWrite(colorWrite);
  engine.currentRenderPassId = pass;
}

/**
 * A wrapper makes its shader from the camera's, so a mesh that is never in view would cast nothing.
 * Its `standalone` option mends that, but breaks cascaded shadows.
 * @param {Babylon} babylon
 * @param {Material} material
 */
function createShadowWrapper(babylon, material) {
  const wrapper = new babylon.ShadowDepthWrapper(material, material.getScene());
  const isReady = wrapper.isReadyForSubMesh.bind(wrapper);
  wrapper.isReadyForSubMesh = (subMesh, defines, generator, instanced, pass) => {
    if (isReady(subMesh, defines, generator, instanced, pass)) return true;
    compileForCamera(material, subMesh, instanced);
    return isReady(subMesh, defines, generator, instanced, pass);
  };
  return wrapper;
}

/**
 * @param {Babylon} babylon
 * @param {Material & {[warpMark]?: string}} material
 * @param {ReadUniform} read
 * @param {boolean} weld
 * @returns {() => void} What takes the warp off again.
 */
function patchMaterial(babylon, material, read, weld) {
  const scene = material.getScene();
  let active = true;
  // The base class calls the methods while it is constructed, so they go on the prototype.
  class WarpPlugin extends babylon.MaterialPluginBase {
    registerForExtraEvents = true;
    doNotSerialize = true;
    enable() {
      this._enable(true);
    }
  }
  Object.assign(
    WarpPlugin.prototype,
    pluginMethods(material, read, babylonInputs(scene), () => active, weld),
  );
  new WarpPlugin(material, `warp${scene.getUniqueId()}`, 1000, { WARP: 0 }).enable();
  material[warpMark] = warpInterface.name;

  const ownWrapper = material.shadowDepthWrapper;
  material.shadowDepthWrapper ??= createShadowWrapper(babylon, material);
  return () => {
    active = false;
    delete material[warpMark];
    if (!ownWrapper) material.shadowDepthWrapper?.dispose();
    material.shadowDepthWrapper = ownWrapper;
    material.resetDrawCache();
    for (const mesh of scene.meshes) {
      if (!mesh.subMeshes?.some((part) => part.getMaterial() === material)) continue;
      [mesh, /** @type {any} */ (mesh).geometry].forEach(freeMeshTextures);
    }
  };
}

/**
 * Whether a material, or a class that it extends, has a shader with the parts that the warp needs.
 * @param {any} material
 * @returns {boolean}
 */
function takesPlugins(material) {
  if (!material?.getClassName) return false;
  const known = ['StandardMaterial', 'PBRBaseMaterial', 'OpenPBRMaterial'];
  return known.includes(material.getClassName()) || takesPlugins(Object.getPrototypeOf(material));
}

/** @param {Material} material */
function describeMaterial(material) {
  return `the ${material.getClassName()} "${material.name}"`;
}

/** @param {Material} material */
function checkMaterial(material) {
  const label = describeMaterial(material);
  checkUnwarped(material, label);
  if (!takesPlugins(material)) {
    throw warpError(
      `${label} cannot be warped: only standard and PBR materials can. ` +
        'For a shader of your own, use warpc -t function',
    );
  }
  const engine = /** @type {import('@babylonjs/core').Engine} */ (material.getScene().getEngine());
  if (engine.webGLVersion !== 2) throw warpError(`${label} cannot be warped: that needs WebGL 2`);
}

/**
 * @param {any} target
 * @returns {Material[]}
 */
function collectMaterials(target) {
  if (Array.isArray(target)) return target.flatMap(collectMaterials);
  if (target?.subMaterials) return target.subMaterials.filter(Boolean);
  if (target?.needAlphaBlending) return [target];
  if (!target?.getChildMeshes) throw warpError('expected a Node, a Material or an array of those');
  const meshes = [target, ...target.getChildMeshes()].filter(
    (node) => node.getTotalVertices?.() > 0,
  );
  return meshes.flatMap((node) => {
    const mesh = node.sourceMesh ?? node;
    // Warping the scene's default material would warp every mesh that has none.
    mesh.material ??= mesh.getScene().defaultMaterial.clone(mesh.name);
    return collectMaterials(mesh.material);
  });
}

/**
 * Warps every material of a target, and the shadows that they cast.
 * @param {Babylon} babylon The BABYLON namespace, or just these two classes.
 * @param {Target} target A node with all its descendants, a material, or an array of those.
 * @param {WarpValues} [values] Uniforms to start at other than their defaults.
 * @param {WarpOptions} [options]
 * @returns {SceneWarp<Target>}
 */
export default function applyWarp(babylon, target, values = {}, options = {}) {
  checkEngine(babylon, 'BABYLON', ['MaterialPluginBase', 'ShadowDepthWrapper']);
  const { controls, read } = createUniforms(babylonValues, values);
  const { weld } = readOptions(options);
  /** @type {Map<Material, () => void>} */
  const patched = new Map();

  /** @param {Target} more */
  function add(more) {
    const materials = [...new Set(collectMaterials(more))];
    if (materials.length === 0) throw warpError('there is no material in what was given');
    const fresh = materials.filter((material) => !patched.has(material));
    fresh.forEach(checkMaterial);
    for (const material of fresh) {
      patched.set(material, patchMaterial(babylon, material, read, weld));
    }
  }

  function remove() {
    patched.forEach((undo) => undo());
    patched.clear();
  }

  add(target);
  return { ...controls, add, remove };
}
