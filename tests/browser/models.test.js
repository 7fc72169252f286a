// What other programs make of the models that warpc writes: glTF's validator, three.js and Blender.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { validateBytes } from 'gltf-validator';
import { PNG } from 'pngjs';
import { outputFolder, root, startBrowser, warpc } from './harness.js';

const folder = outputFolder('models');
const file = (name) => path.join(folder, name);
const corpus = path.join(root, 'tests/meshes/corpus');
const cube = path.join(root, 'docs/examples/cube.obj');

/** Gives the path of a model with other members in its document. */
function edited(model, name, edit) {
  warpc(['-e', 'vec3(0)', '--mesh', model, '--node-space', '-o', file(name)]);
  const json = JSON.parse(readFileSync(file(name), 'utf8'));
  writeFileSync(file(name), JSON.stringify({ ...json, ...edit(json) }));
  return file(name);
}

describe('the validator accepts', () => {
  copyFileSync(path.join(root, 'tests/meshes/halves.jpg'), file('a.jpg'));
  copyFileSync(path.join(corpus, 'box.obj'), file('box.obj'));
  writeFileSync(file('box.mtl'), 'newmtl sides\nmap_Kd -s 2 2 a.jpg\nmap_d a.jpg\nmap_Ks a.jpg\nmap_Pr -clamp on a.jpg\n' +
    'newmtl ends\nKe 3 0 0\nd 0.5\nNi 1.3\nKs 1 0 0\nbump a.jpg\n');
  const instances = ({ meshes }) => ({ attributes: { TRANSLATION: meshes[0].primitives[0].attributes.POSITION } });
  const models = [
    ...readdirSync(corpus).filter((name) => name.endsWith('.glb')).map((name) => path.join(corpus, name)),
    file('box.obj'),
    edited(cube, 'sheared.gltf', () => ({
      nodes: [{ scale: [1, -2, 3], children: [1, 2] }, { mesh: 0, rotation: [0.2, 0.4, 0.4, 0.8] }, { mesh: 0 }],
    })),
    edited(cube, 'instanced.gltf', (json) => ({
      extensionsUsed: ['EXT_mesh_gpu_instancing'],
      nodes: [{ mesh: 0, extensions: { EXT_mesh_gpu_instancing: instances(json) } }],
    })),
  ];
  const ways = ['', '--node-space', '--tolerance 0.01 --weld', '--frames 3 --during 2', '-t prepare', '-t prepare --std godot'];
  for (const model of models) {
    it(path.basename(model), async () => {
      for (const way of ways) {
        const flags = way.split(' ').filter(Boolean);
        warpc(['-e', '0.1 * normal * sin(time + 0.5 * position.y)', '--mesh', model, '-o', file('out.glb'), ...flags]);
        const { issues } = await validateBytes(new Uint8Array(readFileSync(file('out.glb'))));
        assert.deepEqual(issues.messages.filter(({ severity }) => severity === 0), [], way);
      }
    });
  }
});

describe('an animated bake', () => {
  const SWAY = 'position = twist(position, vec3(0, 1, 0), sin(time)); position.x += 0.3 * sin(time);';
  // Between frames, and in a second turn of the period.
  const times = [0, 1, 4.4, 8];
  const model = edited(cube, 'turned.gltf', () => ({ nodes: [{ mesh: 0, scale: [0.7, 1, 0.5], rotation: [0.6, 0, 0, 0.8] }] }));
  const onModel = ['-e', SWAY, '--mesh', model];
  const fine = ['--tolerance', '0.005', '--during', String(2 * Math.PI)];
  warpc([...onModel, ...fine, '--frames', '48', '-Werror', '-o', file('played.glb')]);

  it('plays in three.js as the module draws it', async () => {
    warpc([...onModel, ...fine, '-t', 'prepare', '-o', file('ready.glb')]);
    warpc(['-e', SWAY, '-t', 'three', '-o', file('sway.js')]);
    const imports = { three: '/node_modules/three/build/three.module.js' };
    writeFileSync(file('page.html'), `<!doctype html><script type="importmap">${JSON.stringify({ imports })}</script>`);
    const browser = await startBrowser();
    try {
      const [played, drawn] = await browser.visit('/build/browser/models/page.html', (page) => page.evaluate(async (moments) => {
        const { play } = await import('/tests/browser/models/play.js');
        return [await play('played.glb', null, moments), await play('ready.glb', '/build/browser/models/sway.js', moments)];
      }, times));
      const pixels = (base64) => PNG.sync.read(Buffer.from(base64, 'base64')).data;
      const apart = (a, b) => a.filter((value, at) => Math.abs(value - b[at]) > 4).length / a.length;
      played.forEach((picture, at) => {
        writeFileSync(file(`played-${at}.png`), Buffer.from(picture, 'base64'));
        assert.ok(apart(pixels(picture), pixels(drawn[at])) < 0.003, `at ${times[at]} s`);
        assert.ok(apart(pixels(picture), pixels(played.at(at - 1))) > 0.03, 'it moves');
      });
    } finally {
      await browser.close();
    }
  });

  it('plays in Blender', () => {
    const moments = times.slice(0, 3).map(String);
    const script = path.join(root, 'tests/browser/models/import.py');
    const flags = ['--background', '--factory-startup', '--python-exit-code', '1', '--python', script];
    const said = execFileSync('blender', [...flags, '--', file('played.glb'), ...moments], { encoding: 'utf8', stdio: 'pipe' });
    JSON.parse(said.match(/^reaches (.*)/m)[1]).forEach((reach, at) => {
      warpc([...onModel, '--tolerance', '0.001', '--set', `time=${moments[at]}`, '-o', file('still.obj')]);
      const wanted = Math.max(...[...readFileSync(file('still.obj'), 'utf8').matchAll(/^v (\S+)/gm)].map((match) => Number(match[1])));
      assert.ok(Math.abs(reach - wanted) < 0.01, `${reach} should be ${wanted} at ${moments[at]} s`);
    });
  });
});
