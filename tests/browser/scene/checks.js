// What the tests of whole scenes assert.
import assert from 'node:assert/strict';
import path from 'node:path';
import { assertDifferent, assertSame, saveSideBySide } from '../engines/pictures.js';
import { build } from '../harness.js';

/** The first picture is like the second, and unlike any that follow. */
export function assertMatch([found, expected, ...controls]) {
  try {
    assertSame(found, expected);
    for (const control of controls) assertDifferent(control, expected);
  } catch (error) {
    saveSideBySide(path.join(build, 'browser/scene/failure.png'), [found, expected, ...controls]);
    throw error;
  }
}

export function assertNear(found, expected, tolerance = 1e-3) {
  const [first, second] = [found, expected].map((each) => [each].flat(Infinity));
  assert.equal(first.length, second.length);
  const gap = Math.max(...first.map((number, at) => Math.abs(number - second[at])));
  assert.ok(gap <= tolerance, `they are ${gap} apart: ${first.slice(0, 9)} and ${second.slice(0, 9)}`);
}

export function assertSameRays([found, expected]) {
  assert.ok(expected.filter(Boolean).length > 15, 'few rays hit');
  assertNear(found, expected);
}
