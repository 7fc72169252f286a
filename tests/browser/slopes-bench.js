// Times the fit of slopes against three.js's computeVertexNormals, and prints a table.
import { cpus } from 'node:os';
import * as THREE from 'three';
import { fitSlopes } from '../../src/runtime/mesh/slopes.js';
import { warpc } from './harness.js';

const RUNS = 9;

const warps = {
  'a height map': 'uniform sampler2D map; offset.z = texture(map, position.xy).r;',
  '`uv`': 'offset.z = uv.x * uv.y;',
  '`uv` and `normal`': 'offset = normal * uv.x * uv.y;',
};

const knot = (along, around) => new THREE.TorusKnotGeometry(1, 0.3, along, around);
const meshes = {
  'torus knot': knot(256, 40),
  'torus knot, finer': knot(2500, 200),
  'torus knot, no index': knot(1000, 100).toNonIndexed(),
};

function layoutOf(source) {
  const args = ['-', '-t', 'function', '--slopes', 'mesh', '-o', '/dev/null', '--reflect', '-'];
  return JSON.parse(warpc(args, { input: source })).slopes;
}

/** The least milliseconds of each action. They take turns, so that all meet the same noise. */
function fastest(actions) {
  const times = actions.map(() => Infinity);
  for (let run = 0; run < RUNS; run++) {
    actions.forEach((action, index) => {
      const start = performance.now();
      action();
      times[index] = Math.min(times[index], performance.now() - start);
    });
  }
  return times;
}

function measure(geometry, layouts) {
  const { position, normal, uv } = geometry.attributes;
  const mesh = {
    positions: position.array,
    normals: normal.array,
    indices: geometry.index?.array,
    attributes: { uv: { values: uv.array, size: 2 } },
  };
  const copy = geometry.clone();
  const fits = layouts.map((layout) => () => fitSlopes(mesh, layout));
  const [normals, ...times] = fastest([() => copy.computeVertexNormals(), ...fits]);
  return [
    ((geometry.index ?? position).count / 3).toLocaleString('en'),
    `${normals.toFixed(1)} ms`,
    ...times.map((time) => `${time.toFixed(1)} ms, ${(time / normals).toFixed(1)}×`),
  ];
}

const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);
const layouts = Object.values(warps).map(layoutOf);
console.log(`Node.js ${process.versions.node}, three.js r${THREE.REVISION}, ${cpus()[0].model}\n`);
printRow(['Mesh', 'Triangles', '`computeVertexNormals`', ...Object.keys(warps)]);
console.log(`|---|${'--:|'.repeat(2 + layouts.length)}`);
for (const [name, geometry] of Object.entries(meshes)) printRow([name, ...measure(geometry, layouts)]);
