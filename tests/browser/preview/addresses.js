// Addresses that users saved open as they were. If one of these fails, mend the product and not the test.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertNear, field, picture, silhouette, usePreviews } from './driver.js';

const { preview } = usePreviews('preview-addresses');
const IN_WORLD = '#pragma space(world)\nvec3(0)';

const addressOf = (page) => Object.fromEntries(new URLSearchParams(new URL(page.url()).hash.slice(1)));

const isChosen = (page, group, option) =>
  page.getByRole('radiogroup', { name: group }).getByLabel(new RegExp(`^${option}$`, 'i')).isChecked();

async function reopen(page, settings) {
  const address = new URL(page.url());
  address.hash = new URLSearchParams(settings);
  await page.goto('about:blank');
  await page.goto(address.href);
}

test('a saved address restores every setting, and is saved again', () => {
  const settings = {
    shape: 'torus', edges: '7', size: '30', wireframe: 'true', weld: 'true', shading: 'checker', color: '#123abc',
    normals: 'side by side', step: '0.25', tilt: '15', shiftX: '0.5', shiftY: '-0.125',
    yaw: '-40', pitch: '10', zoom: '1.5', playing: 'false', time: '2.5',
  };
  const labels = {
    edges: 'Resolution', size: 'Size', color: 'Colour', step: 'Step',
    tilt: 'Tilt', shiftX: 'Across', shiftY: 'Up', time: 'Time',
  };
  return preview(IN_WORLD, async (page) => {
    await page.getByRole('button', { name: 'Play' }).waitFor();
    for (const [key, label] of Object.entries(labels)) {
      assert.equal(await field(page, label).inputValue(), settings[key], key);
    }
    assert.ok(await field(page, 'Wireframe').isChecked());
    await field(page, 'Resolution').fill('8');
    await page.waitForURL(/edges=8/);
    assert.deepEqual(addressOf(page), { ...settings, edges: '8' });
  }, { settings });
});

test('every choice is known by its saved name', () =>
  preview(IN_WORLD, async (page) => {
    const views = [
      ['sphere', 'normals', 'unchanged'], ['cube', 'lit', 'exact'], ['cylinder', 'checker', 'faceted'],
      ['torus', 'lit', 'differences'], ['plane', 'lit', 'side by side'], ['ground', 'lit', 'exact'],
    ];
    for (const [shape, shading, normals] of views) {
      await reopen(page, { shape, shading, normals, edges: 2 });
      assert.ok(await isChosen(page, 'Shape', shape), shape);
      assert.ok(await isChosen(page, 'Shading', shading), shading);
      assert.ok(await isChosen(page, 'Normals', normals), normals);
    }
  }));

// An address holds only what differs from the defaults, so those are part of what was saved.
test('a setting at its default leaves the address', () => {
  const settings = {
    shape: 'sphere', edges: 64, size: 2, scale: 1, onShape: false, instances: 4, wireframe: false, weld: false,
    shading: 'lit', color: '#ff8f6b', varying: '', black: 0, white: 1, normals: 'exact', step: 0.01,
    tilt: 0, shiftX: 0, shiftY: 0, yaw: 30, pitch: 22, zoom: 1, panX: 0, panY: 0, panZ: 0, playing: true, time: 0,
  };
  return preview(IN_WORLD, async (page) => {
    await page.waitForURL(({ hash }) => !hash.includes('shape='));
    assert.deepEqual(addressOf(page), {});
  }, { settings });
});

test('the camera is where the address says', () =>
  preview('offset = vec3(1, 0.5, 0);', async (page) => {
    const { area, x, y } = silhouette(await picture(page));
    // The plane's size and centre, in pixels.
    assertNear([Math.sqrt(area), x, y], [164.1, 279.6, 179.0], 1);
  }, { settings: { shape: 'plane', yaw: 40, pitch: 25, zoom: 0.8 } }));
