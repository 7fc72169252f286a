// Pixel normals for three.js's node materials.
//
// The warps run at the start of the fragment shader. From then on the builder spells three.js's own
// varyings for the normal and the tangent as the pixel's, so maps and back faces work as ever.

import { setProperties } from '../core/patches.js';
import { sizeOfType } from '../core/types.js';
import { LayerBuild } from '../tsl/layer.js';
import { NativeWriter } from '../tsl/native.js';
import { combineNodes, isZeroNode, unitNode } from '../tsl/vectors.js';
import { checkStack, pixelVaryings } from './stack.js';
import { Carrier, carrier, cornerCarrier, isCarried } from './tsl-vertex.js';

/** @import { Program } from '../core/stack.js' */
/** @import { WarpVariable } from '../core/warp.js' */
/** @import { Argument, CodePart, TslNode } from '../tsl/native.js' */

/** @typedef {Record<'normal' | 'tangent' | 'right' | 'up' | 'variance', TslNode>} Footprint */

/**
 * @type {WeakMap<object, LayerBuild[]>} For each shader whose fragment stage has the warps, since both
 *   stages read their uniforms. The key is a builder's nodes: a builder itself may come as a proxy.
 */
const builtLayers = new WeakMap();

/** @type {(writers: NativeWriter[]) => LayerBuild[] | undefined} */
const layersOf = ([{ builder }]) => builtLayers.get(builder.nodes);

/** @type {(writer: NativeWriter, variable: WarpVariable) => TslNode[]} A matrix has one for each column. */
function columnsOf({ TSL }, { name, type }) {
  const { columns, rows } = sizeOfType(type);
  if (columns === 1) return [TSL.varyingProperty(type, name)];
  return Array.from({ length: columns }, (_, at) => TSL.varyingProperty(`vec${rows}`, `${name}_${at}`));
}

/** @type {(writer: NativeWriter, index: number, at: number) => CodePart} */
function readInput(writer, index, at) {
  const { type } = writer.warp.parameters[at];
  const columns = columnsOf(writer, carrier(index, at, type));
  if (!writer.warp.pixel?.steadied.includes(at)) return writer.construct({ type }, columns);
  const bits = columnsOf(writer, cornerCarrier(index, at, type));
  const corner = writer.node(type, [writer.isWgsl ? `bitcast<${writer.typeName({ type })}>(` : 'intBitsToFloat(', bits, ')']);
  const gap = corner.sub(columns[0]);
  return columns[0].add(gap.mul(writer.TSL.step(gap.abs(), corner.abs().mul(1e-5))));
}

/** @type {(writer: NativeWriter, index: number | string, footprint: Footprint) => Footprint} */
function throughCarriedMap(writer, index, { normal, tangent, right, up, variance }) {
  const columns = columnsOf(writer, carrier(index, 'map', 'mat3'));
  const [hand] = columnsOf(writer, carrier(index, 'hand', 'float'));
  const cofactors = columns.map((_, at) => columns[(at + 1) % 3].cross(columns[(at + 2) % 3]));
  const move = (/** @type {TslNode} */ vector) => combineNodes(columns, vector).toVar();
  return { normal: combineNodes(cofactors, normal).mul(hand).toVar(), tangent: move(tangent), right: move(right), up: move(up), variance };
}

/**
 * @param {NativeWriter} writer
 * @param {Program} program
 * @param {number} index
 * @param {LayerBuild} layer
 * @param {Footprint | undefined} before
 * @param {Map<string, string>} locals Gets the variable that holds each varying.
 * @returns {Footprint}
 */
function shadeLayer(writer, program, index, layer, before, locals) {
  const { TSL, warp } = writer;
  const carried = (/** @type {string} */ stem) => columnsOf(writer, carrier(index, stem, 'vec3'))[0];
  const position = carried('position');
  // TSL's own dFdy has another sign in WGSL than the one that the warp's function takes.
  const screenSlope = (/** @type {string} */ axis) => writer.node('vec3', [writer.isWgsl ? 'dpd' : 'dFd', axis, '(', position, ')']);
  const start = before
    ? throughCarriedMap(writer, index, before)
    : { normal: carried('normal'), tangent: carried('tangent'), right: screenSlope('x'), up: screenSlope('y'), variance: TSL.float(0) };
  /** @type {Argument[]} */
  const inputs = warp.parameters.flatMap((parameter, at) => {
    if (parameter.kind === 'varying') return [{ changes: parameter }];
    return layer.uniformArguments(parameter) ?? [{ value: isCarried(warp, parameter) ? readInput(writer, index, at) : TSL.vec4(0) }];
  });
  const vectors = [position, start.normal, start.tangent, start.right, start.up].map((value) => ({ value, changes: { type: 'vec3' } }));
  const code = writer.code({ glsl: warp.pixel?.fragment ?? '', wgsl: warp.wgsl }, index);
  const results = writer.call('warpc_footprint', [...vectors, { changes: { type: 'float' } }, ...inputs], code);
  for (const varying of pixelVaryings(program, index)) locals.set(varying.name, results[6 + warp.varyings.indexOf(varying)][1]);
  const [normal, tangent, right, up] = results.slice(1, 5).map((result) => writer.node('vec3', [result]));
  const kept = writer.select('vec3', isZeroNode(writer, normal), start.normal, normal);
  return { normal: kept, tangent, right, up, variance: start.variance.add(writer.node('float', [results[5]])) };
}

