// Shadow maps, outlines and the like draw a mesh with shaders of their own, and have no hook for
// plugins. But each keeps its effect in a draw wrapper of the sub-mesh, which gets a warped copy.

import { replaceMethod, wrapMethod } from '../core/patches.js';
import { stackOfPart } from './data.js';
import { anchor, usesColor, warpPassShader } from './shader.js';
import { hasMotion, inputNames, uploadStack } from './upload.js';

/** @import { Program } from '../core/stack.js' */

/** The shaders to program, each with whether it always needs the warped normal. */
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
 * @param {Program} program
 * @param {any} mesh
 * @param {any} effect
 */
function morphInputs(program, mesh, effect) {
  const manager = mesh.morphTargetManager;
  const count = Number(/NUM_MORPH_INFLUENCERS (\d+)/.exec(effect.defines)?.[1] ?? 0);
  if (count === 0) return [];
  const hasColor = usesColor(program) && mesh.useVertexColors && mesh.isVerticesDataPresent('color');
  const kinds = [
    ['NORMAL', 'normal', manager.supportsNormals && mesh.isVerticesDataPresent('normal')],
    ['UV', 'uv_', manager.supportsUVs && program.reads('uv') && mesh.isVerticesDataPresent('uv')],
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
 * @param {Program} program
 * @param {boolean} withMotion
 */
function warpPassStage(stage, source, name, program, withMotion) {
  // An attribute cannot have the name of a uniform.
  if (stage !== 'vertex') return name === 'outline' ? source.replace(/\bcolor\b/g, 'warpcInk') : source;
  if (anchor.test(source) && source.includes('positionUpdated')) {
    return warpPassShader(program, source, withMotion);
  }
  program.warnOnce(`the shader "${name}" is not warped: it is unlike Babylon.js's own`);
  return source;
}

/** @type {WeakSet<object>} */
const passEffects = new WeakSet();

/**
 * @param {any} plain
 * @param {any} mesh
 * @param {Program} program
 */
function warpedEffect(plain, mesh, program) {
  const { name } = plain;
  const morphs = morphInputs(program, mesh, plain);
  const macros = [`WARP ${program.key}`, ...morphs.map(({ macro }) => macro)];
  if (passShaders.get(name)) macros.push('WARPC_NORMAL');
  if (usesColor(program)) macros.push('VERTEXCOLOR');
  const withMotion = hasMotion(plain.defines);
  const names = inputNames(program, withMotion);
  const own = ['normal', 'uv', 'color', ...names.attributes];
  const attributes = [plain.getAttributesNames(), own, ...morphs.map((each) => each.attributes)];
  const uniforms = ['warpcInk', 'warpcHasColor', ...names.uniforms];
  // The plain effect loads the shader's text, which may be in a chunk of its own.
  const whenLoaded = () => new Promise((resolve) => plain.executeWhenCompiled(resolve));
  const options = {
    attributes: [...new Set(attributes.flat())],
    uniformsNames: [...plain.getUniformNames(), ...uniforms],
    uniformBuffersNames: plain.getUniformBuffersNames(),
    samplers: [...plain.getSamplers(), ...names.samplers],
    defines: [plain.defines, ...macros.map((macro) => `#define ${macro}`), ''].join('\n'),
    indexParameters: plain.getIndexParameters(),
    extraInitializationsAsync: plain.isReady() ? undefined : whenLoaded,
    processCodeAfterIncludes: (/** @type {string} */ stage, /** @type {string} */ source) =>
      warpPassStage(stage, source, name, program, withMotion),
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
 * @param {Program} program
 * @returns {() => void} What undoes it.
 */
export function warpPasses(subMesh, program) {
  const seen = new WeakSet();
  /** @type {Parameters<typeof wrapMethod>[2]} */
  const setEffect = (set, effect, ...rest) =>
    set(effect && isPass(effect) ? warpedEffect(effect, subMesh.getRenderingMesh(), program) : effect, ...rest);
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
 * @returns {() => void} What undoes it.
 */
export function feedPasses(mesh) {
  const draw = mesh._processRendering;
  return replaceMethod(mesh, '_processRendering', (/** @type {any[]} */ ...given) => {
    const [, subMesh, effect] = given;
    const stack = passEffects.has(effect) && stackOfPart(subMesh);
    if (stack) uploadStack(stack, effect, subMesh);
    if (stack && usesColor(stack.program)) {
      effect.setBool('warpcHasColor', mesh.useVertexColors && mesh.isVerticesDataPresent('color'));
    }
    return draw.apply(mesh, given);
  });
}
