// The GLSL of a stack of warps, for the engines that take GLSL.

import { layerGlsl, vertexGlsl } from 'generated';

/** @import { Program } from './stack.js' */
/** @import { Warp, WarpVariable } from './warp.js' */

/** @type {Set<string> | undefined} */
let sharedNames;

/**
 * Gives the names in one warp's text the number of its layer, unless all layers share them.
 * @type {(text: string, index: number) => string}
 */
export function inLayer(text, index) {
  if (index === 0) return text;
  const shared = (sharedNames ??= new Set(['WARPC_SKINNED', 'warpcSkin', ...vertexGlsl.split(/\W/)]));
  return text.replace(/\b(warpc|WARPC)([A-Z_]\w*)/g, (name, start, rest) =>
    shared.has(name) ? name : start + index + rest,
  );
}

/**
 * A uniform's name in the shader. It is numbered, since an engine may have a use for any word.
 * @type {(warp: Warp, uniform: WarpVariable, index: number) => string}
 */
export function uniformName(warp, uniform, index) {
  return `warpc${index || ''}Uniform${warp.parameters.indexOf(uniform)}`;
}

/** @param {Warp} warp */
export const hasSlopes = (warp) => warp.slopes.attributes.length > 0;

/** @param {Warp} warp With pixel normals, only the CPU takes them from the mesh. */
export const drawsSlopes = (warp) => hasSlopes(warp) && !warp.pixel;

/** @type {(program: Program, warp: Warp) => boolean} */
const readsMesh = ({ weld }, warp) => weld || drawsSlopes(warp);

/**
 * Whether a layer's slopes must follow what has been done to the surface before it.
 * @type {(program: Program, index: number) => boolean}
 */
export function followsSteps({ layers }, index) {
  return hasSlopes(layers[index].warp) && (index > 0 || layers[index].isPlaced);
}

/**
 * Whether a later layer needs to know what this one does to two steps along the surface.
 * @type {(program: Program, index: number) => boolean}
 */
export function movesSteps({ layers }, index) {
  return layers.slice(index + 1).some(({ warp }) => hasSlopes(warp));
}

/**
 * Of two varyings with one name, that of the later warp is the one that the fragment shader gets.
 * @type {(program: Program, index: number, varying: WarpVariable) => boolean}
 */
export function isOverwritten({ layers }, index, { name }) {
  return layers.slice(index + 1).some(({ warp }) => warp.varyings.some((each) => each.name === name));
}

/**
 * What goes before a vertex shader's main function.
 * @param {Program} program
 * @param {(varying: WarpVariable) => boolean} [isHidden] Whether it is to be no varying here.
 * @param {boolean} [withMotion] Whether each warp has a second layer, for the frame before.
 */
export function warpDefinitions(program, isHidden = () => false, withMotion = false) {
  const declared = new Set();
  const declareOnce = (/** @type {string} */ line) => (declared.size < declared.add(line).size ? line : '');
  const slopes = program.layers.find(({ warp }) => drawsSlopes(warp))?.warp.parts.slopes;
  const all = withMotion ? [...program.layers, ...program.layers] : program.layers;
  const layers = all.map(({ warp, isPlaced }, number) => {
    const index = number % program.layers.length;
    const hidden = warp.varyings.filter((each) => number > index || isHidden(each) || isOverwritten(program, index, each));
    const switches = [
      program.weld && 'WELD',
      isPlaced && 'PLACED',
      drawsSlopes(warp) && followsSteps(program, index) && 'FOLLOWS_STEPS',
      movesSteps(program, index) && 'MOVES_STEPS',
      ...hidden.map((each) => `HIDES_${warp.parameters.indexOf(each)}`),
    ];
    const macros = switches.map((name) => (name ? `#define WARPC_${name}` : ''));
    // Engines patch shaders as text, and a line that -g cites can hold the words that they look for.
    const own = warp.glsl.replace(/\/\/.*/g, '').replace(/^in [^;]*;/gm, declareOnce);
    const weld = readsMesh(program, warp) ? program.fits.weldGlsl : '';
    const texts = [...macros, own, warp.parts.variables?.padsGlsl, slopes?.slopesGlsl, weld, layerGlsl];
    return inLayer(texts.join('\n'), number);
  });
  return ['', vertexGlsl, slopes?.skinGlsl, ...layers, program.pixel?.vertexDefinitions(program)].join('\n');
}

/**
 * Statements that read each layer's slopes and welded normal.
 * @param {Program} program
 * @param {string} id The vertex's number.
 * @param {string} [blend] A skin's matrix. Those of its first four joints must be in `warpcJoints`.
 * @param {number} first The number of the first layer.
 */
export function meshStatements(program, id, blend, first = 0) {
  const calls = program.layers.map(({ warp }, index) => {
    const own = (/** @type {string} */ name) => inLayer(`warpc${name}`, first + index);
    const read = readsMesh(program, warp) ? `${own('ReadMesh')}(${id}, mat3(${blend ?? '1.0'}));` : '';
    return read + (blend && drawsSlopes(warp) ? `${own('FollowSkin')}(${id}, ${blend}, warpcJoints);` : '');
  });
  return calls.join('');
}

/**
 * Statements that take the vertex through every warp, and leave it in the mesh's space.
 * @param {Program} program
 * @param {'Point' | 'Surface' | 'Frame'} upTo
 * @param {string} place Any function that makes a layer's `warpcSpace` the matrix to its model's space.
 * @param {number} first The number of the first layer.
 */
export function warpStatements(program, upTo, place = '', first = 0) {
  const pixel = first === 0 ? program.pixel : undefined;
  const calls = program.layers.map(({ isPlaced }, index) => {
    const isNormalRead = program.layers.slice(index + 1).some(({ warp }) => warp.readsNormal);
    const call = upTo === 'Point' && isNormalRead ? 'Surface' : upTo;
    const own = (/** @type {string} */ name) => inLayer(`warpc${name}`, first + index);
    const space = isPlaced ? `${place}(${own('Space')})` : 'warpcModel';
    const probe = pixel?.probe(program, index, space) ?? '';
    return `\n${own('Enter')}(${space}); ${probe}${own(call)}(); ${own('Leave')}();`;
  });
  return `\nwarpcStartSteps();${calls.join('')}${pixel?.finish ?? ''}`;
}
