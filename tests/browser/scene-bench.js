// Times a scene of many warped meshes beside the plain one, in each engine, and prints a table.
import path from 'node:path';
import { outputFolder, startBrowser, warpc } from './harness.js';

const folder = outputFolder('scene-bench');
const warps = {
  bob: 'position.y += 0.1 * sin(time + 3.0 * position.x);',
  wind: '#pragma space(world)\noffset.x = 0.2 * position.y * sin(time + position.z);',
};
const enginePackages = { three: 'three', tsl: 'three', babylon: 'babylonjs', p5: 'p5' };

async function measure([engine, enginePackage, names]) {
  window.enginePackage = enginePackage;
  window.tools = await import('/tests/browser/engines/page.js');
  window.stage = await import(`/tests/browser/engines/${engine}.js`);
  window.modules = await window.tools.loadWarps('scene-bench', engine, names);
  await window.stage.startRenderer?.('WebGL');
  return (await import('/tests/browser/scene/bench.js')).measure(engine);
}

const browser = await startBrowser();
console.log(`| Target | A frame | Draws, of a ring of 1,000 | A ray through a meadow |\n|---|${'--:|'.repeat(3)}`);
for (const [engine, enginePackage] of Object.entries(enginePackages)) {
  for (const [name, input] of Object.entries(warps)) {
    warpc(['-', '-t', engine, '--name', 'warp', '-o', path.join(folder, `${name}-${engine}.js`)], { input });
  }
  const page = await browser.open('/');
  const cells = await page.evaluate(measure, [engine, enginePackage, Object.keys(warps)]);
  console.log(`| \`${engine}\` | ${cells.join(' | ')} |`);
  await page.close();
}
await browser.close();