/**
 * What the fragment shader says in place of a varying.
 * @type {(name: string, spelling: string, locals: Map<string, string>) => string}
 */
function respell(name, spelling, locals) {
  if (locals.has(name)) return locals.get(name) ?? '';
  const [, stem, indexes] = /^(.*?)((?:_\d+)*)$/.exec(name) ?? [];
  if (indexes && locals.has(stem)) return locals.get(stem) + indexes.replace(/_(\d+)/g, '[$1]');
  if (/v_normalView(Geometry)?$/.test(name)) return 'warpcViewNormal';
  if (/v_normalWorld(Geometry)?$/.test(name)) return 'warpcWorldNormal';
  if (name.endsWith('v_tangentView')) return 'warpcViewTangent';
  const across = 'cross(warpcViewNormal, warpcViewTangent)';
  return name.endsWith('v_bitangentView') ? `(${across} * sign(dot(${across}, ${spelling})))` : spelling;
}

/**
 * three.js would drop an assignment that only text reads, so this is a statement of its own.
 * @type {(writer: NativeWriter, type: string, name: string, value: TslNode) => void}
 */
function declare(writer, type, name, value) {
  const statement = writer.node('void', [`${writer.isWgsl ? 'let' : type} ${name} = `, value], (code) => {
    writer.builder.addLineFlowCode(code);
    return '';
  });
  (statement.toStack ?? statement.append).call(statement);
}

/** @type {(three: any, builder: any, program: Program) => void} */
function shadePixels(three, builder, program) {
  const { cameraViewMatrix, vec4 } = three.TSL;
  const writers = program.layers.map(({ warp }, index) => new NativeWriter(warp, index, three, builder));
  const layers = writers.map((writer, index) => new LayerBuild(writer, program, index));
  builtLayers.set(builder.nodes, layers);
  /** @type {Map<string, string>} */
  const locals = new Map();
  /** @type {(before: Footprint | undefined, index: number) => Footprint} */
  const shade = (before, index) => shadeLayer(writers[index], program, index, layers[index], before, locals);
  const [first, ...later] = [...writers.keys()].filter((index) => writers[index].warp.pixel);
  const [writer] = writers;
  const { normal, tangent, variance } = throughCarriedMap(writer, '', later.reduce(shade, shade(undefined, first)));
  const viewNormal = unitNode(writer, normal);
  declare(writer, 'vec3', 'warpcViewNormal', viewNormal);
  declare(writer, 'vec3', 'warpcWorldNormal', vec4(viewNormal, 0).mul(cameraViewMatrix).xyz);
  declare(writer, 'vec3', 'warpcViewTangent', unitNode(writer, tangent));
  declare(writer, 'float', 'warpcVariance', variance);
  const { getPropertyName } = builder;
  builder.getPropertyName = (/** @type {any} */ node, stage = builder.shaderStage) => {
    const spelling = getPropertyName.call(builder, node, stage);
    return node.isNodeVarying && stage === 'fragment' ? respell(node.name, spelling, locals) : spelling;
  };
}

/** @type {(TSL: any, material: any) => void} As the last two functions of fragment.glsl do. */
function roughen({ expression, roughness, shininess, float }, material) {
  const variance = expression('warpcVariance', 'float');
  if (material.isMeshStandardNodeMaterial) roughness.assign(roughness.pow(4).add(variance).min(1).pow(0.25));
  if (!material.isMeshPhongNodeMaterial) return;
  shininess.assign(float(2).div(float(2).div(shininess.add(2)).add(variance)).sub(2).max(shininess.min(1)));
}

/**
 * three.js copies these to the node material that it makes for a plain one.
 * @param {any} three
 * @param {any} material
 * @param {Map<string, Program>} programs Each module may have its own copy of this file.
 * @returns {() => void} What undoes it.
 */
function hookMaterial(three, material, programs) {
  const own = { ...material };
  /** @type {(self: any, name: string, builder: any) => void} */
  const callOwn = (self, name, builder) => (own[name] ?? Object.getPrototypeOf(self)[name]).call(self, builder);
  return setProperties(material, {
    /** @this {any} @param {any} builder */
    setupDiffuseColor(builder) {
      const program = programs.get(this.warpcProgram);
      program?.pixel?.shadePixels(three, builder, program);
      callOwn(this, 'setupDiffuseColor', builder);
    },
    /** @this {any} @param {any} builder */
    setupVariants(builder) {
      callOwn(this, 'setupVariants', builder);
      if (programs.get(this.warpcProgram)?.pixel) roughen(three.TSL, this);
    },
  });
}

/** @type {(writers: NativeWriter[], program: Program) => Carrier | undefined} */
const carrierFor = (writers, program) => (layersOf(writers) ? new Carrier(writers, program) : undefined);

export const pixel = { checkStack, layersOf, carrierFor, hookMaterial, shadePixels };
