// The warp "{{name}}" for three.js, written by warpc.
//
//   import applyWarp from './this-file.js';
//   const warp = applyWarp(THREE, mesh);
//   warp.set('name', value);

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
import { checkEngine, checkUnwarped, programKey, sceneInputs, warpMark } from './scene.js';
import { checkGeometry, standIn, threeValues } from './three-data.js';
import { threeSource } from './three-mesh.js';
import { mainStatements, threeDefinitions } from './three-shader.js';
import { createUniforms } from './uniforms.js';
import { warpError, warpInterface, warpUniforms } from './warp.js';

/** @import { WarpOptions } from './mesh-data.js' */
/** @import { SceneWarp } from './scene.js' */
/** @import { WarpValues } from './uniforms.js' */
/** @import { WarpVariable } from './warp.js' */

/** @typedef {import('three').Material} Material */
/** @typedef {import('three').Mesh} Mesh */
/** @typedef {import('three').Object3D | Material} Warpable */
/** @typedef {Warpable | Warpable[]} Target */
/** @typedef {Pick<typeof import('three'), 'MeshDepthMaterial' | 'MeshDistanceMaterial'>} Three */

/** @param {Material} material */
function describeMaterial({ type, name }) {
  return name ? `the ${type} "${name}"` : `this ${type}`;
}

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
 * @param {boolean} weld
 */
