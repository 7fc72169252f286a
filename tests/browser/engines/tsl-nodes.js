// The tests of how the TSL module lives with node materials, and of what it refuses.
/* global modules, stage, tools, torus */
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { referencePicture } from './controls.js';
import { assertDifferent, assertSame } from './pictures.js';

export const tslWarps = {
  banded: 'flat out float vSide; vSide = position.x; offset.z = 0.1;',
  filtered: 'uniform usampler2D counts; offset.x = 0.5 + float(texture(counts, vec2(0.5)).r);',
  sky: 'uniform isamplerCube sky; offset.x = float(textureSize(sky, 0).x);',
  // The roots are at exactly zero, and must stay.
  rooted: 'offset.z = position.y == 0.0 ? 0.0 : 0.5;',
  tinted: `
    in vec3 instanceColor;
    in mat4 instanceMatrix;
    offset = vec3(0, detach(instanceColor.g), 0.4 * instanceMatrix[3].x);`,
};

/** Draws a torus with a warp's module and with the reference, as any class with any material. */
function drawBoth({ material, options = {}, kind = 'Mesh' }) {
  const THREE = stage.namespace;
  const create = (object) => new THREE[kind](stage.meshOf(object).geometry, new THREE[material](options));
  const warped = create({ shape: torus });
  modules.puff(THREE, warped);
  const meshes = [warped, create(tools.baked({ shape: torus, warp: 'puff' }))];
  // Points have one pixel each.
  stage.renderer.setClearColor(kind === 'Points' ? 0x010101 : 0);
  const pictures = meshes.map((each) => stage.drawMeshes([each]));
  stage.renderer.setClearColor(0);
  return pictures;
}

const materials = [
  { material: 'MeshLambertNodeMaterial', options: { side: 1 } },
  { material: 'MeshPhongNodeMaterial', options: { flatShading: true } },
  { material: 'MeshNormalNodeMaterial' },
  { material: 'PointsNodeMaterial', kind: 'Points' },
  { material: 'LineBasicNodeMaterial', kind: 'Line' },
];

function testVaryings({ run }) {
  it('hands varyings to nodes, also flat ones and arrays', async () => {
    const [found, expected] = await run(() => {
      const { float, varyingProperty: read, vec3 } = stage.namespace.TSL;
      const vertices = torus.vertices.map((vertex) => ({ ...vertex, cell: [-3, 0], band: 4 }));
      const varyings = [float(read('uint', 'vBand')), read('float', 'vHalf'), read('vec2', 'vCells_1').x];
      return [varyings, [4, 2, 3]].map((channels) => {
        const mesh = stage.meshOf({ shape: { ...torus, vertices }, material: 'unlit' });
        mesh.material.colorNode = vec3(...channels).mul(0.2);
        modules.counted(stage.namespace, mesh);
        return stage.drawMeshes([mesh]);
      });
    });
    assertSame(found, expected);
  });

  it('does not interpolate a flat varying of floats', async () => {
    const [found, expected] = await run(() => {
      const THREE = stage.namespace;
      const side = THREE.TSL.varyingProperty('float', 'vSide');
      return [side.abs(), THREE.TSL.float(1)].map((grey) => {
        const material = new THREE.MeshBasicNodeMaterial({ colorNode: THREE.TSL.vec3(grey) });
        const mesh = new THREE.Mesh(new THREE.PlaneGeometry(2, 2), material);
        modules.banded(THREE, mesh);
        return stage.drawMeshes([mesh]);
      });
    });
    assertSame(found, expected);
  });
}

