// The warp "{{name}}" for three.js, written by warpc.
//
//   import applyWarp from './this-file.js';
//   const warp = applyWarp(THREE, mesh);
//   warp.set('name', value);

import { warnOnce } from './cpu-textures.js';
import { uniformName } from './glsl.js';
import {
  fitMesh,
  freeMeshTextures,
  meshSampler,
  meshTexture,
  needsMeshTexture,
  readOptions,
} from './mesh-data.js';
import { watchNextProgram } from './names.js';
import { overrideProperties, Patches } from './patches.js';
import { checkEngine, programKey } from './scene.js';
import { checkGeometry, checkRevision, standIn, threeInputs, threeValues } from './three-data.js';
import { threeSource } from './three-mesh.js';
import {
  deriveMaterial,
  drawMark,
  followMaterial,
  hookMesh,
  hookRenderer,
} from './three-passes.js';
import { collectTarget, describeMaterial, ThreeScene } from './three-scene.js';
import { mainStatements, threeDefinitions, yieldVaryings } from './three-shader.js';
import { createUniforms } from './uniforms.js';
import { warpError, warpUniforms } from './warp.js';

/** @import { WarpOptions } from './mesh-data.js' */
/** @import { DrawHooks } from './three-passes.js' */
/** @import { Material, Mesh, Target } from './three-scene.js' */
/** @import { WarpControls, WarpValues } from './uniforms.js' */
/** @import { WarpVariable } from './warp.js' */

/** @typedef {Pick<typeof import('three'), 'MeshDepthMaterial' | 'MeshDistanceMaterial'>} Three */

const projection = '#include <project_vertex>';

/**
 * @param {Material} material
 * @param {string} source
 */
function checkShader(material, source) {
  if (source.includes(projection)) return;
  throw warpError(
    `${describeMaterial(material)} cannot be warped: its vertex shader has no "${projection}". ` +
      'For a shader of your own, use warpc -t function',
  );
}

/**
 * @param {Material} material
 * @param {string} source
 * @param {string} definitions
 */
