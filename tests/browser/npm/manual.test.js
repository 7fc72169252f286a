// Each block of JavaScript in the reference runs, in Node, after its page's commands.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { root, warpcPath } from '../harness.js';
import { importBuilt, install, scratchFolder, writeFiles } from './project.js';

const { default: plugin } = await importBuilt('esbuild.js');

// The guide has its own test, and p5.js needs a canvas.
const pages = fs.readdirSync(path.join(root, 'docs')).filter((name) => name.endsWith('.md') && !['guide.md', 'p5.md'].includes(name));

const warps = {
  'sway.warp': 'uniform float strength = 1; offset.x = strength * position.y;',
  'sea.warp': `struct Wave { vec2 direction; float height; };
    uniform Wave swell, waves[3];
    out float vFoam;
    offset.y = vFoam = (swell.height + waves[2].height) * sin(dot(swell.direction, position.xz));`,
};

// What the blocks take as given, as globals, which a block may declare again.
const withThree = (target, library) => `
  import * as THREE from '${library}';
  import * as TSL from 'three/tsl';
  import applyTwist from './twist.warp?${target}';
  import applySway from './sway.warp?${target}';
  import applySea from './sea.warp?${target}';
  const Material = THREE.MeshStandardNodeMaterial ?? THREE.MeshStandardMaterial;
  const make = () => new THREE.Mesh(new THREE.PlaneGeometry(20, 20, 4, 4).rotateX(-Math.PI / 2), new Material());
  const [mesh, ocean, trees] = [make(), make(), Array.from({ length: 8 }, make)];
  const sapling = make();
  Object.assign(globalThis, {
    THREE, applyTwist, applySea, trees, sapling, mix: TSL.mix, color: TSL.color, varyingProperty: TSL.varyingProperty,
    applyLean: applySway, applyWind: applySway, applyWobble: applyTwist, applyPuff: applyTwist,
    mesh, water: make(), box: make(), boat: make(), material: new Material(), plainMaterial: new Material(),
    gltf: { scene: new THREE.Group().add(make()) }, forest: new THREE.Group().add(make()),
    gui: { add: (object, key) => assert.equal(typeof object[key], 'number') },
  });
  const start = (apply, object) => apply(THREE, object);
  Object.assign(globalThis, { sea: start(applySea, ocean), wind: start(applySway, sapling), flag: start(applySway, make()) });
  if (!declaresTwist) globalThis.twist = start(applyTwist, mesh);`;

const numbers = 'Object.assign(globalThis, { time: 1, amount: 0.5, bounce: 0.1 });';
const givens = {
  'babylon.md': `
    import BABYLON from 'babylonjs';
    import applyTwist from './twist.warp?babylon';
    import applySea from './sea.warp?babylon';
    const engine = Object.defineProperty(new BABYLON.NullEngine(), 'webGLVersion', { value: 2 });
    const scene = new BABYLON.Scene(engine);
    globalThis.WebGL2RenderingContext = BABYLON.VertexBuffer; // for the numbers of its types
    const make = () => BABYLON.CreateGround('', { width: 20, height: 20 }, scene);
    const mesh = make();
    Object.assign(globalThis, { BABYLON, scene, mesh, sea: applySea(BABYLON, make()) });
    if (!declaresTwist) globalThis.twist = applyTwist(BABYLON, mesh);`,
  'cpu.md': `import { twist_bounds } from './twist.mjs'; globalThis.twist_bounds = twist_bounds; ${numbers}`,
  'precompute.md': `${numbers} globalThis.program = {};
    globalThis.gl = { getUniformLocation() {}, uniform4fv: (place, values) => assert.ok(values.every(Number.isFinite)) };`,
  'npm.md': `${withThree('three', 'three')}
    import { readFileSync } from 'node:fs';
    import { compile } from 'warpc';
    const { attributes, index } = mesh.geometry;
    Object.assign(globalThis, {
      bytesOfWasm: readFileSync('node_modules/warpc/warpc.wasm'),
      result: await compile('offset.y = uv.x;', { slopes: 'mesh', reflect: true }),
      positions: attributes.position.array, normals: attributes.normal.array, uvs: attributes.uv.array, indices: index.array,
    });`,
  'tsl.md': withThree('tsl', 'three/webgpu'),
};

const folder = scratchFolder(warps);
fs.cpSync(path.join(root, 'docs/examples'), folder, { recursive: true, filter: (file) => !file.endsWith('node_modules') });
install(folder, ['three', 'babylonjs', 'vite']);
const env = { ...process.env, PATH: `${path.dirname(warpcPath)}:${process.env.PATH}` };

async function bundled(name, contents) {
  writeFiles(folder, { [`${name}.source.js`]: contents });
  const [entry, outfile] = [`${name}.source.js`, `${name}.mjs`].map((file) => path.join(folder, file));
  await build({ entryPoints: [entry], outfile, bundle: true, format: 'esm', packages: 'external', plugins: [plugin()], logLevel: 'silent' });
  return JSON.stringify(pathToFileURL(outfile).href);
}

for (const page of pages) {
  const text = fs.readFileSync(path.join(root, 'docs', page), 'utf8');
  const blocksOf = (language) => [...text.matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g'))].map(([, block]) => block);
  if (blocksOf('js').length === 0) continue;

  it(`the JavaScript of ${page} runs`, async () => {
    for (const block of blocksOf('sh')) execFileSync('sh', ['-ec', block], { cwd: folder, env });
    const lines = [];
    for (const [index, block] of blocksOf('js').entries()) {
      const head = `import assert from 'node:assert/strict'; const declaresTwist = ${block.includes('const twist')};`;
      lines.push(`await import(${await bundled(`given${index}`, head + (givens[page] ?? withThree('three', 'three')))});`);
      lines.push(`await import(${await bundled(`block${index}`, block)});`);
    }
    execFileSync(process.execPath, ['--input-type=module', '-e', lines.join('\n')], { cwd: folder, stdio: 'pipe' });
  });
}
