// The warp "{{name}}" for three.js, written by warpc.
//
//   import applyWarp from './this-file.js';
//   const warp = applyWarp(THREE, mesh);
//   warp.set('name', value);

import { uniformName, warpDefinitions } from './glsl.js';
import { watchNextProgram } from './names.js';
import { checkEngine, checkUnwarped, programKey, sceneInputs, warpMark } from './scene.js';
import { checkGeometry, standIn, threeAttributes, threeValues } from './three-data.js';
import { createUniforms } from './uniforms.js';
import { warpError, warpInterface, warpReads, warpUniforms } from './warp.js';

/** @import { SceneWarp } from './scene.js' */
/** @import { WarpValues } from './uniforms.js' */
/** @import { WarpVariable } from './warp.js' */

/** @typedef {import('three').Material} Material */
/** @typedef {import('three').Mesh} Mesh */
/** @typedef {import('three').Object3D | Material} Warpable */
/** @typedef {Warpable | Warpable[]} Target */
/** @typedef {Pick<typeof import('three'), 'MeshDepthMaterial' | 'MeshDistanceMaterial'>} Three */

/** A BatchedMesh draws its instances one by one, in an order that changes with the view. */
const instanceDefinitions = `
#ifdef USE_BATCHING
#define WARP_INSTANCE_ID int(getIndirectIndex(gl_DrawID))
#else
#define WARP_INSTANCE_ID gl_InstanceID
#endif
`;

/** three.js declares colours only where it shows them, which is never in a shadow pass. */
const colorDefinitions = `
#ifndef USE_COLOR
in vec4 color;
#endif
vec4 warpColor(vec3 rgb) { return vec4(rgb, 1.0); }
vec4 warpColor(vec4 rgba) { return rgba; }
`;

/** The normal is not there yet in a shader that has no lighting. */
const unlitNormal = `
#include <beginnormal_vertex>
#include <morphnormal_vertex>
#include <skinnormal_vertex>
warpVertex.normal = objectNormal;`;

/** The rest of the shader expects model space. A model scaled to nothing has no way back. */
const leaveWorld = `
mat3 warpLinear = mat3(warpVertex.modelMatrix);
if (determinant(warpLinear) == 0.0) {
  warpVertex = warpBefore;
} else {
  mat3 warpInverse = inverse(warpLinear);
  warpVertex.position = warpBefore.position + warpInverse * (warpVertex.position - warpStart);
  warpVertex.normal = warpUnit(warpVertex.normal * warpLinear);
  warpVertex.tangent = warpUnit(warpInverse * warpVertex.tangent);
}`;

/**
 * Warps `transformed`, and leaves the rest in `warpVertex`.
 * @param {string} directions Statements that fill in the normal and the tangent.
 * @param {string} call Statements that warp `warpVertex`.
 */
function warpStatements(directions, call) {
  const color = warpReads('color') ? 'warpColor(color)' : 'vec4(1.0)';
  const inWorld = `WarpVertex warpBefore = warpVertex;
warpEnterWorld(warpVertex);
vec3 warpStart = warpVertex.position;
${call}
${leaveWorld}`;
  return `
WarpVertex warpVertex = WarpVertex(transformed, vec3(0.0), vec3(0.0), uv, ${color}, modelMatrix);
#ifdef USE_INSTANCING
warpVertex.modelMatrix *= instanceMatrix;
#endif
#ifdef USE_BATCHING
warpVertex.modelMatrix *= batchingMatrix;
#endif
${directions}
${warpInterface.space === 'world' ? inWorld : call}
transformed = warpVertex.position;`;
}

/**
 * three.js is done with the normal before the position exists, so its chunks run once more.
 * The first run stays for any hook that reads it, and the driver drops it otherwise.
 * @param {string} source
 */
