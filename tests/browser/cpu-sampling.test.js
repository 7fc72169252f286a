// How `--std js` filters and wraps a texture. The expected texels follow OpenGL's rules.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { warpc } from './harness.js';

const warp = 'uniform sampler2D map; position.z = texture(map, position.xy).r;';
const code = warpc(['-e', warp, '-t', 'function', '--std', 'js', '--slopes', 'none']);
const { warp_position: move } = await import(`data:text/javascript,${encodeURIComponent(code)}`);

// Three by two texels, whose red is 10 y + x.
const texels = [0, 1, 2, 10, 11, 12].flatMap((red) => [red, 0, 0, 1]);

const cases = [
  ['blends four texels', {}, [1 / 3, 0.5], 5.5],
  ['takes the nearest', { nearest: true }, [0.34, 0.49], 1],
  ['clamps', { nearest: true }, [1.5, -2], 2],
  ['repeats', { nearest: true, repeats: true }, [1.5, -0.25], 11],
  ['mirrors', { nearest: true, wraps: ['mirror', 'mirror'] }, [1.1, -0.25], 2],
  ['mirrors back again', { nearest: true, wraps: ['mirror', 'mirror'] }, [-1.9, 2.75], 10],
  ['wraps each axis its own way', { nearest: true, wraps: ['repeat', 'clamp'] }, [1.1, 3.1], 10],
];

for (const [name, options, [u, v], expected] of cases) {
  test(`the CPU ${name}`, () => {
    const position = [u, v, 0];
    move(position, { width: 3, height: 2, texels, ...options });
    assert.ok(Math.abs(position[2] - expected) < 1e-6, `${position[2]} is not ${expected}`);
  });
}