function patchShader(material, source, weld) {
  checkShader(material, source);
  return source
    .replace(projection, () => `{\n${mainStatements(source)}\n}\n${projection}`)
    .replace(/^[ \t]*void\s+main\s*\(/m, (main) => threeDefinitions(weld) + main);
}

/** @returns {never} */
function refuseNodes() {
  throw warpError('node materials and WebGPURenderer cannot be patched: use WebGLRenderer');
}

/** @param {any} material */
function checkMaterial(material) {
  checkUnwarped(material, describeMaterial(material));
  if (material.isNodeMaterial) refuseNodes();
  if (material.isSpriteMaterial || material.isRawShaderMaterial) checkShader(material, '');
  if (material.isShaderMaterial) checkShader(material, material.vertexShader);
}

/**
 * The objects that a target draws, and all of its materials.
 * @param {Target} target
 */
function collect(target) {
  /** @type {Mesh[]} */
  const meshes = [];
  /** @type {Material[]} */
  const materials = [];
  for (const item of /** @type {any[]} */ ([target].flat())) {
    if (item?.isMaterial) materials.push(item);
    else if (item?.isObject3D)
      item.traverse((/** @type {Mesh} */ at) => at.material && meshes.push(at));
    else throw warpError('expected an Object3D, a Material or an array of those');
  }
  materials.push(...meshes.flatMap((mesh) => mesh.material));
  if (materials.length === 0) throw warpError('there is no material in what was given');
  return { meshes, materials: [...new Set(materials)] };
}

/**
 * @param {ArrayLike<number>} left
 * @param {ArrayLike<number>} right
 */
function multiplyMatrices(left, right) {
  return Array.from({ length: 16 }, (_, at) => {
    const row = at % 4;
    return [0, 1, 2, 3].reduce((sum, k) => sum + left[4 * k + row] * right[at - row + k], 0);
  });
}

/**
 * Drops the programs kept for a material, which hold the uniforms of the warp that it had.
 * @param {Material} material
 */
function recompile(material) {
  material.dispose();
  material.needsUpdate = true;
}

/** Puts one set of values on materials and meshes, and remembers how to take it off. */
class Patcher {
  /** @type {Set<Material | Mesh>} */
  #patched = new Set();
  /** @type {(() => void)[]} */
  #undo = [];
  /** @type {any} The renderer and the viewer's camera of the draw in progress. */
  #view = {};
  /** What three.js takes for the texture of the geometry in progress. */
  #meshTexture = { version: 0 };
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
    const camera = () => this.#view.camera;
    const renderer = () => this.#view.renderer;
    const inputs = sceneInputs({
      canvas: () => renderer().domElement,
      worldToClip: () =>
        multiplyMatrices(camera().projectionMatrix.elements, camera().matrixWorldInverse.elements),
      cameraPosition: () => camera().matrixWorld.elements.slice(12, 15),
      viewMatrix: () => camera().matrixWorldInverse.elements,
      projectionMatrix: () => camera().projectionMatrix.elements,
    });
    const live = (/** @type {WarpVariable} */ uniform) => ({
      get value() {
        return read(uniform, inputs) ?? standIn(renderer(), uniform.type);
      },
    });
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
    const { meshes, materials } = collect(target);
    const fresh = materials.filter((material) => !this.#patched.has(material));
    fresh.forEach(checkMaterial);
    fresh.forEach((material) => this.#patchMaterial(material));
    meshes.forEach((mesh) => this.#patchMesh(mesh));
    // A geometry may give up its arrays when it is first drawn.
    for (const mesh of needsMeshTexture(this.#weld) ? meshes : []) {
      const source = threeSource(mesh, mesh.geometry);
      if (source) fitMesh(source, this.#weld);
    }
  }

  remove() {
    for (const step of this.#undo.splice(0)) step();
    this.#patched.clear();
  }

  /**
   * @param {any} renderer
   * @param {object} object
   * @param {import('three').BufferGeometry} geometry
   */
  #prepareDraw(renderer, object, geometry) {
    checkGeometry(geometry);
    if (!needsMeshTexture(this.#weld)) return;
    const texture = meshTexture(renderer.getContext(), threeSource(object, geometry), this.#weld);
    const properties = renderer.properties.get(this.#meshTexture);
    // Between draws with one material, three.js binds its textures again only for a new program.
    if (properties.__webglTexture !== texture) renderer.state.useProgram(null);
    properties.__webglTexture = texture;
  }

  /**
   * Assigns properties until `remove`, which keeps any that have been assigned again since.
   * @template {object} Owner
   * @param {Owner} owner
   * @param {Partial<Owner> & Record<string | symbol, unknown>} changes
   */
  #override(owner, changes) {
    for (const key of Reflect.ownKeys(changes)) {
      const before = Object.getOwnPropertyDescriptor(owner, key);
      this.#undo.push(() => {
        if (Reflect.get(owner, key) !== changes[key]) return;
        if (before) Object.defineProperty(owner, key, before);
        else Reflect.deleteProperty(owner, key);
      });
    }
    Object.assign(owner, changes);
  }

  /** @param {Material & {defaultAttributeValues?: object}} material */
  #patchMaterial(material) {
    const { onBeforeCompile, onBeforeRender, customProgramCacheKey } = material;
    this.#patched.add(material);
    this.#override(material, {
      [warpMark]: warpInterface.name,
      defaultAttributeValues: { color: [1, 1, 1, 1], ...material.defaultAttributeValues },
      customProgramCacheKey: () =>
        [customProgramCacheKey.call(material), onBeforeCompile, this.#key].join(),
      onBeforeCompile: (shader, renderer) => {
        onBeforeCompile.call(material, shader, renderer);
        shader.vertexShader = patchShader(material, shader.vertexShader, this.#weld);
        shader.uniforms = Object.assign(shader.uniforms, this.#uniforms);
        const gl = /** @type {WebGL2RenderingContext} */ (renderer.getContext());
        watchNextProgram(gl, describeMaterial(material), (error) => {
          throw error;
        });
      },
      onBeforeRender: (renderer, scene, camera, geometry, object, group) => {
        this.#view = { renderer, camera };
        // A mesh that came by this material some other way gets its shadow from the next frame.
        if (object.castShadow) this.#patchMesh(/** @type {Mesh} */ (object));
        onBeforeRender.call(material, renderer, scene, camera, geometry, object, group);
        this.#prepareDraw(renderer, object, geometry);
      },
      // WebGPURenderer copies a material's properties to a node material, and calls this.
      build: refuseNodes,
    });
    recompile(material);
    this.#undo.push(() => recompile(material));
  }

  /** @param {Mesh} mesh */
  #patchMesh(mesh) {
    if (this.#patched.has(mesh)) return;
    const { onBeforeRender, onBeforeShadow } = mesh;
    // A shadow that has another warp is left over from a material that the mesh no longer has.
    const usable = (/** @type {Material | undefined} */ material) =>
      material && (this.#patched.has(material) || !(warpMark in material)) ? material : undefined;
    const depth = usable(mesh.customDepthMaterial) ?? new this.#three.MeshDepthMaterial();
    const distance = usable(mesh.customDistanceMaterial) ?? new this.#three.MeshDistanceMaterial();
    this.add([depth, distance]);
    this.#patched.add(mesh);
    this.#override(mesh, {
      customDepthMaterial: depth,
      customDistanceMaterial: distance,
      onBeforeRender: (renderer, ...rest) => {
        if ('isWebGPURenderer' in renderer) refuseNodes();
        onBeforeRender.call(mesh, renderer, ...rest);
      },
      onBeforeShadow: (renderer, object, camera, ...rest) => {
        this.#view = { renderer, camera };
        onBeforeShadow.call(mesh, renderer, object, camera, ...rest);
        this.#prepareDraw(renderer, mesh, mesh.geometry);
      },
    });
    this.#undo.push(() => [mesh, mesh.geometry].forEach(freeMeshTextures));
  }
}

/**
 * Warps every material of a target, and the shadows of its meshes.
 * @param {Three} three The THREE namespace, or just these two classes.
 * @param {Target} target An object with all its descendants, a material, or an array of those.
 * @param {WarpValues} [values] Uniforms to start at other than their defaults.
 * @param {WarpOptions} [options]
 * @returns {SceneWarp<Target>}
 */
export default function applyWarp(three, target, values = {}, options = {}) {
  checkEngine(three, 'THREE', ['MeshDepthMaterial', 'MeshDistanceMaterial']);
  const { controls, read } = createUniforms(threeValues, values);
  const patcher = new Patcher(three, read, readOptions(options).weld);
  patcher.add(target);
  return { ...controls, add: (more) => patcher.add(more), remove: () => patcher.remove() };
}
