// Times rays, `bake` and `point` on a warped mesh against a ray at a plain one, and prints a table.
import { cpus } from 'node:os';
import * as THREE from 'three';
import { warpc } from './harness.js';

const RUNS = 9;

const warps = {
  'a twist': ['docs/examples/twist.warp'],
  'along `normal`, by `uv`': ['-e', 'normal * 0.1 * sin(20.0 * uv.x + time)'],
};

/** The least milliseconds of CPU time that an action takes. */
function fastest(action) {
  let least = Infinity;
  for (let run = 0; run < RUNS; run++) {
    const start = process.cpuUsage();
    action(run);
    const { user, system } = process.cpuUsage(start);
    least = Math.min(least, (user + system) / 1000);
  }
  return `${least.toFixed(1)} ms`;
}

const geometry = new THREE.TorusKnotGeometry(1, 0.3, 500, 100);
const raycaster = new THREE.Raycaster(new THREE.Vector3(1, 0.1, 5), new THREE.Vector3(0, 0, -1));
const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);

console.log(`Node.js ${process.versions.node}, three.js r${THREE.REVISION}, ${cpus()[0].model}\n`);
printRow(['Warp', 'A ray with no warp', 'The first ray of a frame', 'Each further ray', '`bake`', '`point`']);
console.log(`|---|${'--:|'.repeat(5)}`);
for (const [name, args] of Object.entries(warps)) {
  const text = warpc([...args, '-t', 'three']);
  const { default: applyWarp } = await import(`data:text/javascript,${encodeURIComponent(text)}`);
  const mesh = new THREE.Mesh(geometry);
  const cast = () => raycaster.intersectObject(mesh);
  const plain = fastest(cast);
  const warp = applyWarp(THREE, mesh);
  const first = fastest((run) => (warp.set('time', run), cast()));
  const others = [cast, () => warp.bake(mesh), () => warp.point([1, 0.1, 0.3])];
  printRow([name, plain, first, ...others.map(fastest)]);
}
