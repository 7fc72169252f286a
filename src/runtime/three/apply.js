// Puts a warp on the materials of three.js's WebGLRenderer.

import { Patches, setProperties, undoAll, wrapMethod } from '../core/patches.js';
import { checkEngine, watchPointer } from '../core/scene.js';
import { programKey, uniformName } from '../core/shader.js';
import { applyValues } from '../core/uniforms.js';
import { createWarp } from '../core/warp.js';
import { fitMesh, freeMeshTextures, meshSampler, meshTexture, needsMeshTexture } from '../mesh/texture.js';
import { checkGeometry, checkRevision, standIn, threeInputs, threeValues } from './data.js';
import { threeSource } from './mesh.js';
import { deriveMaterial, drawMark, followMaterial, hookMesh, hookRenderer } from './passes.js';
import { collectTarget, describeMaterial, ThreeScene } from './scene.js';
import { patchShader, projection } from './shader.js';

/** @import { AppliedWarp, WarpControls, WarpOptions, WarpValues } from '../core/uniforms.js' */
/** @import { Definition, Warp, WarpVariable } from '../core/warp.js' */
/** @import { DrawHooks } from './passes.js' */
/** @import { Material, Mesh, Target } from './scene.js' */

/** @typedef {Pick<typeof import('three'), 'MeshDepthMaterial' | 'MeshDistanceMaterial'>} Three */

const OLDEST_REVISION = 170;

/** @type {(warp: Warp, material: Material, source: string) => void} */
function checkShader(warp, material, source) {
  if (source.includes(projection)) return;
  throw warp.error(
    `${describeMaterial(material)} cannot be warped: its vertex shader has no "${projection}". ` +
      'For a shader of your own, use warpc -t function',
  );
}

/** @type {(warp: Warp) => never} */
function refuseNodes(warp) {
  throw warp.error('node materials and WebGPURenderer cannot be patched by this module: use warpc -t tsl');
}

