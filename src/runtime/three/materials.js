// Gives each draw a material that has its warps. That is the draw's own, if that has been patched
// for them and the patch is still on top. Otherwise it is a twin, whose hook runs after any other.

import { setProperties, undoAll, wrapMethod } from '../core/patches.js';
import { describeMaterial } from './scene.js';
import { drawsMotion, hasAnchor, patchShader, projection } from './shader.js';
import { uniformsOf } from './upload.js';

/** @import { Program, Stack } from '../core/stack.js' */
/** @import { Warp } from '../core/warp.js' */

/** @type {(warp: Pick<Warp, 'error'>, material: any) => never} */
function refuseShader(warp, material) {
  throw warp.error(
    `${describeMaterial(material)} cannot be warped: its vertex shader has no "${projection}". ` +
      'For a shader of your own, use warpc -t function',
  );
}

/** @type {(warp: Pick<Warp, 'error'>) => never} */
export function refuseNodes(warp) {
  throw warp.error('node materials and WebGPURenderer cannot be patched by this module: use warpc -t tsl');
}

/** @param {any} material */
function canBeWarped({ isNodeMaterial, isSpriteMaterial, isRawShaderMaterial, isShaderMaterial, vertexShader }) {
  if (isNodeMaterial || isSpriteMaterial || isRawShaderMaterial) return false;
  return !isShaderMaterial || hasAnchor(vertexShader);
}

/** @type {(warp: Warp, material: any) => void} */
export function checkMaterial(warp, material) {
  if (material.isNodeMaterial) refuseNodes(warp);
  if (!canBeWarped(material)) refuseShader(warp, material);
}

/** @type {WeakSet<object>} Hooks call one another, and only the outermost of warpc's adds warps. */
const claimedShaders = new WeakSet();

/**
 * Runs a material's own hook, and adds the warps.
 * @param {any} material
 * @param {Program} program
 * @param {boolean} isPass
 * @param {(shader: any, renderer: any) => void} ownHook
 * @param {any} shader
 * @param {any} renderer
 */
function compileWarped(material, program, isPass, ownHook, shader, renderer) {
  if (claimedShaders.has(shader)) return ownHook(shader, renderer);
  claimedShaders.add(shader);
  const { vertexShader, fragmentShader } = shader;
  ownHook(shader, renderer);
  // A hook that replaces or expands the chunks must find the warps already there.
  const comesFirst = !hasAnchor(shader.vertexShader);
  if (comesFirst && !hasAnchor(vertexShader)) refuseShader(program, material);
  if (comesFirst) Object.assign(shader, { vertexShader, fragmentShader });
  patchShader(program, shader, isPass);
  if (comesFirst) ownHook(shader, renderer);
  // A ShaderMaterial's are the user's own object, which other warps may share.
  if (material.isShaderMaterial) shader.uniforms = Object.create(shader.uniforms);
  Object.assign(shader.uniforms, uniformsOf(program).byName);
  for (const { warp } of renderer ? program.layers : []) {
    warp.parts.variables?.watchNextProgram?.(warp, renderer.getContext(), describeMaterial(material), (error) => {
      throw error;
    });
  }
}

/** @param {any} material */
const withColors = (material) => ({ color: [1, 1, 1, 1], ...material.defaultAttributeValues });

/** @type {WeakMap<object, {program: Program, hook: unknown, key: unknown, undo: () => void}>} */
const patched = new WeakMap();

/**
 * Patches the material itself, so that `renderer.compile` builds the shader that will be drawn.
 * @param {any} material
 * @param {Program | undefined} program
 */
export function patchInPlace(material, program) {
  const old = patched.get(material);
  if (old?.program === program) return;
  old?.undo();
  patched.delete(material);
  // The programs that three.js keeps for it hold the uniforms of the warps that it had.
  material.dispose();
  material.needsUpdate = true;
  if (!program || drawsMotion(material) || Object.getOwnPropertyDescriptor(material, 'onBeforeCompile')?.get) return;
  // three.js's own key is the text of this hook, which is about to be hidden.
  const key = [material.onBeforeCompile, program.key].join();
  const undo = undoAll(
    // WebGPURenderer copies a material's properties to a node material, and calls `build`.
    setProperties(material, { defaultAttributeValues: withColors(material), build: () => refuseNodes(program) }),
    wrapMethod(material, 'customProgramCacheKey', (ownKey) => `${ownKey()},${key}`),
    wrapMethod(material, 'onBeforeCompile', (own, shader, renderer) => {
      compileWarped(material, program, false, own, shader, renderer);
    }),
  );
  patched.set(material, { program, hook: material.onBeforeCompile, key: material.customProgramCacheKey, undo });
}

/** @type {WeakMap<object, Map<number, any>>} */
const twins = new WeakMap();

/** three.js counts its own up from zero, and takes -1 for none. */
let twinId = -1;

/**
 * A material that follows another in everything, but has its own programs.
 * @param {any} material
 * @param {Stack} stack
 * @param {boolean} isPass
 * @param {() => void} forget
 */
function createTwin(material, { program, links }, isPass, forget) {
  const ownHook = (/** @type {any[]} */ ...given) => material.onBeforeCompile(...given);
  const own = {
    id: --twinId,
    uuid: `warpc${twinId}`,
    _listeners: {},
    drawsMotion: drawsMotion(material),
    defaultAttributeValues: withColors(material),
    customProgramCacheKey: () => [material.customProgramCacheKey(), program.key, isPass].join(),
    onBeforeCompile: (/** @type {any} */ shader, /** @type {any} */ renderer) =>
      compileWarped(material, program, isPass, ownHook, shader, renderer),
  };
  const twin = Object.create(material, Object.getOwnPropertyDescriptors(own));
  function drop() {
    material.removeEventListener('dispose', drop);
    forget();
    twin.dispatchEvent({ type: 'dispose' });
  }
  material.addEventListener('dispose', drop);
  for (const { applied } of links) applied.attachment?.patches.add(twin, drop);
  return twin;
}

/**
 * @param {any} renderer
 * @param {any} material
 * @param {Stack} stack
 * @param {boolean} isPass Whether the material is not the mesh's own.
 */
export function warpedMaterial(renderer, material, stack, isPass) {
  const { program } = stack;
  const patch = patched.get(material);
  const isOnTop = patch && patch.hook === material.onBeforeCompile && patch.key === material.customProgramCacheKey;
  if (isOnTop && patch.program === program) return material;
  const key = isPass ? -program.key : program.key;
  let twin = twins.get(material)?.get(key);
  if (!twin && !canBeWarped(material)) {
    program.warnOnce(`${describeMaterial(material)} has no "${projection}", so it draws the unwarped mesh`);
    return material;
  }
  if (!twin) {
    const byKey = twins.get(material) ?? new Map();
    twin = createTwin(material, stack, isPass, () => byKey.get(key) === twin && byKey.delete(key));
    twins.set(material, byKey.set(key, twin));
  }
  // three.js sets these two on the material for one draw.
  if (material.isShaderMaterial) twin.uniformsNeedUpdate = material.uniformsNeedUpdate;
  if (material.isMeshDistanceMaterial) renderer.properties.get(twin).light = renderer.properties.get(material).light;
  return twin;
}
