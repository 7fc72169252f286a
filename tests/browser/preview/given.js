// The preview on the model and the images of --mesh and --texture.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { crc32 } from 'node:zlib';
import { PNG } from 'pngjs';
import { warpc } from '../harness.js';
import { assertAlike, choose, COARSE, dropFiles, field, greys, picture, usePreviews } from './driver.js';

const { folder, preview } = usePreviews('preview-given', COARSE);
const STILL = 'vec3(0)';
// It is red only along its top.
const SQUARE = `v -1 -1 0 0 0 0\nv 1 -1 0 0 0 0\nv 1 1 0 1 0 0\nv -1 1 0 1 0 0
vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n`;

function saved(name, content) {
  writeFileSync(path.join(folder, name), content);
  return path.join(folder, name);
}

const square = saved('square.obj', SQUARE);

const pictureOf = (source, ...flags) => preview(source, picture, { flags });

test("the page starts on the model, and the warp reads the model's attributes", async () => {
  const painted = await preview('offset.x = 0.5 * color.r;', async (page) => {
    const drawn = await picture(page);
    assert.equal(await page.locator('.note').textContent(), '4 vertices, 2 faces');
    return drawn;
  }, { flags: ['--mesh', square] });
  assertAlike(painted, await pictureOf('offset.x = 0.25 * (position.y + 1);', '--mesh', square), 'colour');
});

test('a height map gives its stored values, whatever its gamma and transparency', async () => {
  const png = (alpha) => PNG.sync.write({ width: 1, height: 1, data: Buffer.from([102, 102, 102, alpha]) });
  const gamma = Buffer.from('\0\0\0\x04gAMA\0\x01\x86\xa0....', 'latin1');
  gamma.writeUInt32BE(crc32(gamma.subarray(4, 12)), 12);
  const linear = Buffer.concat([png(255).subarray(0, 33), gamma, png(255).subarray(33)]);
  const wanted = await pictureOf('offset.x = 0.4;');
  await preview('uniform sampler2D map;\noffset.x = texture(map, vec2(0.5)).r;', async (page) => {
    for (const [name, image] of Object.entries({ 'linear.png': linear, 'clear.png': png(0), 'faint.png': png(3) })) {
      await dropFiles(page, { [name]: image });
      assertAlike(await picture(page), wanted, name);
    }
  });
});

test('an image is the same way up on OBJ and on glTF, whether they are given or dropped', async () => {
  const image = greys(1, 255, 0);
  const texture = `map=${saved('top.png', image)}`;
  const converted = path.join(folder, 'square.glb');
  warpc(['-e', STILL, '--mesh', square, '-o', converted]);
  const wanted = await pictureOf('offset.x = 0.25 * (position.y + 1);', '--mesh', square);
  const source = 'uniform sampler2D map;\noffset.x = 0.5 * texture(map, uv).r;';
  assertAlike(await pictureOf(source, '--mesh', square, '--texture', texture), wanted, 'OBJ');
  await preview(source, async (page) => {
    assertAlike(await picture(page), wanted, 'glTF');
    await dropFiles(page, { 'top.png': image });
    assertAlike(await picture(page), wanted, 'an image dropped on glTF');
    await choose(page, 'Shape', 'Plane');
    await field(page, 'Resolution').fill('1');
    assertAlike(await picture(page), wanted, 'a shape after glTF');
    await dropFiles(page, { 'square.glb': readFileSync(converted) });
    assertAlike(await picture(page), wanted, 'dropped glTF');
  }, { flags: ['--mesh', converted, '--texture', texture, '-w'] });
});
