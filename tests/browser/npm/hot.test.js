// Under Vite, an edited warp replaces itself in the running scene and keeps its values, in each engine.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { after, before, it } from 'node:test';
import { createServer } from 'vite';
import { startBrowser } from '../harness.js';
import { install, pinned, scratchFolder } from './project.js';

const first = 'uniform float by = 1.0; uniform float lift = 1.0; uniform float gone; offset = vec3(by, lift + gone, 0);';
const edited = 'uniform float by = 9.0; uniform float lift = 2.0; offset = vec3(0, lift, by);';

/** Each leaves `where`, which says where the origins of a mesh and of its clone end up. */
const withThree = (library, target, Renderer) => `
  import * as THREE from '${library}';
  import shift from './${target}.warp?${target}';
  import double from './double.warp?${target}';
  const renderer = new THREE.${Renderer}({ forceWebGL: true });
  renderer.setSize(16, 16);
  const mesh = new THREE.Mesh(new THREE.PlaneGeometry(), new THREE.MeshNormalMaterial());
  const warp = shift(THREE, mesh, { gone: 0 });
  double(THREE, mesh);
  const copy = mesh.clone();
  warp.uniforms.by = 3;
  warp.of(copy).set('by', 4);
  const [scene, camera] = [new THREE.Scene().add(mesh, copy), new THREE.PerspectiveCamera().translateZ(9)];
  await renderer.setAnimationLoop(() => renderer.render(scene, camera));
  window.where = () => [mesh, copy].map((each) => warp.point([0, 0, 0], { mesh: each }).position);`;

const programs = {
  three: withThree('three', 'three', 'WebGLRenderer'),
  tsl: withThree('three/webgpu', 'tsl', 'WebGPURenderer'),
  babylon: `
    import shift from './babylon.warp?babylon';
    import double from './double.warp?babylon';
    BABYLON.Logger.LogLevels = BABYLON.Logger.ErrorLogLevel | BABYLON.Logger.WarningLogLevel;
    const engine = new BABYLON.Engine(document.createElement('canvas'));
    const scene = new BABYLON.Scene(engine);
    new BABYLON.FreeCamera('camera', new BABYLON.Vector3(0, 0, -9));
    const mesh = BABYLON.MeshBuilder.CreatePlane('plane');
    const warp = shift(BABYLON, mesh, { gone: 0 });
    double(BABYLON, mesh);
    const copy = mesh.clone('copy');
    warp.uniforms.by = 3;
    warp.of(copy).set('by', 4);
    await scene.whenReadyAsync();
    engine.runRenderLoop(() => scene.render());
    window.where = () => [mesh, copy].map((each) => warp.point([0, 0, 0], { mesh: each }).position);`,
  p5: `
    import shift from './p5.warp?p5';
    p5.disableFriendlyErrors = true;
    new p5((sketch) => {
      let warps;
      sketch.setup = () => {
        sketch.createCanvas(16, 16, sketch.WEBGL);
        warps = [3, 4].map((by) => shift(sketch, { by }));
        window.where = () => warps.map((warp) => warp.point([0, 0, 0], { normal: [0, 0, 1] }).position.map((part) => 2 * part));
      };
      sketch.draw = () => warps[0].draw(() => sketch.plane(4));
    });`,
};

const scripts = { babylon: 'babylonjs/babylon.js', p5: 'p5/lib/p5.min.js' };
const files = { 'package.json': '{ "type": "module" }', 'double.warp': 'position *= 2.0;' };
for (const [engine, program] of Object.entries(programs)) {
  const library = scripts[engine] ? `<script src="/${engine}-library.js"></script>` : '';
  if (library) files[`public/${engine}-library.js`] = fs.readFileSync(path.join(pinned, scripts[engine]), 'utf8');
  files[`${engine}.html`] = `<meta charset="utf-8"><link rel="icon" href="data:,"><body>${library}<script type="module" src="${engine}.js"></script>`;
  files[`${engine}.js`] = program;
  files[`${engine}.warp`] = first;
}
files['vite.config.js'] = `import warpc from 'warpc/vite';
  export default { plugins: [warpc()], optimizeDeps: { noDiscovery: true } };`;
const project = scratchFolder(files);
let browser, server;

before(async () => {
  install(project, ['three', 'vite']);
  server = await createServer({ root: project, logLevel: 'silent', server: { host: '127.0.0.1', port: 0, fs: { allow: [project, pinned] } } });
  await server.listen();
  browser = await startBrowser();
});

after(async () => {
  await browser?.close();
  await server?.close();
});

for (const engine of Object.keys(programs)) {
  it(`replaces an edited warp in ${engine}, in its place in the stack and with its values`, () =>
    browser.visit('about:blank', async (page) => {
      // p5.js would fetch the text of its messages.
      await page.route(/translation|\/en(-US)?\.json$/, (route) => route.fulfill({ json: {} }));
      await page.goto(`${server.resolvedUrls.local[0]}${engine}.html`);
      await page.waitForFunction(() => window.where);
      assert.deepEqual(await page.evaluate(() => (window.before = window.where())), [[6, 2, 0], [8, 2, 0]]);
      fs.writeFileSync(path.join(project, `${engine}.warp`), edited);
      await page.waitForFunction(() => window.where?.()[0][1] === 4);
      assert.ok(await page.evaluate(() => window.before), 'the page was reloaded');
      assert.deepEqual(await page.evaluate(() => window.where()), [[0, 4, 6], [0, 4, 8]]);
      await page.evaluate(async () => {
        for (let frame = 0; frame < 5; frame++) await new Promise(requestAnimationFrame);
      });
    }));
}
