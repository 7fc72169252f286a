// Shadow maps, outlines and the like draw a mesh with shaders of their own, and have no hook for
// plugins. But each keeps its effect in a draw wrapper of the sub-mesh, which gets a warped copy.

import { wrapMethod } from '../core/patches.js';
import { programKey } from '../core/shader.js';
import { samplerNames, uniformNames, uploadWarp } from './material.js';
import { passAnchor, usesColor, warpPassShader } from './shader.js';

/** @import { Warp } from '../core/warp.js' */
/** @import { SceneWarp, WarpOfPart } from './material.js' */

/** The shaders to warp, each with whether it always needs the warped normal. */
const passShaders = new Map([
  ['shadowMap', false],
  ['depth', false],
  ['glowMapGeneration', false],
  ['selection', false],
  ['volumetricLightScatteringPass', false],
  ['outline', true],
  ['geometry', true],
]);

/** @param {any} effect A shadow generator's own shader may have any name. */
const isPass = (effect) => passShaders.has(effect.name) || effect.defines.includes('SM_FLOAT');

/**
 * A pass morphs only what it reads itself. These are the macros and attributes for the rest.
 * @param {Warp} warp
 * @param {any} mesh
 * @param {any} effect
 */
function morphInputs(warp, mesh, effect) {
  const manager = mesh.morphTargetManager;
  const count = Number(/NUM_MORPH_INFLUENCERS (\d+)/.exec(effect.defines)?.[1] ?? 0);
  if (count === 0) return [];
  const hasColor = usesColor(warp) && mesh.useVertexColors && mesh.isVerticesDataPresent('color');
  const kinds = [
    ['NORMAL', 'normal', manager.supportsNormals && mesh.isVerticesDataPresent('normal')],
    ['UV', 'uv_', manager.supportsUVs && warp.reads('uv') && mesh.isVerticesDataPresent('uv')],
    ['COLOR', 'color', manager.supportsColors && hasColor],
  ];
  const length = manager.isUsingTextureForTargets ? 0 : count;
  return kinds
    .filter(([, , isMorphed]) => isMorphed)
    .map(([macro, prefix]) => ({
      macro: `MORPHTARGETS_${macro}`,
      attributes: Array.from({ length }, (_, index) => prefix + index),
    }));
}

/**
 * @param {string} stage
 * @param {string} source
 * @param {string} name
 * @param {SceneWarp} applied
 */
function warpPassStage(stage, source, name, applied) {
  // An attribute cannot have the name of a uniform.
  if (stage !== 'vertex') return name === 'outline' ? source.replace(/\bcolor\b/g, 'warpcInk') : source;
  if (passAnchor.test(source) && source.includes('positionUpdated')) {
    return warpPassShader(applied, source);
  }
  applied.warp.warnOnce(`the shader "${name}" is not warped: it is unlike Babylon.js's own`);
  return source;
}

/** @type {WeakSet<object>} */
const passEffects = new WeakSet();

/**
 * @param {any} plain
 * @param {any} mesh
 * @param {SceneWarp} applied
 */
function warpedEffect(plain, mesh, applied) {
  const { warp } = applied;
  const { name } = plain;
  const morphs = morphInputs(warp, mesh, plain);
  const macros = [`WARP ${programKey(applied)}`, ...morphs.map(({ macro }) => macro)];
  if (passShaders.get(name)) macros.push('WARPC_NORMAL');
  if (usesColor(warp)) macros.push('VERTEXCOLOR');
  const own = ['normal', 'uv', 'color', ...warp.attributes.map((each) => each.name)];
  const attributes = [plain.getAttributesNames(), own, ...morphs.map((each) => each.attributes)];
  const uniforms = ['warpcInk', 'warpcHasColor', ...uniformNames(warp)];
  // The plain effect loads the shader's text, which may be in a chunk of its own.
  const whenLoaded = () => new Promise((resolve) => plain.executeWhenCompiled(resolve));
  const options = {
    attributes: [...new Set(attributes.flat())],
    uniformsNames: [...plain.getUniformNames(), ...uniforms],
    uniformBuffersNames: plain.getUniformBuffersNames(),
    samplers: [...plain.getSamplers(), ...samplerNames(applied)],
    defines: [plain.defines, ...macros.map((macro) => `#define ${macro}`), ''].join('\n'),
    indexParameters: plain.getIndexParameters(),
    extraInitializationsAsync: plain.isReady() ? undefined : whenLoaded,
    processCodeAfterIncludes: (/** @type {string} */ stage, /** @type {string} */ source) =>
      warpPassStage(stage, source, name, applied),
  };
  const effect = mesh.getEngine().createEffect(name, options, mesh.getEngine());
  if (name === 'outline' && !passEffects.has(effect)) {
    wrapMethod(effect, 'setColor4', (set, _name, ...color) => set('warpcInk', ...color));
  }
  passEffects.add(effect);
  return effect;
}

/**
 * Warps the effects that passes make for a sub-mesh from now on.
 * @param {any} subMesh
 * @param {SceneWarp} applied
 * @returns {() => void} What undoes it.
 */
export function warpPasses(subMesh, applied) {
  const seen = new WeakSet();
  /** @type {Parameters<typeof wrapMethod>[2]} */
  const setEffect = (set, effect, ...rest) =>
    set(effect && isPass(effect) ? warpedEffect(effect, subMesh.getRenderingMesh(), applied) : effect, ...rest);
  const restore = wrapMethod(subMesh, '_getDrawWrapper', (get, pass, create) => {
    const wrapper = get(pass, create);
    if (!wrapper || seen.has(wrapper)) return wrapper;
    seen.add(wrapper);
    wrapMethod(wrapper, 'setEffect', setEffect);
    return wrapper;
  });
  subMesh.resetDrawCache();
  return () => {
    restore();
    subMesh.resetDrawCache();
  };
}

/**
 * Gives those effects their values, whenever a mesh is drawn with one.
 * @param {any} mesh
 * @param {WarpOfPart} warpOf
 * @returns {() => void} What undoes it.
 */
export function feedPasses(mesh, warpOf) {
  return wrapMethod(mesh, '_processRendering', (draw, owner, subMesh, effect, ...rest) => {
    const applied = passEffects.has(effect) && warpOf(subMesh);
    if (applied) uploadWarp(applied, effect, subMesh);
    if (applied && usesColor(applied.warp)) {
      effect.setBool('warpcHasColor', mesh.useVertexColors && mesh.isVerticesDataPresent('color'));
    }
    return draw(owner, subMesh, effect, ...rest);
  });
}
