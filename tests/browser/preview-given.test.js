// The preview on the model and the images of --mesh and --texture.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { PNG } from 'pngjs';
import { warpc } from './harness.js';
import { assertAlike, assertUnlike, picture, usePreviews } from './preview/driver.js';

const { folder, preview } = usePreviews('preview-given');
const STILL = 'vec3(0)';
// It is red only along its top.
const SQUARE = `v -1 -1 0 0 0 0\nv 1 -1 0 0 0 0\nv 1 1 0 1 0 0\nv -1 1 0 1 0 0
vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n`;

function saved(name, content) {
  writeFileSync(path.join(folder, name), content);
  return path.join(folder, name);
}

const square = saved('square.obj', SQUARE);

// The page decodes an image after its first frame.
async function settledPicture(page) {
  await page.waitForFunction(() => [...document.querySelectorAll('[data-sampler] canvas')].every(({ width }) => width === 1));
  return picture(page);
}

const pictureOf = (source, ...flags) => preview(source, settledPicture, { flags });

test("the page starts on the model, and the warp reads the model's attributes", async () => {
  await preview(STILL, async (page) => {
    await picture(page);
    assert.equal(await page.locator('.note').textContent(), '4 vertices, 2 faces');
  }, { flags: ['--mesh', square] });
  const painted = await pictureOf('offset.x = 0.5 * color.r;', '--mesh', square);
  assertAlike(painted, await pictureOf('offset.x = 0.25 * (position.y + 1);', '--mesh', square), 'colour');
  assertUnlike(painted, await pictureOf('offset.x = 0.5;', '--mesh', square), 'white');
});

test('an image is the same way up on OBJ and on glTF', async () => {
  const image = new PNG({ width: 1, height: 2 });
  image.data.set([255, 0, 0, 255, 0, 0, 0, 255]);
  const texture = `map=${saved('top.png', PNG.sync.write(image))}`;
  const converted = path.join(folder, 'square.glb');
  warpc(['-e', STILL, '--mesh', square, '-o', converted]);
  const wanted = await pictureOf('offset.x = 0.25 * (position.y + 1);', '--mesh', square);
  const source = 'uniform sampler2D map;\noffset.x = 0.5 * texture(map, uv).r;';
  for (const model of [square, converted]) {
    assertAlike(await pictureOf(source, '--mesh', model, '--texture', texture, '-w'), wanted, model);
  }
});