function testInstances({ run }) {
  it("gives the warp an instance's own position, with no rounding", async () => {
    const pictures = await run(() => {
      const THREE = stage.namespace;
      const place = new THREE.Matrix4().makeRotationZ(0.7).setPosition(0.3, -0.7, 0.1);
      const geometry = new THREE.PlaneGeometry(2, 2, 8, 1).translate(0, 1, 0);
      const [instanced, plain] = ['InstancedMesh', 'Mesh'].map(
        (kind) => new THREE[kind](geometry, new THREE.MeshNormalNodeMaterial({ flatShading: true }), 1),
      );
      instanced.setMatrixAt(0, place);
      plain.applyMatrix4(place);
      modules.rooted(THREE, [instanced, plain]);
      return [instanced, plain].map((each) => stage.drawMeshes([each]));
    });
    assertSame(...pictures);
  });

  it("feeds an InstancedMesh's colours and matrices", async () => {
    const pictures = await run(() => {
      const THREE = stage.namespace;
      const [warped, placed] = [[1, 0, 0], [1, 0.5, 0.4]].map((at) => {
        const mesh = stage.meshOf({ shape: torus, instances: [{ at }] });
        mesh.setColorAt(0, new THREE.Color(1, 0.5, 1));
        return mesh;
      });
      modules.tinted(THREE, warped);
      return [warped, placed].map((each) => stage.drawMeshes([each]));
    });
    assertSame(...pictures);
  });

  it('has the slopes of each geometry in a batched mesh', async () => {
    const pictures = await run(async () => {
      const { smoothSheet } = await import('/tests/browser/engines/shapes.js');
      const { placementMatrix } = await import('/tests/browser/engines/vectors.js');
      const THREE = stage.namespace;
      const objects = [[1.5, -1.2], [2, 1.2]].map(([size, x]) => {
        return { shape: smoothSheet(size), warp: 'flag', placement: { at: [x, 0, 0] } };
      });
      const batch = new THREE.BatchedMesh(2, 4000, 20000, stage.meshOf(objects[0]).material);
      for (const object of objects) {
        const id = batch.addInstance(batch.addGeometry(stage.meshOf(object).geometry));
        batch.setMatrixAt(id, new THREE.Matrix4().fromArray(placementMatrix(object.placement)));
      }
      modules.flag(THREE, batch);
      return [stage.drawMeshes([batch]), stage.draw({ objects: objects.map(tools.baked) }, {})];
    });
    assertSame(...pictures);
  });
}

export function testOwnPlacing({ run }) {
  it("comes after the material's own positionNode, on instances too, and gives it back", async () => {
    const { expected, before, after, isBack } = await run(async () => {
      const { decorate } = await import('/tests/browser/engines/shapes.js');
      const THREE = stage.namespace;
      const instances = [{ at: [-1, 0, 0], size: [1, 1, 2] }];
      const shape = decorate(torus, ({ position: [x, y, z] }) => ({ position: [x, y + 0.6, z] }));
      const plain = { shape: torus, instances };
      const meshes = [tools.baked({ shape, warp: 'twist', instances }), plain, plain].map(stage.meshOf);
      const [, first, second] = meshes.map(({ material }) => material);
      // It looks much like what the engine does with an instance's matrix.
      const lift = THREE.TSL.uniform(new THREE.Matrix4().makeTranslation(0, 0.6, 0));
      const own = (first.positionNode = lift.mul(THREE.TSL.positionLocal).xyz);
      const warp = modules.twist(THREE, meshes.slice(1));
      second.positionNode = second.positionNode.add(THREE.TSL.vec3(0, 0.6, 0));
      const pictures = meshes.map((each) => stage.drawMeshes([each]));
      warp.remove();
      return { expected: pictures[0], before: pictures[1], after: pictures[2], isBack: first.positionNode === own };
    });
    assertSame(before, expected);
    assertSame(after, expected);
    assert.ok(isBack);
  });
}

