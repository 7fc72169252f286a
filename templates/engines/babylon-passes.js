// Shadow maps, outlines and the like draw a mesh with shaders of their own, and have no hook for
// plugins. But each keeps its effect in a draw wrapper of the sub-mesh, which gets a warped copy.

import { samplerNames, uploadWarp } from './babylon-material.js';
import { passAnchor, usesColor, warpPassShader } from './babylon-shader.js';
import { uniformName } from './glsl.js';
import { override } from './override.js';
import { programKey } from './scene.js';
import { warpAttributes, warpError, warpReads, warpUniforms } from './warp.js';

/** @import { AppliedWarp, WarpOfPart } from './babylon-material.js' */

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
 * @param {any} mesh
 * @param {any} effect
 */
function morphInputs(mesh, effect) {
  const manager = mesh.morphTargetManager;
  const count = Number(/NUM_MORPH_INFLUENCERS (\d+)/.exec(effect.defines)?.[1] ?? 0);
  if (count === 0) return [];
  const hasColor = usesColor && mesh.useVertexColors && mesh.isVerticesDataPresent('color');
  const kinds = [
    ['NORMAL', 'normal', manager.supportsNormals && mesh.isVerticesDataPresent('normal')],
    ['UV', 'uv_', manager.supportsUVs && warpReads('uv') && mesh.isVerticesDataPresent('uv')],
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
 * @param {boolean} weld
 */
function warpPassStage(stage, source, name, weld) {
  // An attribute cannot have the name of a uniform.
  if (stage !== 'vertex') return name === 'outline' ? source.replace(/\bcolor\b/g, 'warpInk') : source;
  if (passAnchor.test(source) && source.includes('positionUpdated')) {
    return warpPassShader(source, weld);
  }
  console.warn(warpError(`the shader "${name}" is not warped: it is unlike Babylon.js's own`).message);
  return source;
}

/** @type {WeakSet<object>} */
const passEffects = new WeakSet();

/**
 * @param {any} plain
 * @param {any} mesh
 * @param {AppliedWarp} warp
 */
function warpedEffect(plain, mesh, warp) {
  const { name } = plain;
  const morphs = morphInputs(mesh, plain);
  const macros = [`WARP ${programKey(warp.weld)}`, ...morphs.map(({ macro }) => macro)];
  if (passShaders.get(name)) macros.push('WARP_NORMAL');
  if (usesColor) macros.push('VERTEXCOLOR');
  const own = ['normal', 'uv', 'color', ...warpAttributes.map((each) => each.name)];
  const attributes = [plain.getAttributesNames(), own, ...morphs.map((each) => each.attributes)];
  const uniforms = ['warpInk', 'warpHasColor', ...warpUniforms.map(uniformName)];
  // The plain effect loads the shader's text, which may be in a chunk of its own.
  const whenLoaded = () => new Promise((resolve) => plain.executeWhenCompiled(resolve));
  const options = {
    attributes: [...new Set(attributes.flat())],
    uniformsNames: [...plain.getUniformNames(), ...uniforms],
    uniformBuffersNames: plain.getUniformBuffersNames(),
    samplers: [...plain.getSamplers(), ...samplerNames(warp)],
    defines: [plain.defines, ...macros.map((macro) => `#define ${macro}`), ''].join('\n'),
    indexParameters: plain.getIndexParameters(),
    extraInitializationsAsync: plain.isReady() ? undefined : whenLoaded,
    processCodeAfterIncludes: (/** @type {string} */ stage, /** @type {string} */ source) =>
      warpPassStage(stage, source, name, warp.weld),
  };
  const effect = mesh.getEngine().createEffect(name, options, mesh.getEngine());
  if (name === 'outline' && !passEffects.has(effect)) {
    override(effect, 'setColor4', (set, _name, ...color) => set('warpInk', ...color));
  }
  passEffects.add(effect);
  return effect;
}

/**
 * Warps the effects that passes make for a sub-mesh from now on.
 * @param {any} subMesh
 * @param {AppliedWarp} warp
 * @returns {() => void} What undoes it.
 */
export function warpPasses(subMesh, warp) {
  const seen = new WeakSet();
  /** @type {Parameters<typeof override>[2]} */
  const setEffect = (set, effect, ...rest) =>
    set(effect && isPass(effect) ? warpedEffect(effect, subMesh.getRenderingMesh(), warp) : effect, ...rest);
  const restore = override(subMesh, '_getDrawWrapper', (get, pass, create) => {
    const wrapper = get(pass, create);
    if (!wrapper || seen.has(wrapper)) return wrapper;
    seen.add(wrapper);
    override(wrapper, 'setEffect', setEffect);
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
  return override(mesh, '_processRendering', (draw, owner, subMesh, effect, ...rest) => {
    const warp = passEffects.has(effect) && warpOf(subMesh);
    if (warp) uploadWarp(warp, effect, subMesh);
    if (warp && usesColor) {
      effect.setBool('warpHasColor', mesh.useVertexColors && mesh.isVerticesDataPresent('color'));
    }
    return draw(owner, subMesh, effect, ...rest);
  });
}
