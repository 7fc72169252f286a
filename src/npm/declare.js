// A step of `make npm`, and not in the package: writes the declarations for imported warps.
// Those of the runtime come from its own JSDoc, so they cannot fall behind.
//
//     node declare.js PACKAGE_FOLDER
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { modelTargets, moduleTargets, targets } from './query.js';

const folder = path.resolve(process.argv[2]);
const runtime = fileURLToPath(new URL('../runtime', import.meta.url));

function declareRuntime() {
  const entries = moduleTargets.map((target) => path.join(runtime, target, 'index.js'));
  const ambient = ['generated.d.ts', 'engines.d.ts'].map((name) => path.join(runtime, name));
  const program = ts.createProgram([...entries, ...ambient], {
    allowJs: true,
    strict: true,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.ES2022,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    rootDir: runtime,
    outDir: path.join(folder, 'types'),
  });
  const { emitSkipped } = program.emit(undefined, (file, text) => {
    mkdirSync(path.dirname(file), { recursive: true });
    // A project has only its own engine installed.
    writeFileSync(file, text.replace(/^(?!\s*\/?\*).*\bimport\(["'][^.].*$/gm, '// @ts-ignore\n$&'));
  });
  if (emitSkipped) throw new Error('the runtime gives no declarations');
}

/** @param {string} target */
function exportsOf(target) {
  if (moduleTargets.includes(target)) {
    return [
      `const applyWarp: ReturnType<typeof import('warpc/runtime/${target}').defineWarp>;`,
      'export default applyWarp;',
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

declareRuntime();

// A pattern may have only one star, so the target goes last in a query.
const blocks = targets.flatMap((target) => [
  ambient(`*?${target}`, target),
  ambient(`*&${target}`, target),
]);
writeFileSync(
  path.join(folder, 'client.d.ts'),
  [ambient('*.warp', 'vertex'), ...blocks].join('\n'),
);
