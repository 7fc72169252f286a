// The warp "{{name}}" for Babylon.js, written by warpc.
//
//   import applyWarp from './this-file.js';
//   const warp = applyWarp(BABYLON, mesh);
//   warp.set('name', value);

import { babylonAttributes, babylonValues, checkGeometry, standIn } from './babylon-data.js';
import { uniformName, uploadedType, warpDefinitions } from './glsl.js';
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

/** Babylon.js folds the bones' matrix, here $1, into finalWorld. It goes into the vertex instead. */
const skinVertex = `
positionUpdated = ($1 * vec4(positionUpdated, 1.0)).xyz;
#ifdef NORMAL
normalUpdated = mat3($1) * normalUpdated;
#endif
#ifdef TANGENT
tangentUpdated.xyz = mat3($1) * tangentUpdated.xyz;
#endif`;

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
 */
function vertexCode() {
  const world = warpInterface.space === 'world' ? enterWorld : '';
  return {
    CUSTOM_VERTEX_DEFINITIONS: hideKeywords(warpDefinitions(babylonAttributes)),
    '!finalWorld\\s*=\\s*finalWorld\\s*\\*\\s*(\\w+);': skinVertex,
    '!vec4 worldPos\\s*=\\s*finalWorld': `{${loadVertex}${world}${warpAndStore}\n}\n$0`,
  };
}

/** @param {import('@babylonjs/core').Scene} scene */
function babylonInputs(scene) {
  // The scene's own matrices are the light's during a shadow pass, but the camera's are not.
  const camera = () => /** @type {import('@babylonjs/core').Camera} */ (scene.activeCamera);
  return sceneInputs({
    canvas: () => /** @type {HTMLCanvasElement} */ (scene.getEngine().getRenderingCanvas()),
    worldToClip: () => camera().getTransformationMatrix().asArray(),
    cameraPosition: () => camera().getWorldMatrix().getTranslation().asArray(),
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
 * @returns {Partial<Plugin>}
 */
function pluginMethods(material, read, inputs, active) {
  const code = vertexCode();
  const key = programKey();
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
    getSamplers: (names) => names.push(...samplers.map(uniformName)),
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
      if (active()) upload(subMesh.effect, read, inputs);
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
 * @returns {() => void} What takes the warp off again.
 */
function patchMaterial(babylon, material, read) {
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
    pluginMethods(material, read, babylonInputs(scene), () => active),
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
 * @returns {SceneWarp<Target>}
 */
export default function applyWarp(babylon, target, values = {}) {
  checkEngine(babylon, 'BABYLON', ['MaterialPluginBase', 'ShadowDepthWrapper']);
  const { controls, read } = createUniforms(babylonValues, values);
  /** @type {Map<Material, () => void>} */
  const patched = new Map();

  /** @param {Target} more */
  function add(more) {
    const materials = [...new Set(collectMaterials(more))];
    if (materials.length === 0) throw warpError('there is no material in what was given');
    const fresh = materials.filter((material) => !patched.has(material));
    fresh.forEach(checkMaterial);
    for (const material of fresh) patched.set(material, patchMaterial(babylon, material, read));
  }

  function remove() {
    patched.forEach((undo) => undo());
    patched.clear();
  }

  add(target);
  return { ...controls, add, remove };
}
