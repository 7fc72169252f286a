// Puts warps in a Babylon.js material, as a plugin. Meshes that share the material may have different
// ones, so a macro names each mesh's program.

import { wrapMethod } from '../core/patches.js';
import { stackOf } from '../core/stack.js';
import { isSampler } from '../core/types.js';
import { checkGeometry, sourceOf } from './data.js';
import { warpMaterialShader } from './shader.js';
import { hasMotion, inputNames, uploadStack } from './upload.js';

/** @import { Program, Stack } from '../core/stack.js' */

/** @typedef {import('@babylonjs/core').Material} Material */

/** @param {Material} material */
const describeMaterial = (material) => `the ${material.getClassName()} "${material.name}"`;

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

/** @param {Material} material Gives why it cannot be warped, if so. */
export function refusalOf(material) {
  if (takesPlugins(material)) return '';
  return (
    `${describeMaterial(material)} cannot be warped: only standard and PBR materials can. ` +
    'For a shader of your own, use warpc -t function'
  );
}

/** @type {Map<number, Program>} By the value of the macro. */
const programs = new Map();

/** @type {WeakMap<object, Map<Program, Error>>} Babylon.js would catch these where it links, so they are thrown later. */
const failures = new WeakMap();

/** @type {(stack: Stack, mesh: any) => boolean} */
function areInputsReady({ links }, mesh) {
  return links.every(({ applied: { warp, inputs, valuesOf } }) => {
    checkGeometry(warp, mesh);
    const values = warp.parts.samplers ? valuesOf(mesh).current(inputs) : [];
    return values.every((value, at) => !value || !isSampler(warp.uniforms[at].type) || value.isReady());
  });
}

/**
 * A plugin cannot be taken off its material. For a mesh with no warps, it adds nothing.
 * @param {Material} material
 * @returns {Partial<import('@babylonjs/core').MaterialPluginBase>}
 */
function pluginMethods(material) {
  return {
    getClassName: () => 'WarpPlugin',
    isReadyForSubMesh(_defines, _scene, _engine, subMesh) {
      const mesh = subMesh.getRenderingMesh();
      const stack = stackOf(mesh, material);
      const failure = stack && failures.get(material)?.get(stack.program);
      if (failure) throw failure;
      return !stack || areInputsReady(stack, mesh);
    },
    prepareDefinesBeforeAttributes(defines, _scene, mesh) {
      const program = stackOf(sourceOf(mesh), material)?.program;
      defines.WARP = program?.key ?? 0;
      if (!program) return;
      programs.set(program.key, program);
      defines._needNormals ||= program.reads('normal');
      defines._needUVs ||= program.reads('uv');
    },
    hardBindForSubMesh(_buffer, _scene, _engine, subMesh) {
      const stack = stackOf(subMesh.getRenderingMesh(), material);
      if (stack) uploadStack(stack, subMesh.effect, subMesh);
    },
  };
}

/**
 * A plugin's own code is the same for all meshes, so the warps go in where each effect is prepared,
 * after every plugin's.
 * @param {any} material
 */
function extendEffects(material) {
  wrapMethod(material.pluginManager, '_injectCustomCode', (inject, effect, ...rest) => {
    const own = inject(effect, ...rest);
    const program = programs.get(effect.defines.WARP);
    if (!program) return own;
    const withMotion = Boolean(effect.defines.PREPASS) && hasMotion(effect.defines.toString());
    for (const [kind, names] of Object.entries(inputNames(program, withMotion))) {
      effect[kind].push(...new Set(names.filter((name) => !effect[kind].includes(name))));
    }
    /** @param {Error} error */
    const fail = (error) => failures.set(material, (failures.get(material) ?? new Map()).set(program, error));
    return (/** @type {string} */ stage, /** @type {string} */ code) => {
      if (stage !== 'vertex') return program.pixel?.patchFragment(program, own(stage, code)) ?? own(stage, code);
      const gl = material.getScene().getEngine()._gl;
      for (const { warp } of program.layers) {
        warp.parts.variables?.watchNextProgram?.(warp, gl, describeMaterial(material), fail);
      }
      return warpMaterialShader(program, own(stage, code), withMotion);
    };
  });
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
 */
export function addPlugin(Base, material) {
  if (material.pluginManager?.getPlugin('warpc')) return;
  // The base class calls the methods while it is constructed, so they go on the prototype.
  class WarpPlugin extends Base {
    registerForExtraEvents = true;
    enable() {
      this._enable(true);
    }
  }
  Object.assign(WarpPlugin.prototype, pluginMethods(material));
  // Older versions refuse a plugin for a material that has been drawn, unless it starts afresh.
  if (material._uniformBufferLayoutBuilt) material.resetDrawCache();
  material._uniformBufferLayoutBuilt = false;
  const plugin = new WarpPlugin(material, 'warpc', 1000, { WARP: 0 });
  plugin.enable();
  extendEffects(material);
  keepFromFiles(material, plugin);
}
