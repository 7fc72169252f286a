// Writes shaders in GLSL, WGSL and HLSL that call a warp's three functions with the same arguments.

/** The same numbers in [0, 1) on every run. */
export function randomNumbers(seed) {
  let state = seed;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

const WGSL_SCALARS = { i: 'i32', u: 'u32', b: 'bool' };

// The name of the texture that each kind of sampler gets, and its type in WGSL and HLSL, in the order of their bindings.
const TEXTURES = {
  sampler2D: ['picture', 'texture_2d<f32>', 'Texture2D'],
  sampler3D: ['volume', 'texture_3d<f32>', 'Texture3D'],
  samplerCube: ['sky', 'texture_cube<f32>', 'TextureCube'],
  sampler2DArray: ['layers', 'texture_2d_array<f32>', 'Texture2DArray'],
  usampler2D: ['counts', 'texture_2d<u32>', 'Texture2D<uint4>'],
};

export const widthOf = (type) => Number(/\d$/.exec(type) ?? 1);
const columnsOf = (type) => Number(/^mat(\d)/.exec(type)?.[1] ?? 1);

const GLSL = { type: (type) => type, array: (type, length) => `${type}[${length}]`, sampler: (name) => name, pointer: '' };

const WGSL = {
  type(type) {
    const [scalar, width] = [WGSL_SCALARS[type[0]] ?? 'f32', widthOf(type)];
    if (type.startsWith('mat')) return `mat${columnsOf(type)}x${width}<f32>`;
    return width === 1 ? scalar : `vec${width}<${scalar}>`;
  },
  array: (type, length) => `array<${WGSL.type(type)}, ${length}>`,
  sampler: (name) => `${name}, filtering`,
  pointer: '&',
};

// An array is a name here, as HLSL has no constructor for one.
const HLSL = {
  type(type) {
    const scalar = { i: 'int', u: 'uint', b: 'bool' }[type[0]] ?? 'float';
    if (type.startsWith('mat')) return `float${widthOf(type)}x${columnsOf(type)}`;
    return widthOf(type) === 1 ? scalar : scalar + widthOf(type);
  },
  matrix: (type, values) => `transpose(float${columnsOf(type)}x${widthOf(type)}(${values}))`,
  sampler: WGSL.sampler,
  pointer: '',
};

/** The parameters, each with the numbers that it is given: element by element, and column by column. */
export function withValues(parameters) {
  const random = randomNumbers(7777);
  const wholes = { i: () => Math.ceil(2 * random()), u: () => Math.floor(2 ** 32 * random()), b: () => random() < 0.6 };
  return parameters.map((parameter) => {
    const { type, length, kind } = parameter;
    const count = (length ?? 1) * widthOf(type) * columnsOf(type);
    const scalar = wholes[type[0]] ?? (() => Number((2 * random() - 1).toFixed(3)));
    const isGiven = kind !== 'varying' && !(type in TEXTURES);
    return { ...parameter, values: Array.from({ length: count }, isGiven ? scalar : () => 0) };
  });
}

function elementsOf(dialect, { type, length = 1, values }) {
  const size = values.length / length;
  const spell = (value) => (type[0] === 'u' ? `${value}u` : 'ib'.includes(type[0]) ? value : value.toFixed(3));
  return Array.from({ length }, (_, index) => {
    const list = values.slice(index * size, (index + 1) * size).map(spell).join(', ');
    return type.startsWith('mat') && dialect.matrix ? dialect.matrix(type, list) : `${dialect.type(type)}(${list})`;
  }).join(', ');
}

function argument(dialect, parameter) {
  const { name, type, length, kind } = parameter;
  if (kind === 'varying') return dialect.pointer + name;
  if (type in TEXTURES) return dialect.sampler(TEXTURES[type][0]);
  if (!length) return elementsOf(dialect, parameter);
  return dialect.array ? `${dialect.array(type, length)}(${elementsOf(dialect, parameter)})` : arrayName(parameter);
}

const arrayName = ({ name }) => `given_${name.replace(/\W/g, '_')}`;

/** Statements that are the same in both languages, and the `vec4` expressions that hold the results. */
function calls(dialect, { name, parameters, positionTakesNormal }) {
  const list = (...first) => [...first, ...rest].join(', ');
  const rest = withValues(parameters).map((parameter) => argument(dialect, parameter));
  const pointers = (...names) => list(...names.map((each) => dialect.pointer + each));
  const outputs = parameters.filter(({ kind }) => kind === 'varying');
  const vectors = ['p', 'n', 'q', 'm', 't', 'moved'];
  const results = [...vectors.map((each) => ({ name: each, type: 'vec3' })), ...outputs];
  const statements = `
    p = seed.xyz; q = p;
    n = normalize(seed.wxy); m = n;
    t = normalize(cross(n, seed.zwx));
    moved = ${name}_position(${positionTakesNormal ? list('p', 'n') : list('p')});
    ${name}_normal(${pointers('p', 'n')});
    ${name}_tangent(${pointers('q', 'm', 't')});`;
  const asFloats = (it) => {
    const type = widthOf(it.type) > 1 ? `vec${widthOf(it.type)}` : 'float';
    return `${dialect.type(type)}(${it.name}${it.length ? `[${it.length - 1}]` : ''})`;
  };
  const padded = results.map((it) => `${dialect.type('vec4')}(${asFloats(it)}${', 0.0'.repeat(4 - widthOf(it.type))})`);
  return { statements, results, padded };
}

const typeOf = (dialect, { type, length }) => (length ? dialect.array(type, length) : dialect.type(type));

export function glslCaller(functions, reflection) {
  const { statements, results, padded } = calls(GLSL, reflection);
  const source = `#version 300 es
    ${functions}
    ${Object.entries(TEXTURES).map(([type, [name]]) => `uniform highp ${type} ${name};`).join('\n')}
    in vec4 seed;
    ${padded.map((_, index) => `out vec4 result${index};`).join('\n')}
    void main() {
      ${results.map((it) => `${typeOf(GLSL, it)} ${it.name};`).join('\n')}
      ${statements}
      ${padded.map((value, index) => `result${index} = ${value};`).join('\n')}
    }`;
  return { source, resultCount: results.length };
}

export function wgslCaller(functions, reflection) {
  const { statements, results, padded } = calls(WGSL, reflection);
  const source = `${functions}
    @group(0) @binding(0) var<storage, read> seeds: array<vec4<f32>>;
    @group(0) @binding(1) var<storage, read_write> results: array<vec4<f32>>;
    @group(0) @binding(2) var filtering: sampler;
    ${Object.values(TEXTURES).map(([name, type], index) => `@group(0) @binding(${3 + index}) var ${name}: ${type};`).join('\n')}
    @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3<u32>) {
      _ = filtering; ${Object.values(TEXTURES).map(([name]) => `_ = ${name};`).join(' ')}
      let seed = seeds[id.x];
      ${results.map((it) => `var ${it.name}: ${typeOf(WGSL, it)};`).join('\n')}
      ${statements}
      ${padded.map((value, index) => `results[id.x * ${results.length} + ${index}] = ${value};`).join('\n')}
    }`;
  return { source, resultCount: results.length };
}

export function hlslCaller(functions, reflection) {
  const { statements, results, padded } = calls(HLSL, reflection);
  const arrays = withValues(reflection.parameters).filter(({ length, kind }) => length && kind !== 'varying');
  const source = `${functions}
    SamplerState filtering;
    ${Object.values(TEXTURES).map(([name, , type]) => `${type} ${name};`).join('\n')}
    ${arrays.map((it) => `static const ${HLSL.type(it.type)} ${arrayName(it)}[${it.length}] = {${elementsOf(HLSL, it)}};`).join('\n')}
    void main(float4 seed : TEXCOORD0, ${padded.map((_, index) => `out float4 result${index} : TEXCOORD${index}`).join(', ')}) {
      ${results.map((it) => `${HLSL.type(it.type)} ${it.name}${it.length ? `[${it.length}]` : ''};`).join('\n')}
      ${statements}
      ${padded.map((value, index) => `result${index} = ${value};`).join('\n')}
    }`;
  return { source, resultCount: results.length };
}