export function testNodes(session) {
  const { run } = session;
  for (const each of materials) {
    it(`warps a ${each.material}`, async () => assertSame(...(await run(drawBoth, each))));
  }
  testVaryings(session);
  testInstances(session);

  it('calls the warp once, in the vertex shader', async () => {
    const calls = await run(async () => {
      const { dimples } = await import('/tests/browser/engines/shapes.js');
      const { mesh } = stage.start({ shape: torus, normalMap: dimples }, modules.wind);
      const shaders = await stage.renderer.debug.getShaderAsync(stage.sceneOf([mesh]), stage.camera, mesh);
      const main = (text) => text.slice(text.search(/ main\(/));
      return [shaders.vertexShader, shaders.fragmentShader].map((text) => main(text).match(/warpc_\w+/g));
    });
    assert.deepEqual(calls, [['warpc_tangent'], null]);
  });

  for (const kind of ['MeshPhongMaterial', 'MeshPhongNodeMaterial']) {
    it(`keeps the clone of a ${kind} warped, until it gets another warp or none`, async () => {
      const [cloned, other, removed] = await run((name) => {
        const THREE = stage.namespace;
        const mesh = stage.meshOf({ shape: torus });
        const original = new THREE[name]({ color: mesh.material.color });
        const warp = modules.twist(THREE, original, { rate: -1 });
        const clones = [original.clone(), original.clone().clone()];
        modules.wave(THREE, clones[1]);
        const draw = (material) => stage.drawMeshes([Object.assign(mesh, { material })]);
        const pictures = clones.map(draw);
        warp.remove();
        return [...pictures, draw(clones[0])];
      }, kind);
      assertSame(cloned, await referencePicture(session, 'twist', { rate: -1 }));
      assertSame(other, await referencePicture(session, 'wave'));
      assertSame(removed, await referencePicture(session));
    });
  }

  it('takes another texture, with another filter, after the first frame', async () => {
    const [nearest, linear, found, expected] = await run(async () => {
      const { hills, sheet } = await import('/tests/browser/engines/shapes.js');
      const { warp, draw } = stage.start({ shape: sheet() }, modules.terrain);
      const corner = { width: 2, height: 2, bytes: [255, ...Array(15).fill(0)] };
      const textures = [corner, corner, hills].map(stage.textureOf);
      textures[0].minFilter = textures[0].magFilter = stage.namespace.NearestFilter;
      const pictures = textures.map((heights) => warp.set({ heights }) ?? draw());
      return [...pictures, await tools.picture('tsl', 'a height map', 'reference')];
    });
    assertDifferent(nearest, linear);
    assertSame(found, expected);
  });
}

export function testFlipping({ run }) {
  it('reads a render target and a flipped ImageBitmap the way up that TSL does', async () => {
    const [expected, ...found] = await run(async () => {
      const { sheet } = await import('/tests/browser/engines/shapes.js');
      const THREE = stage.namespace;
      const { uv, vec4 } = THREE.TSL;
      // It rises with v, in steps of 32.
      const rows = Array.from({ length: 4 }, (_, row) => [16 + 32 * row, 0, 0, 255]);
      const target = new THREE.RenderTarget(1, 4);
      stage.renderer.setRenderTarget(target);
      const fragmentNode = vec4(uv().y.mul(128 / 255), 0, 0, 1);
      new THREE.QuadMesh(Object.assign(new THREE.NodeMaterial(), { fragmentNode })).render(stage.renderer);
      stage.renderer.setRenderTarget(null);
      const bitmap = await createImageBitmap(new ImageData(Uint8ClampedArray.from(rows.toReversed().flat()), 1));
      const flipped = Object.assign(new THREE.Texture(bitmap), { needsUpdate: true });
      const textures = [stage.textureOf({ width: 1, height: 4, bytes: rows.flat() }), target.texture, flipped];
      const { warp, draw } = stage.start({ shape: sheet() }, modules.terrain);
      return textures.map((heights) => warp.set({ heights }) ?? draw());
    });
    for (const picture of found) assertSame(picture, expected);
  });
}

export function testRefusals(session) {
  const { run, backEnd } = session;
  const drawWith = (name) => tools.failure(stage.start({ shape: torus }, modules[name]).draw);

  it('refuses what WGSL lacks on WebGPU alone', async () => {
    const message = await run(drawWith, 'filtered');
    assert.match(message, backEnd === 'WebGPU' ? /WGSL has no way but texelFetch.*forceWebGL/ : /nothing/);
  });

  it('refuses textures that the back end cannot give a warp', async () => {
    assert.match(await run(drawWith, 'sky'), /no cube textures of integers, as "sky" needs/);
    if (backEnd !== 'WebGPU') return;
    const message = await run(() => {
      const heights = new stage.namespace.DepthTexture(1, 1);
      return tools.failure(stage.start({ shape: torus }, modules.terrain, { heights }).draw);
    });
    assert.match(message, /"heights" cannot be a depth texture/);
  });

  if (backEnd !== 'WebGL') return;

  it('refuses other materials, another renderer and an older three.js', async () => {
    const messages = await run(async () => {
      const THREE = stage.namespace;
      const classic = await import('/tests/browser/node_modules/three/build/three.module.js');
      const { mesh } = stage.start({ shape: torus }, modules.twist);
      const kinds = ['ShaderMaterial', 'SpriteNodeMaterial', 'Line2NodeMaterial'];
      return [
        ...kinds.map((kind) => () => modules.twist(THREE, new THREE[kind]())),
        () => new classic.WebGLRenderer().render(mesh, stage.camera),
        () => modules.wave(classic, mesh),
        () => modules.wave({ ...THREE, REVISION: '171' }, mesh),
      ].map(tools.failure);
    });
    for (const message of messages.slice(0, 3)) assert.match(message, /this \w+ cannot be warped/);
    assert.match(messages[3], /for WebGLRenderer, use warpc -t three/);
    assert.match(messages[4], /must be THREE, from 'three\/webgpu'/);
    assert.match(messages[5], /needs three.js r172 or later, and this is r171/);
  });
}
