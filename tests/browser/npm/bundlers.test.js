// The plug-ins for Rollup, esbuild and webpack, the queries that all share, and their declarations.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import * as esbuild from 'esbuild';
import * as rollup from 'rollup';
import webpack from 'webpack';
import { root, warpc } from '../harness.js';
import { install, pinned, saveByRename, scratchFolder, until, writeFiles } from './project.js';

const twist =
  '#include "parts/bend"\nuniform float amount = 0.5;\noffset.x = amount * bend(position.y);\n';
const bend = (name) => `float bend(float y) {\n  return ${name}(y);\n}\n`;
const project = scratchFolder({
  'twist.warp': twist,
  'parts/bend.glsl': bend('sin'),
  'sea.vert': fs.readFileSync(path.join(root, 'docs/examples/sea.vert')),
  'cube.obj': fs.readFileSync(path.join(root, 'docs/examples/cube.obj')),
  'flag.warp': 'offset.z = uv.x * sin(6 * uv.x - time);',
  'wave.warp': 'offset.y = sin(position.x - time);',
  'two.js': `
    export { default as twist } from './twist.warp?three';
    export { default as wave } from './wave.warp?three';`,
  'claimed.js': `
    export { default as apply } from './sea.vert?slopes=mesh&three';
    export { default as mended } from './sea.vert?include=./parts/.&shader';
    export { default as text } from './sea.vert';`,
  'text-loader.cjs': 'module.exports = (text) => `export default ${JSON.stringify(text)};`;',
  'drawn.js': "export { default } from './twist.warp?three&draw-only';",
  'sloped.js': "export { default } from './flag.warp?three';",
  'queries.js': `
    export { default as plain } from './twist.warp';
    export { default as apply } from './twist.warp?three';
    export { default as wgsl, reflection } from './twist.warp?std=wgsl&set=amount=1+time&no-validate&function';
    export { fragment } from './twist.warp?fragment&shading=lit&vertex';
    export { twist_position } from './twist.warp?target=function&std=js';
    export { default as model } from './twist.warp?mesh=cube.obj&bake';
    export { default as sea } from './sea.vert?shader';`,
});
install(project, ['@types/three']);
const requireInProject = createRequire(path.join(project, 'index.js'));
const pluginOf = async (name) => (await import(requireInProject.resolve(`warpc/${name}`))).default;

/** Each starts watching, calls `tell` with the code or the errors of every build, and gives what stops it.
 * `others` are plug-ins that come first, or for webpack, rules. */
const bundlers = {
  rollup(input, plugin, tell, others) {
    const watcher = rollup.watch({ input, plugins: [...others, plugin], watch: { skipWrite: true } });
    watcher.on('event', async ({ code, error, result }) => {
      if (code === 'ERROR')
        tell({ errors: `${error.loc?.file}:${error.loc?.line}: ${error.message}` });
      if (code === 'BUNDLE_END') tell({ code: (await result.generate({})).output[0].code });
    });
    return () => watcher.close();
  },
  async esbuild(entry, plugin, tell, others) {
    const onEnd = ({ errors: [error], outputFiles }) => {
      if (error) tell({ errors: `${error.location?.file}:${error.location?.line}: ${error.text}` });
      else tell({ code: outputFiles[0].text });
    };
    const plugins = [...others, plugin, { name: 'tell', setup: (build) => build.onEnd(onEnd) }];
    const settings = { bundle: true, format: 'esm', write: false, logLevel: 'silent' };
    const context = await esbuild.context({ entryPoints: [entry], plugins, ...settings });
    await context.watch();
    return () => context.dispose();
  },
  webpack(entry, plugin, tell, others) {
    const output = { path: scratchFolder(), library: { type: 'module' } };
    const compiler = webpack({
      entry,
      output,
      mode: 'production',
      plugins: [plugin],
      module: { rules: others },
      experiments: { outputModule: true },
    });
    const watching = compiler.watch({}, (error, stats) => {
      if (error || stats.hasErrors())
        tell({ errors: String(error ?? stats.compilation.errors[0].message) });
      else tell({ code: fs.readFileSync(path.join(output.path, 'main.mjs'), 'utf8') });
    });
    return () => new Promise((resolve) => watching.close(resolve));
  },
};

const run = (code) => import(`data:text/javascript;base64,${Buffer.from(code).toString('base64')}`);

/** Gives a function that waits until the latest build's code or errors match. */
async function startWatching(name, entry, options, test, others = []) {
  let latest = {};
  const plugin = (await pluginOf(name))(options);
  test.after(await bundlers[name](entry, plugin, (build) => (latest = build), others));
  return (key, pattern) =>
    until(
      () => pattern.test(latest[key]) && latest[key],
      () => JSON.stringify(latest),
    );
}

const native = (...flags) => warpc(flags, { cwd: project });

