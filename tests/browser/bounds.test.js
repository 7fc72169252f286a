// The JavaScript that bounds a warp holds the gallery's warps, and is not much too large.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { outputFolder, root, warpc } from './harness.js';

const examples = path.join(root, 'docs/examples');
const files = ['', 'meshes'].flatMap((folder) =>
  readdirSync(path.join(examples, folder)).filter((name) => name.endsWith('.warp')).map((name) => path.join(folder, name)),
);
const reflection = path.join(outputFolder('bounds'), 'warp.json');
const STEPS = 24;

/** The box of each shape that the gallery uses, and the uv of a point in it. */
const shapes = {
  plane: { box: [-1, -1, 0, 1, 1, 0], uv: ([x, y]) => [(x + 1) / 2, (y + 1) / 2], normal: () => [0, 0, 1] },
  ground: { box: [-1, 0, -1, 1, 0, 1], uv: ([x, , z]) => [(x + 1) / 2, (z + 1) / 2], normal: () => [0, 1, 0] },
  solid: { box: [-1, -1, -1, 1, 1, 1], normal: (point) => point.map((part) => part / (Math.hypot(...point) || 1)) },
};
const heights = { width: 2, height: 1, texels: [0.1, 0, 0, 1, 0.9, 0, 0, 1] };

function* pointsIn(box) {
  for (let at = 0; at < (STEPS + 1) ** 3; at++) {
    const steps = [0, 1, 2].map((axis) => Math.floor(at / (STEPS + 1) ** axis) % (STEPS + 1));
    yield steps.map((step, axis) => box[axis] + ((box[3 + axis] - box[axis]) * step) / STEPS);
  }
}

for (const file of files) {
  test(`${file} stays within its bounds, which are at most twice its size`, async (context) => {
    const source = readFileSync(path.join(examples, file), 'utf8');
    const code = warpc(['-', '-t', 'function', '--std', 'js', '--slopes', 'none', '--name', 'w', '--reflect', reflection], { input: source });
    const { w_position: move, w_bounds: bound } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
    const { parameters } = JSON.parse(readFileSync(reflection, 'utf8'));
    const shape = shapes[/preview\((\w+)/.exec(source)?.[1]] ?? shapes.solid;
    const readsNormal = /function w_position\(w_position, w_normal/.test(code);
    let worst = 0;
    for (const time of [0, 0.7, 1.9, 3.3, 1000]) {
      const valueOf = ({ name, default: given }) => ({ time, mouse: [0.3, -0.2] })[name] ?? given;
      const ranges = { uv: [0, 0, 1, 1], heights: [0.1, 0, 0, 1, 0.9, 0, 0, 1] };
      const box = [];
      bound(shape.box, ...(readsNormal ? [[-1, -1, -1, 1, 1, 1]] : []), ...parameters.map((each) => ranges[each.name] ?? valueOf(each)), box, []);
      const seen = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
      for (const point of pointsIn(shape.box)) {
        const given = parameters.map((each) => ({ uv: shape.uv?.(point), heights })[each.name] ?? valueOf(each));
        move(point, ...(readsNormal ? [shape.normal(point)] : []), ...given);
        point.forEach((part, axis) => {
          seen[axis] = Math.min(seen[axis], part);
          seen[3 + axis] = Math.max(seen[3 + axis], part);
        });
      }
      for (let axis = 0; axis < 3; axis++) {
        assert.ok(box[axis] <= seen[axis] && seen[3 + axis] <= box[3 + axis], `${seen} leaves ${box} at time ${time}`);
        worst = Math.max(worst, (box[3 + axis] - box[axis] - 1e-4) / (seen[3 + axis] - seen[axis]));
      }
    }
    context.diagnostic(`at most ${worst.toFixed(2)} times the size`);
    assert.ok(worst <= 2, `the bounds are ${worst} times the size`);
  });
}
