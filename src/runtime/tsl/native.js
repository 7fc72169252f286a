// Nodes that hold WGSL or GLSL. three.js's own function nodes cannot pass arrays or hand back
// several values, and its `select` is a branch.

import { inLayer } from '../core/shader.js';
import { sizeOfType } from '../core/types.js';

/** @import { Warp } from '../core/warp.js' */

/** @typedef {any} TslNode */

/** @typedef {any} CodePart Text, a node whose own code goes there, or a list of those. */

/** @typedef {{type: string, length?: number}} ValueType As in GLSL. */

/**
 * What a function gets. With `changes`, it gets a variable, which starts as `value` if there is one.
 * @typedef {{value?: CodePart, changes?: ValueType}} Argument
 */

/** @param {string} type */
export function scalarOfType(type) {
  return { i: 'int', u: 'uint', b: 'bool' }[type[0]] ?? 'float';
}

/**
 * @param {ValueType} valueType
 * @returns {string}
 */
function wgslType({ type, length }) {
  if (length) return `array<${wgslType({ type })}, ${length}>`;
  const { columns, rows } = sizeOfType(type);
  const scalar = { int: 'i32', uint: 'u32', float: 'f32' }[scalarOfType(type)] ?? 'bool';
  if (columns > 1) return `mat${columns}x${rows}<f32>`;
  return rows > 1 ? `vec${rows}<${scalar}>` : scalar;
}

/** @param {CodePart[]} parts */
const withCommas = (parts) => parts.map((part, index) => (index ? [', ', part] : part));

/** @type {WeakMap<object, {variableCount: number, codes: Map<string, TslNode>}>} By builder. */
const shaders = new WeakMap();

/** Writes one warp's nodes in one shader, in the language of its renderer's back end. */
export class NativeWriter {
  #index;
  #shader;

  /**
   * @param {Warp} warp
   * @param {number} index Of its layer.
   * @param {any} three
   * @param {any} builder
   */
  constructor(warp, index, three, builder) {
    this.warp = warp;
    this.three = three;
    this.TSL = three.TSL;
    this.builder = builder;
    this.isWgsl = builder.renderer.backend.isWebGPUBackend === true;
    this.#index = index;
    this.#shader = shaders.get(builder) ?? { variableCount: 0, codes: new Map() };
    shaders.set(builder, this.#shader);
  }

  /** @param {{glsl: string, wgsl?: string}} texts Of functions. */
  code({ glsl, wgsl = '' }, index = 0) {
    const { codes } = this.#shader;
    const text = inLayer(this.isWgsl ? wgsl : glsl, index);
    if (!codes.has(text)) codes.set(text, this.TSL.code(text));
    return codes.get(text);
  }

  /** @param {ValueType} valueType */
  typeName({ type, length }) {
    if (this.isWgsl) return wgslType({ type, length });
    return length ? `${type}[${length}]` : type;
  }

  /**
   * @param {string} type
   * @param {CodePart[]} parts
   * @param {(code: string) => string} [finish] Gives what stands where the node is used.
   * @returns {TslNode}
   */
  node(type, parts, finish = (code) => code) {
    const flat = parts.flat(/** @type {1} */ (Infinity));
    const node = new this.three.Node(type);
    node.children = [...new Set(flat.filter((part) => part.isNode))];
    node.generate = (/** @type {any} */ builder) => {
      const build = (/** @type {TslNode} */ part) =>
        part.build(builder, part.isTextureNode ? 'property' : part.getNodeType(builder));
      return finish(flat.map((part) => (part.isNode ? build(part) : part)).join(''));
    };
    return this.TSL.nodeObject(node);
  }

  /**
   * @param {ValueType} valueType
   * @param {CodePart[]} parts
   */
  construct(valueType, parts) {
    return [this.typeName(valueType), '(', withCommas(parts), ')'];
  }

  /**
   * Both values are worked out, so one that is used again is never left inside a branch.
   * @param {string} type
   * @param {TslNode} condition
   * @param {TslNode} ifTrue
   * @param {TslNode} ifFalse
   */
  select(type, condition, ifTrue, ifFalse) {
    const parts = this.isWgsl
      ? ['select(', withCommas([ifFalse, ifTrue, condition]), ')']
      : ['(', condition, ' ? ', ifTrue, ' : ', ifFalse, ')'];
    return this.node(type, parts).toVar();
  }

  /**
   * @param {TslNode} texture Of floats.
   * @param {TslNode} place
   */
  texel(texture, place) {
    const load = this.isWgsl ? 'textureLoad(' : 'texelFetch(';
    return this.node('vec4', [load, texture, ', ', place, ', 0)']);
  }

  /**
   * @param {ValueType} valueType
   * @param {CodePart} [value]
   */
  #declare(valueType, value) {
    const [name, type] = [`warpcLocal${this.#shader.variableCount++}`, this.typeName(valueType)];
    const declaration = this.isWgsl ? `var ${name}: ${type}` : `${type} ${name}`;
    return { name, statement: [declaration, value ? [' = ', value] : '', ';\n\t'] };
  }

  /**
   * Calls a function that warpc wrote, once, where the first of its results is used.
   * @param {string} name
   * @param {Argument[]} given
   * @param {TslNode} [functions] The code that has it, if that is not the warp's.
   * @returns {CodePart[]} A result for each argument that changes.
   */
  call(name, given, functions = this.code(this.warp, this.#index)) {
    const locals = given.map(({ value, changes }) => changes && this.#declare(changes, value));
    const pointer = this.isWgsl ? '&' : '';
    const passed = locals.map((local, at) => (local ? pointer + local.name : given[at].value));
    const declared = locals.flatMap((local) => local ?? []);
    // The function for a position alone returns it.
    const isReturned = name === 'warpc_position';
    if (isReturned) passed[0] = declared[0].name;
    const statements = [
      declared.map(({ statement }) => statement),
      isReturned ? `${declared[0].name} = ` : '',
      [`${inLayer(name, this.#index)}(`, withCommas(passed), ')'],
    ];
    const call = this.node('void', statements, (code) => {
      functions.build(this.builder);
      this.builder.addLineFlowCode(code);
      return '';
    });
    return declared.map((local) => [call, local.name]);
  }
}
