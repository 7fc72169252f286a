// Runs a warp's functions with tools outside the browser, on the arguments that callers.js gives.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { widthOf, withValues } from './callers.js';

const run = (program, args, options) => execFileSync(program, args, { encoding: 'utf8', maxBuffer: 1 << 28, ...options });

/** HLSL as GLSL ES 3.00, by way of SPIR-V. */
export function hlslAsGlsl(source, folder) {
  const [text, binary] = ['caller.hlsl', 'caller.spv'].map((name) => path.join(folder, name));
  writeFileSync(text, source);
  run('glslangValidator', ['-D', '-V', '-S', 'vert', '-e', 'main', '--auto-map-bindings', '-o', binary, text]);
  const glsl = run('spirv-cross', ['--es', '--version', '300', binary]);
  // Each pair of a texture and a sampler has become a uniform, and the page binds one for each texture.
  const lines = glsl.replace(/SPIRV_Cross_Combined(\w+?)(filtering|SPIRV_Cross_DummySampler)/g, '$1').split('\n');
  return lines.filter((line, index) => !line.startsWith('uniform ') || lines.indexOf(line) === index).join('\n');
}

const unit = (vector) => vector.map((value) => value / Math.hypot(...vector));
const cross = (a, b) => [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);

/** The position, normal and tangent of each seed. */
function vertices(seeds) {
  return Array.from({ length: seeds.length / 4 }, (_, index) => {
    const [x, y, z, w] = seeds.slice(4 * index, 4 * index + 4).map(Math.fround);
    const normal = unit([w, x, y]);
    return [[x, y, z], normal, unit(cross(normal, [z, w, x]))];
  });
}

/** The last element of an array, as four numbers. */
const padded = (values, type) => [...values.slice(-widthOf(type)).map(Number), 0, 0, 0].slice(0, 4);

export async function runJs({ functions, reflection, seeds, texture }) {
  const module = await import(`data:text/javascript,${encodeURIComponent(functions)}`);
  const call = (suffix, ...first) => module[`${reflection.name}_${suffix}`](...first, ...rest);
  const parameters = withValues(reflection.parameters);
  const rest = parameters.map(({ type, kind, length, values }) => {
    if (type === 'sampler2D') return { ...texture, texels: texture.texels.map((value) => value / 255) };
    return kind === 'varying' || length || values.length > 1 ? values : values[0];
  });
  return vertices(seeds).flatMap(([p, n, t]) => {
    const [q, m, moved] = [[...p], [...n], [...p]];
    call('position', moved, ...(reflection.positionTakesNormal ? [n] : []));
    call('normal', p, n);
    call('tangent', q, m, t);
    const varyings = parameters.filter(({ kind }) => kind === 'varying').map(({ values, type }) => padded(values, type));
    return [...[p, n, q, m, t, moved].map((vector) => [...vector, 0]), ...varyings].flat();
  });
}

const C_TYPES = { i: 'int32_t', u: 'uint32_t', b: 'bool' };
const C_FLAGS = ['-Wall', '-Wextra', '-Wpedantic', '-Werror', '-ffp-contract=off', '-fsanitize=undefined', '-fno-sanitize-recover'];

function declareInC({ type, kind, length, values }, index) {
  if (type === 'sampler2D') return `const warpc_texture picture${index} = {WIDTH, HEIGHT, texels, false}, *a${index} = &picture${index};`;
  const numbers = values.map((value) => (type[0] in C_TYPES ? `${value}${type[0] === 'u' ? 'u' : ''}` : `${value.toFixed(3)}f`));
  const isArray = kind === 'varying' || length || values.length > 1;
  return `${C_TYPES[type[0]] ?? 'float'} a${index}${isArray ? `[] = {${numbers}}` : ` = ${numbers}`};`;
}

function printInC({ type, kind, values }, index) {
  const at = (part) => (part < widthOf(type) ? `(double)a${index}[${values.length - widthOf(type) + part}]` : '0.0');
  return kind === 'varying' ? `printf("%.9g %.9g %.9g %.9g ", ${[0, 1, 2, 3].map(at)});` : '';
}

/** `compiler` is a command and its first flags. */
export function runC({ functions, reflection, seeds, texture, folder }, compiler) {
  const parameters = withValues(reflection.parameters);
  const call = (suffix, ...first) => `${reflection.name}_${suffix}(${[...first, ...parameters.map((_, index) => `a${index}`)]});`;
  const source = `${functions}
    #include <stdio.h>
    enum { WIDTH = ${texture.width}, HEIGHT = ${texture.height} };
    float texels[] = {${texture.texels.map((value) => `${value} / 255.0f`)}};
    int main(void) {
      ${parameters.map(declareInC).join('\n')}
      float v[6][3];
      while (scanf("%f %f %f", v[0], v[0] + 1, v[0] + 2) == 3) {
        for (int i = 3; i < 18; i++) if (scanf("%f", &v[i / 3][i % 3]) != 1) return 1;
        ${call('position', 'v[5]', ...(reflection.positionTakesNormal ? ['v[1]'] : []))}
        ${call('normal', 'v[0]', 'v[1]')}
        ${call('tangent', 'v[2]', 'v[3]', 'v[4]')}
        for (int i = 0; i < 6; i++) printf("%.9g %.9g %.9g 0 ", v[i][0], v[i][1], v[i][2]);
        ${parameters.map(printInC).join('')}
      }
      return 0;
    }\n`;
  const [text, program] = ['caller.c', 'caller'].map((name) => path.join(folder, name));
  writeFileSync(text, source);
  run(compiler[0], [...compiler.slice(1), ...C_FLAGS, text, '-o', program, '-lm']);
  const input = vertices(seeds).flatMap(([p, n, t]) => [p, n, p, n, t, p].flat()).join(' ');
  return run(program, [], { input }).trim().split(' ').map(Number);
}
