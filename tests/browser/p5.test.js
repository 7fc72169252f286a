/* global modules, stage, tools, torus */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { referencePicture } from './engines/controls.js';
import { testOldest } from './engines/oldest.js';
import { testBuilding, testP5Point, testP5Values } from './engines/p5-cpu.js';
import { assertDifferent, assertSame } from './engines/pictures.js';
import { testEngine } from './engines/suite.js';

/** Draws something shifted by a warp, shifted by translate(), and where it is. */
function drawShifted(name) {
  const drawings = {
    primitives(p) {
      p.stroke(0, 60, 160);
      p.box(1.5);
      p.rect(-2, -1, 1, 1);
      p.line(-2, 1, 0, 2, 1.5, 0);
      p.point(-1.5, 0.5, 0);
    },
    points(p) {
      p.stroke(0, 60, 160);
      p.strokeWeight(40);
      p.point(-1.5, 0.5, 0);
      p.beginShape(p.POINTS);
      for (const x of [-1, 0, 1]) p.vertex(x, -1, 0);
      p.endShape();
    },
    'beginShape()'(p) {
      p.stroke(0, 60, 160);
      p.beginShape();
      [
        [-1, -1],
        [1, -1],
        [0, 1.5],
      ].forEach((corner) => p.vertex(...corner, 0));
      p.endShape(p.CLOSE);
    },
    'a p5.strands shader'(p) {
      const tint = `() => { finalColor.begin(); finalColor.set([0, 1, finalColor.color.r, 1]); finalColor.end(); }`;
      p.shader(p.baseMaterialShader().modify(tint.replaceAll('finalColor', 'p.finalColor'), { p }));
      p.sphere(1.2);
    },
    'a filtered picture'(p) {
      p.sphere(1.2);
      p.filter(p.GRAY);
    },
  };
  const warp = modules.shift(stage.sketch);
  const shapes = () => drawings[name](stage.sketch);
  return [
    stage.drawShapes(() => warp.draw(shapes)),
    stage.drawShapes((p) => shapes(p.translate(0.5, 0, 0))),
    stage.drawShapes(shapes),
  ];
}

function testShifted({ run }, names) {
  for (const name of names) {
    it(`warps ${name}, and only inside draw()`, async () => {
      const [warped, translated, plain] = await run(drawShifted, name);
      assertSame(warped, translated);
      assertDifferent(warped, plain);
    });
  }
}

describe('p5.js', () => {
  const session = testEngine('p5');
  const { run } = session;

  const drawings = ['primitives', 'points', 'beginShape()'];
  testShifted(session, [...drawings, 'a p5.strands shader', 'a filtered picture']);
  testP5Values(session);
  testP5Point(session);
  testBuilding(session, [
    'a lit mesh',
    'world space, mirrored and stretched',
    'a flag from uv',
    'a height map',
    'attributes and a varying',
    'a welded cube',
    'strokes',
  ]);

  const oldestScenes = [
    'world space, mirrored and stretched',
    'uniforms of every type',
    'a height map',
    'instances in world space',
    'strokes',
    'strokes with slopes',
  ];
  testOldest(session, 'p5-oldest', oldestScenes, (old) => {
    testShifted(old, drawings);
    testP5Values(old);
    testBuilding(old, ['a flag from uv']);
  });

  it('refuses an older p5.js', async () => {
    const message = await run(() => {
      const { VERSION } = stage.p5;
      stage.p5.VERSION = '1.11.3';
      const refusal = tools.failure(() => modules.twist(stage.sketch));
      stage.p5.VERSION = VERSION;
      return refusal;
    });
    assert.match(message, /needs p5.js 2.0 or later, and this is 1.11.3/);
  });

  it('warps in a p5.Graphics and in a framebuffer', async () => {
    const results = await run(() => {
      const p = stage.sketch;
      const graphics = p.createGraphics(120, 90, p.WEBGL);
      const framebuffer = p.createFramebuffer();
      const paint = (on, warp) => {
        on.background(0);
        on.push();
        on.noStroke();
        const warped = warp && modules.shift(on, { by: [30, 0, 0] });
        if (warped) warped.draw(() => on.sphere(35));
        else on.translate(30, 0, 0).sphere(35);
        on.pop();
      };
      const inGraphics = (warp) => (paint(graphics, warp), graphics.canvas.toDataURL());
      const inFramebuffer = (warp) => {
        framebuffer.draw(() => paint(p, warp));
        return framebuffer.get().canvas.toDataURL();
      };
      return [inGraphics, inFramebuffer].map((draw) => [draw(true), draw(false)]);
    });
    for (const pair of results) assertSame(...pair);
  });

  it('explains what it cannot warp, and draws normally afterwards', async () => {
    const before = await referencePicture(session);
    const messages = await run(() => {
      const p = stage.sketch;
      const warp = modules.twist(p);
      const raw = p.createShader(
        'attribute vec3 aPosition; void main() { gl_Position = vec4(aPosition, 1.0); }',
        'void main() { gl_FragColor = vec4(1.0); }',
      );
      return [
        () => warp.draw(() => p.shader(raw).model(stage.geometryOf({ shape: torus }))),
        () => modules.twist(p.createGraphics(10, 10)).draw(() => {}),
        () => modules.twist({ rate: 1 }),
      ].map((action) => tools.failure(() => stage.drawShapes(action)));
    });
    assert.match(messages[0], /the current shader cannot be warped/);
    assert.match(messages[1], /createCanvas\(width, height, WEBGL\)/);
    assert.match(messages[2], /expected a sketch/);
    assertSame(await referencePicture(session), before);
  });
});