function patchShader(material, source, definitions) {
  checkShader(material, source);
  return source
    .replace(projection, () => `{\n${mainStatements(source)}\n}\n${projection}`)
    .replace(/^[ \t]*void\s+main\s*\(/m, (main) => definitions + main);
}

/** @returns {never} */
function refuseNodes() {
  throw warpError('node materials and WebGPURenderer cannot be patched by this module: use warpc -t tsl');
}

/** @param {any} material */
function checkMaterial(material) {
  if (material.isNodeMaterial) refuseNodes();
  if (material.isSpriteMaterial || material.isRawShaderMaterial) checkShader(material, '');
  if (material.isShaderMaterial) checkShader(material, material.vertexShader);
}

/** @param {any} material */
function canFollowWarp({ isNodeMaterial, isRawShaderMaterial, vertexShader = projection }) {
  return !isNodeMaterial && !isRawShaderMaterial && vertexShader.includes(projection);
}

/**
 * Drops the programs kept for a material, which hold the uniforms of the warp that it had.
 * @param {Material} material
 */
function recompile(material) {
  material.dispose();
  material.needsUpdate = true;
}

/** Adds one set of values to the shaders of WebGLRenderer. */
class Patcher {
  /** The renderers, and the materials of their passes. */
  #patches = new Patches();
  /** @type {WeakMap<Material, Material>} The warped twin of each material of a pass. */
  #twins = new WeakMap();
  /** @type {any} The renderer and the viewer's camera of the draw in progress. */
  #view = {};
  /** What three.js takes for the texture of the geometry in progress. */
  #meshTexture = { version: 0 };
  /** @type {DrawHooks} */
  #hooks = { view: this.#takeView.bind(this), draw: this.#prepareDraw.bind(this) };
  #key;
  #three;
  #weld;
  #uniforms;

  /**
   * @param {Three} three
   * @param {ReturnType<typeof createUniforms>['read']} read
   * @param {boolean} weld
   */
  constructor(three, read, weld) {
    const view = this.#view;
    const inputs = threeInputs(view);
    const live = (/** @type {WarpVariable} */ uniform) => ({
      get value() {
        return read(uniform, inputs) ?? standIn(view.renderer, uniform.type);
      },
    });
    const patchMaterial = this.#patchMaterial.bind(this);
    const patchMesh = this.#patchMesh.bind(this);
    this.scene = new ThreeScene({ read, inputs, weld }, { checkMaterial, patchMaterial, patchMesh });
    this.#key = programKey(weld);
    this.#three = three;
    this.#weld = weld;
    this.#uniforms = Object.fromEntries(
      warpUniforms.map((each) => [uniformName(each), live(each)]),
    );
    if (needsMeshTexture(weld)) this.#uniforms[meshSampler.name] = { value: this.#meshTexture };
  }

  /** @param {Target} target */
  add(target) {
    for (const mesh of collectTarget(target).meshes) {
      for (const shadow of [mesh.customDepthMaterial, mesh.customDistanceMaterial]) {
        if (shadow) checkMaterial(shadow);
      }
    }
    this.scene.add(target);
  }

  remove() {
    this.scene.remove();
    this.#patches.removeAll();
  }

  /** @type {DrawHooks['view']} */
  #takeView(renderer, camera) {
    if ('isWebGPURenderer' in renderer) refuseNodes();
    if (!this.#patches.has(renderer)) this.#patches.add(renderer, hookRenderer(renderer));
    this.#view.renderer = renderer;
    this.#view.camera = camera ?? this.#view.camera;
  }

  /** @type {DrawHooks['draw']} */
  #prepareDraw(object, geometry, material) {
    const { renderer, camera } = this.#view;
    this.scene.addMesh(object);
    // Only a mesh that has been met before tells a shadow pass where the viewer is.
    if (!camera) return material;
    this.scene.cpu.noteDraw();
    checkGeometry(geometry, object);
    if (needsMeshTexture(this.#weld)) this.#bindMesh(object, geometry);
    if (drawMark in material) return material;
    if (!canFollowWarp(material)) {
      warnOnce(`${describeMaterial(material)} has no "${projection}", so it draws the unwarped mesh`);
      return material;
    }
    const twin = this.#twins.get(material) ?? this.#addTwin(material);
    followMaterial(renderer, material, twin);
    return twin;
  }

  /**
   * @param {object} object
   * @param {import('three').BufferGeometry} geometry
   */
  #bindMesh(object, geometry) {
    const { renderer } = this.#view;
    const texture = meshTexture(renderer.getContext(), threeSource(object, geometry), this.#weld);
    const properties = renderer.properties.get(this.#meshTexture);
    // Between draws with one material, three.js binds its textures again only for a new program.
    if (properties.__webglTexture !== texture) renderer.state.useProgram(null);
    properties.__webglTexture = texture;
  }

  /** @param {Material} material That of a pass. */
  #addTwin(material) {
    const twin = deriveMaterial(material, new this.#three.MeshDepthMaterial());
    const drop = () => this.#patches.remove(material);
    this.#twins.set(material, Object.assign(twin, this.#shaderChanges(material, true)));
    material.addEventListener('dispose', drop);
    this.#patches.add(material, () => {
      material.removeEventListener('dispose', drop);
      this.#twins.delete(material);
      twin.dispose();
    });
    return twin;
  }

  /**
   * @param {Material & {defaultAttributeValues?: object}} material
   * @param {boolean} isPass
   * @returns {Partial<Material> & Record<string, unknown>}
   */
  #shaderChanges(material, isPass) {
    const { onBeforeCompile, customProgramCacheKey } = material;
    return {
      defaultAttributeValues: { color: [1, 1, 1, 1], ...material.defaultAttributeValues },
      customProgramCacheKey: () =>
        [customProgramCacheKey.call(material), onBeforeCompile, this.#key, isPass].join(),
      onBeforeCompile: (shader, renderer) => {
        onBeforeCompile.call(material, shader, renderer);
        let definitions = threeDefinitions(this.#weld);
        if (isPass) definitions = yieldVaryings(definitions, shader.vertexShader);
        shader.vertexShader = patchShader(material, shader.vertexShader, definitions);
        // A ShaderMaterial's are the user's own object, which other warps may share.
        if ('isShaderMaterial' in material) shader.uniforms = Object.create(shader.uniforms);
        Object.assign(shader.uniforms, this.#uniforms);
        const gl = /** @type {WebGL2RenderingContext} */ (renderer.getContext());
        watchNextProgram(gl, describeMaterial(material), (error) => {
          throw error;
        });
      },
    };
  }

  /** @param {Material} material */
  #patchMaterial(material) {
    const { onBeforeRender } = material;
    const restore = overrideProperties(material, {
      ...this.#shaderChanges(material, false),
      [drawMark]: this.#hooks,
      onBeforeRender: (renderer, scene, camera, ...rest) => {
        this.#takeView(renderer, camera);
        onBeforeRender.call(material, renderer, scene, camera, ...rest);
      },
      // WebGPURenderer copies a material's properties to a node material, and calls this.
      build: refuseNodes,
    });
    recompile(material);
    return () => {
      restore();
      recompile(material);
    };
  }

  /** @param {Mesh} mesh */
  #patchMesh(mesh) {
    const unhook = hookMesh(mesh);
    // A geometry may give up its arrays when it is first drawn.
    const source = needsMeshTexture(this.#weld) && threeSource(mesh, mesh.geometry);
    if (source) fitMesh(source, this.#weld);
    return () => {
      unhook();
      [mesh, mesh.geometry].forEach(freeMeshTextures);
    };
  }
}

/**
 * Warps every material of a target, and its meshes in every pass and for every ray.
 * @param {Three} three The THREE namespace, or just these two classes.
 * @param {Target} target An object with all its descendants, a material, or an array of those.
 * @param {WarpValues} [values] Uniforms to start at other than their defaults.
 * @param {WarpOptions} [options]
 * @returns {WarpControls & ThreeScene['calls']}
 */
export default function applyWarp(three, target, values = {}, options = {}) {
  checkEngine(three, 'THREE', ['MeshDepthMaterial', 'MeshDistanceMaterial']);
  checkRevision(three);
  const { controls, read } = createUniforms(threeValues, values);
  const patcher = new Patcher(three, read, readOptions(options).weld);
  patcher.add(target);
  const add = (/** @type {Target} */ more) => patcher.add(more);
  return { ...controls, ...patcher.scene.calls, add, remove: () => patcher.remove() };
}