/** @type {(warp: Warp, material: any) => void} */
function checkMaterial(warp, material) {
  if (material.isNodeMaterial) refuseNodes(warp);
  if (material.isSpriteMaterial || material.isRawShaderMaterial) checkShader(warp, material, '');
  if (material.isShaderMaterial) checkShader(warp, material, material.vertexShader);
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
  #applied;
  #warp;
  #three;
  #uniforms;

  /**
   * @param {Three} three
   * @param {AppliedWarp} applied
   */
  constructor(three, applied) {
    const { warp, read } = applied;
    const view = this.#view;
    const inputs = threeInputs(view);
    const live = (/** @type {WarpVariable} */ uniform) => ({
      get value() {
        return read(uniform, inputs) ?? standIn(view.renderer, uniform.type);
      },
    });
    this.scene = new ThreeScene(applied, inputs, {
      checkMaterial: (material) => checkMaterial(warp, material),
      patchMaterial: this.#patchMaterial.bind(this),
      patchMesh: this.#patchMesh.bind(this),
    });
    this.#applied = applied;
    this.#warp = warp;
    this.#three = three;
    this.#uniforms = Object.fromEntries(warp.uniforms.map((each) => [uniformName(warp, each), live(each)]));
    if (needsMeshTexture(applied)) this.#uniforms[meshSampler.name] = { value: this.#meshTexture };
  }

  /** @param {Target} target */
  add(target) {
    for (const mesh of collectTarget(this.#warp, target).meshes) {
      for (const shadow of [mesh.customDepthMaterial, mesh.customDistanceMaterial]) {
        if (shadow) checkMaterial(this.#warp, shadow);
      }
      // A geometry may give up its arrays when it is first drawn.
      const source = needsMeshTexture(this.#applied) && threeSource(this.#warp, mesh, mesh.geometry);
      if (source) fitMesh(this.#applied, source);
    }
    this.scene.add(target);
  }

  remove() {
    this.scene.remove();
    this.#patches.removeAll();
  }

  /** @type {DrawHooks['view']} */
  #takeView(renderer, camera) {
    if ('isWebGPURenderer' in renderer) refuseNodes(this.#warp);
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
    this.scene.noteDraw(object);
    checkGeometry(this.#warp, geometry, object);
    if (needsMeshTexture(this.#applied)) this.#bindMesh(object, geometry);
    if (drawMark in material) return material;
    if (!canFollowWarp(material)) {
      const label = describeMaterial(material);
      this.#warp.warnOnce(`${label} has no "${projection}", so it draws the unwarped mesh`);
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
    const source = threeSource(this.#warp, object, geometry);
    const texture = meshTexture(this.#applied, renderer.getContext(), source);
    const properties = renderer.properties.get(this.#meshTexture);
    // Between draws with one material, three.js binds its textures again only for a new program.
    if (properties.__webglTexture !== texture) renderer.state.useProgram(null);
    properties.__webglTexture = texture;
  }

  /** @param {Material} material That of a pass. */
  #addTwin(material) {
    const twin = deriveMaterial(material, new this.#three.MeshDepthMaterial());
    const drop = () => this.#patches.remove(material);
    this.#patchShader(twin, true);
    this.#twins.set(material, twin);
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
   */
  #patchShader(material, isPass) {
    const warp = this.#warp;
    // three.js's own key is the text of this hook, which is about to be hidden.
    const key = [material.onBeforeCompile, programKey(this.#applied), isPass].join();
    const defaultAttributeValues = { color: [1, 1, 1, 1], ...material.defaultAttributeValues };
    return undoAll(
      setProperties(material, { defaultAttributeValues }),
      wrapMethod(material, 'customProgramCacheKey', (ownKey) => `${ownKey()},${key}`),
      wrapMethod(material, 'onBeforeCompile', (ownHook, shader, renderer) => {
        ownHook(shader, renderer);
        checkShader(warp, material, shader.vertexShader);
        shader.vertexShader = patchShader(this.#applied, shader.vertexShader, isPass);
        // A ShaderMaterial's are the user's own object, which other warps may share.
        if ('isShaderMaterial' in material) shader.uniforms = Object.create(shader.uniforms);
        Object.assign(shader.uniforms, this.#uniforms);
        const label = describeMaterial(material);
        warp.parts.variables?.watchNextProgram(warp, renderer.getContext(), label, (error) => {
          throw error;
        });
      }),
    );
  }

  /** @param {Material} material */
  #patchMaterial(material) {
    recompile(material);
    return undoAll(
      this.#patchShader(material, false),
      // WebGPURenderer copies a material's properties to a node material, and calls `build`.
      setProperties(material, { [drawMark]: this.#hooks, build: () => refuseNodes(this.#warp) }),
      wrapMethod(material, 'onBeforeRender', (own, renderer, scene, camera, ...rest) => {
        this.#takeView(renderer, camera);
        own(renderer, scene, camera, ...rest);
      }),
      () => recompile(material),
    );
  }

  /** @param {Mesh} mesh */
  #patchMesh(mesh) {
    const unhook = hookMesh(mesh);
    return () => {
      unhook();
      [mesh, mesh.geometry].forEach(freeMeshTextures);
    };
  }
}

/** @param {Definition} definition */
export function defineWarp(definition) {
  const warp = createWarp(definition);
  watchPointer(warp);

  /**
   * Warps every material of a target, and its meshes in every pass and for every ray.
   * @param {Three} three The THREE namespace, or just these two classes.
   * @param {Target} target An object with all its descendants, a material, or an array of those.
   * @param {WarpValues} [values] Uniforms to start at other than their defaults.
   * @param {WarpOptions} [options]
   * @returns {WarpControls & ThreeScene['calls']}
   */
  return function applyWarp(three, target, values = {}, options = {}) {
    checkEngine(warp, three, 'THREE', ['MeshDepthMaterial', 'MeshDistanceMaterial']);
    checkRevision(warp, three, OLDEST_REVISION);
    const applied = applyValues(warp, threeValues, values, options);
    const patcher = new Patcher(three, applied);
    patcher.add(target);
    const add = (/** @type {Target} */ more) => patcher.add(more);
    return { ...applied.controls, ...patcher.scene.calls, add, remove: () => patcher.remove() };
  };
}
