// A step of `make npm`, and not in the package: writes the declarations for imported warps.
// Those of the engine modules come from their own JSDoc, so they cannot fall behind.
//
//     node declare.js PACKAGE_FOLDER TSCONFIG
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { modelTargets, moduleTargets, targets } from './query.js';

const [folder, tsconfig] = process.argv.slice(2).map((name) => path.resolve(name));
/** @type {typeof import('typescript')} */
const ts = createRequire(tsconfig)('typescript');
/** @type {typeof import('./node.js')} */
const { compile } = await import(pathToFileURL(path.join(folder, 'node.js')).href);

/** @param {string} target */
async function writeModule(target) {
  const options = /** @type {import('./core.js').Options} */ ({ target, noValidate: true });
  const result = await compile('normal * uv.x', options);
  if (!result.ok) throw new Error(result.report);
  const file = path.join(folder, 'types', `${target}.js`);
  writeFileSync(file, result.output);
  return file;
}

/** @param {string[]} modules Gives their declarations as one text each. */
function declarationsOf(modules) {
  const { config } = ts.readConfigFile(tsconfig, (name) => readFileSync(name, 'utf8'));
  const { options } = ts.convertCompilerOptionsFromJson(
    config.compilerOptions,
    path.dirname(tsconfig),
  );
  const settings = { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true };
  const program = ts.createProgram(modules, {
    ...options,
    ...settings,
    baseUrl: path.dirname(tsconfig),
  });
  return modules.map((file) => {
    let text = '';
    program.emit(program.getSourceFile(file), (name, written) => (text = written));
    if (!text.includes('export default')) throw new Error(`${file} gives no declarations`);
    // A project has only its own engine installed.
    return text.replace(/^(?!\s*\/?\*).*\bimport\(.*$/gm, '// @ts-ignore\n$&');
  });
}

/** @param {string} target */
function exportsOf(target) {
  if (moduleTargets.includes(target)) {
    return [
      `export * from 'warpc/types/${target}';`,
      `export { default } from 'warpc/types/${target}';`,
    ];
  }
  return [
    `const output: ${modelTargets.includes(target) ? 'Uint8Array' : 'string'};`,
    'export default output;',
    'export const reflection: Record<string, any>;',
    ...(target === 'vertex'
      ? ['export const fragment: string; // with `fragment` in the query']
      : []),
  ];
}

/** @type {(pattern: string, target: string) => string} */
const ambient = (pattern, target) =>
  `declare module '${pattern}' {\n  ${exportsOf(target).join('\n  ')}\n}\n`;

mkdirSync(path.join(folder, 'types'), { recursive: true });
const texts = declarationsOf(await Promise.all(moduleTargets.map(writeModule)));
moduleTargets.forEach((target, at) =>
  writeFileSync(path.join(folder, 'types', `${target}.d.ts`), texts[at]),
);

// A pattern may have only one star, so the target goes last in a query.
const blocks = targets.flatMap((target) => [
  ambient(`*?${target}`, target),
  ambient(`*&${target}`, target),
]);
writeFileSync(
  path.join(folder, 'client.d.ts'),
  [ambient('*.warp', 'vertex'), ...blocks].join('\n'),
);