const asModule = (text) => `export default ${JSON.stringify(text)};`;
const fileOf = (id) => id.split('?')[0];
const isShader = (id) => fileOf(id).endsWith('.vert');
const textLoader = path.join(project, 'text-loader.cjs');

/** The ways in which a project already imports its shaders as text. */
const claimants = {
  rollup: {
    'a plug-in that transforms': {
      name: 'glsl',
      transform: (code, id) => (isShader(id) ? asModule(code) : null),
    },
    'a plug-in that loads': {
      name: 'glsl',
      load: (id) => (isShader(id) ? asModule(fs.readFileSync(fileOf(id), 'utf8')) : null),
    },
  },
  esbuild: {
    'a plug-in': {
      name: 'glsl',
      setup: (build) =>
        build.onLoad({ filter: /\.vert$/ }, (file) => ({ contents: fs.readFileSync(file.path), loader: 'text' })),
    },
  },
  webpack: {
    'a rule for assets': { test: /\.vert$/, type: 'asset/source' },
    'a loader': { test: /\.vert$/, loader: textLoader },
    'one of several rules': { oneOf: [{ test: /\.vert$/, loader: textLoader, enforce: 'pre' }] },
  },
};

for (const name of Object.keys(bundlers)) {
  describe(name, () => {
    for (const [claimant, other] of Object.entries(claimants[name])) {
      it(`takes a shader that names a target from ${claimant}, and leaves it the rest`, async (test) => {
        const built = await startWatching(name, path.join(project, 'claimed.js'), {}, test, [other]);
        const module = await run(await built('code', /export/));
        assert.throws(() => module.apply({}, {}), /expected an Object3D/);
        assert.equal(module.mended, native('sea.vert'));
        assert.equal(module.text, fs.readFileSync(path.join(project, 'sea.vert'), 'utf8'));
      });
    }

    it('takes targets and options from the query, and then from the plug-in', async (test) => {
      const built = await startWatching(name, path.join(project, 'queries.js'), { depth: 2 }, test);
      const module = await run(await built('code', /export/));
      assert.equal(module.plain, native('twist.warp', '--depth=2'));
      assert.throws(() => module.apply({}, {}), /expected an Object3D/);
      assert.equal(
        module.wgsl,
        native('twist.warp', '--depth=2', '-tfunction', '--std=wgsl', '--set=amount=1+time'),
      );
      assert.deepEqual(
        module.reflection.parameters.map((parameter) => parameter.name),
        ['time'],
      );
      assert.equal(
        module.fragment,
        native('twist.warp', '-o/dev/null', '--fragment=-', '--shading=lit'),
      );
      const point = [0, 1, 0];
      module.twist_position(point, 2);
      assert.deepEqual(point, [2 * Math.sin(1), 1, 0]);
      assert.equal(Buffer.from(module.model).toString(), native('twist.warp', '--mesh=cube.obj'));
      assert.equal(module.sea, native('sea.vert', '--depth=2'));
    });

    it('takes in one runtime for two warps, and only the parts that they need', async (test) => {
      const bundle = async (entry) =>
        (await startWatching(name, path.join(project, entry), {}, test))('code', /export/);
      const [two, drawn, sloped] = await Promise.all(['two.js', 'drawn.js', 'sloped.js'].map(bundle));
      // Texts that a minifier leaves: of the core, of the CPU's part, and of the slopes'.
      const marks = ['another release of warpc', 'expected a mesh, points or a line', 'vec3 warpcSkin('];
      const parts = (code) => marks.map((mark) => code.split(mark).length - 1);
      assert.deepEqual(parts(two), [1, 1, 0]);
      assert.deepEqual(parts(drawn), [1, 0, 0]);
      assert.deepEqual(parts(sloped), [1, 1, 1]);
      assert.deepEqual([drawn, sloped].map((code) => code.includes('usampler2D warpcMesh;')), [false, true]);
    });

    if (name === 'esbuild') {
      it('ignores "weld", with a warning, for a warp that reads no normal', async (test) => {
        const code = await (await startWatching(name, path.join(project, 'drawn.js'), {}, test))('code', /export/);
        const { default: applyTwist } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
        const { BoxGeometry, Mesh } = await import('three');
        const warn = test.mock.method(console, 'warn', () => {});
        applyTwist(new Mesh(new BoxGeometry()), {}, { weld: true });
        assert.match(warn.mock.calls[0].arguments[0], /"weld" is ignored/);
      });
    }

    it('follows an included file that is missing, broken and edited', async (test) => {
      const folder = scratchFolder({
        'main.js': "export { default } from './twist.warp?function';",
        'twist.warp': twist,
        'parts/other.txt': '',
      });
      const built = await startWatching(name, path.join(folder, 'main.js'), undefined, test);
      await built('errors', /twist\.warp:1:.*cannot find the file/s);
      // A bundler's watcher starts some time after its build ends, so the edit is made until it is seen.
      const saveUntil = async (text, ...expected) => {
        const timer = setInterval(
          () => saveByRename(path.join(folder, 'parts/bend.glsl'), text),
          300,
        );
        await built(...expected).finally(() => clearInterval(timer));
      };
      await saveUntil(bend('sin'), 'code', /sin\(/);
      await saveUntil(bend('sinn'), 'errors', /bend\.glsl:2:.*unknown function 'sinn'/s);
      await saveUntil(bend('atan'), 'code', /atan\(/);
    });
  });
}

describe('the plain loader', () => {
  /** Builds once with no plug-in, and gives the code or the errors. */
  async function buildWith(rules, test) {
    let latest;
    const entry = path.join(project, 'claimed.js');
    test.after(bundlers.webpack(entry, false, (build) => (latest = build), rules));
    return until(() => latest);
  }
  const rule = { test: /\.vert$/, loader: requireInProject.resolve('warpc/loader'), options: { depth: 2 } };

  it('takes its options, and gives a shader that names no target as text', async (test) => {
    const module = await run((await buildWith([rule], test)).code);
    assert.throws(() => module.apply({}, {}), /expected an Object3D/);
    assert.equal(module.mended, native('sea.vert', '--depth=2'));
    assert.equal(module.text, fs.readFileSync(path.join(project, 'sea.vert'), 'utf8'));
  });

  it('refuses to be made a string by another rule', async (test) => {
    const { errors } = await buildWith([rule, claimants.webpack['a rule for assets']], test);
    assert.match(errors, /another rule makes an asset.*warpc\/webpack/);
  });
});

it('runs a module that imports the runtime, unless another release compiled it', async () => {
  const module = native('twist.warp', '-tthree', '--import-runtime');
  writeFiles(project, { 'same.js': module, 'other.js': module.replace(/format: \d+/, 'format: 0') });
  const load = (file) => import(pathToFileURL(path.join(project, file)).href);
  const { default: apply } = await load('same.js');
  assert.throws(() => apply({}, {}), /expected an Object3D/);
  await assert.rejects(load('other.js'), /another release of warpc.*compile it again/);
});

it('lets CommonJS require the plug-in for webpack', () => {
  const script = "console.log(typeof require('warpc/webpack')().apply)";
  assert.equal(
    execFileSync('node', ['--input-type=commonjs', '-e', script], {
      cwd: project,
      encoding: 'utf8',
    }),
    'function\n',
  );
});

it('runs as npx warpc, has no install script or native part, and has the licences', () => {
  const npx = (...args) =>
    spawnSync('npx', ['--offline', 'warpc', ...args], {
      cwd: project,
      encoding: 'utf8',
      input: twist,
    });
  assert.equal(npx('-', '--name=twist').stdout, native('twist.warp'));
  assert.equal(npx('absent.warp').status, 2);
  const folder = path.join(project, 'node_modules/warpc');
  const manifest = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
  assert.equal(`warpc ${manifest.version}\n`, native('--version'));
  assert.equal(manifest.scripts, undefined);
  const files = fs.readdirSync(folder, { recursive: true }).filter((file) => path.extname(file));
  assert.deepEqual(
    files.filter((file) => !/\.(js|ts|json|md|txt|html|wasm)$/.test(file)),
    [],
  );
  assert.match(fs.readFileSync(path.join(folder, 'licences/glslang.txt'), 'utf8'), /glslang/);
});

it('has declarations that take right uses and refuse wrong ones', () => {
  writeFiles(project, {
    'typed.ts': `
      /// <reference types="warpc/client" />
      import * as THREE from 'three';
      import { compile } from 'warpc';
      import { fitSlopes } from 'warpc/slopes';
      import applyTwist from './twist.warp?three';
      import applyMore from './twist.warp?set=amount=2&three';
      import createTwist from './twist.warp?p5';
      import wgsl from './twist.warp?std=wgsl&function';

      const twist = applyTwist(THREE, new THREE.Mesh(), { amount: 1 });
      twist.set('amount', wgsl.length);
      applyMore(THREE, new THREE.MeshBasicMaterial()).remove();
      createTwist().draw(() => {});
      // @ts-expect-error
      applyTwist(THREE, 'mesh');
      // @ts-expect-error
      twist.sett('amount', 1);

      const result = await compile('position', { target: 'function', set: { amount: 1 } });
      if (result.ok) fitSlopes({ positions: [] }, result.reflection.slopes).subarray(result.output.length);
      else result.diagnostics[0].notes[0].line?.toFixed();
      // @ts-expect-error
      result.output.length;
      // @ts-expect-error
      compile('position', { target: 'tree' });`,
  });
  const flags = '--noEmit --strict --skipLibCheck --target es2022 --module nodenext'.split(' ');
  const tsc = spawnSync(path.join(pinned, '.bin/tsc'), [...flags, 'typed.ts'], {
    cwd: project,
    encoding: 'utf8',
  });
  assert.deepEqual([tsc.stdout, tsc.status], ['', 0]);
});