function litStatements(source) {
  const directions = `warpVertex.normal = objectNormal;
#ifdef USE_TANGENT
warpVertex.tangent = objectTangent;
#endif`;
  const call =
    '#ifdef USE_TANGENT\nwarpFrame(warpVertex);\n#else\nwarpSurface(warpVertex);\n#endif';
  return `${warpStatements(directions, call)}
objectNormal = warpVertex.normal;
#ifdef USE_TANGENT
objectTangent = warpVertex.tangent;
#endif
{
#include <defaultnormal_vertex>
${source.includes('<normal_vertex>') ? '#include <normal_vertex>' : ''}
warpVertex.normal = transformedNormal;
}
transformedNormal = warpVertex.normal;`;
}

/** @param {string} source */
function mainStatements(source) {
  const unlit = warpStatements(warpReads('normal') ? unlitNormal : '', 'warpPoint(warpVertex);');
  if (!source.includes('<defaultnormal_vertex>')) return unlit;
  // MeshBasicMaterial has normals only under a condition.
  const condition = /(#if.*)\s*#include <beginnormal_vertex>/.exec(source)?.[1] ?? '#if 1';
  return `${condition}\n${litStatements(source)}\n#else\n${unlit}\n#endif`;
}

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
 */
function patchShader(material, source) {
  checkShader(material, source);
  const definitions = [
    warpReads('gl_InstanceID') ? instanceDefinitions : '',
    warpDefinitions(threeAttributes, { ids: { gl_InstanceID: 'WARP_INSTANCE_ID' } }),
    warpReads('color') ? colorDefinitions : '',
  ].join('');
  return source
    .replace(projection, () => `{\n${mainStatements(source)}\n}\n${projection}`)
    .replace(/^[ \t]*void\s+main\s*\(/m, (main) => definitions + main);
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
  #key = programKey();
  #three;
  #uniforms;

  /**
   * @param {Three} three
   * @param {ReturnType<typeof createUniforms>['read']} read
   */
  constructor(three, read) {
    const camera = () => this.#view.camera;
    const renderer = () => this.#view.renderer;
    const inputs = sceneInputs({
      canvas: () => renderer().domElement,
      worldToClip: () =>
        multiplyMatrices(camera().projectionMatrix.elements, camera().matrixWorldInverse.elements),
      cameraPosition: () => camera().matrixWorld.elements.slice(12, 15),
    });
    const live = (/** @type {WarpVariable} */ uniform) => ({
      get value() {
        return read(uniform, inputs) ?? standIn(renderer(), uniform.type);
      },
    });
    this.#three = three;
    this.#uniforms = Object.fromEntries(
      warpUniforms.map((each) => [uniformName(each), live(each)]),
    );
  }

  /** @param {Target} target */
  add(target) {
    const { meshes, materials } = collect(target);
    const fresh = materials.filter((material) => !this.#patched.has(material));
    fresh.forEach(checkMaterial);
    fresh.forEach((material) => this.#patchMaterial(material));
    meshes.forEach((mesh) => this.#patchMesh(mesh));
  }

  remove() {
    for (const step of this.#undo.splice(0)) step();
    this.#patched.clear();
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
        shader.vertexShader = patchShader(material, shader.vertexShader);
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
        checkGeometry(geometry);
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
        checkGeometry(mesh.geometry);
      },
    });
  }
}

/**
 * Warps every material of a target, and the shadows of its meshes.
 * @param {Three} three The THREE namespace, or just these two classes.
 * @param {Target} target An object with all its descendants, a material, or an array of those.
 * @param {WarpValues} [values] Uniforms to start at other than their defaults.
 * @returns {SceneWarp<Target>}
 */
export default function applyWarp(three, target, values = {}) {
  checkEngine(three, 'THREE', ['MeshDepthMaterial', 'MeshDistanceMaterial']);
  const { controls, read } = createUniforms(threeValues, values);
  const patcher = new Patcher(three, read);
  patcher.add(target);
  return { ...controls, add: (more) => patcher.add(more), remove: () => patcher.remove() };
}
