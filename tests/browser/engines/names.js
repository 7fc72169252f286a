// Runs in the browser: finds which names an engine's shaders take, by building them with each.
/* global stage, torus */

function threeMaterials(applyWarp) {
  const THREE = stage.namespace;
  const draw = (material) => () => {
    const mesh = new THREE.Mesh(stage.meshOf({ shape: torus }).geometry, material);
    applyWarp(THREE, mesh);
    stage.drawMeshes([mesh]);
  };
  const vertexShader = 'void main() {\n#include <begin_vertex>\n#include <project_vertex>\n}';
  const lit = ['Lambert', 'Phong', 'Standard', 'Toon'].map((kind) => THREE[`Mesh${kind}Material`]);
  return {
    lit: lit.map((Material) => draw(new Material())),
    unlit: [new THREE.ShaderMaterial({ vertexShader }), new THREE.MeshBasicMaterial()].map(draw),
  };
}

function p5Materials(createWarp) {
  const warp = createWarp(stage.sketch);
  const draw = (choose) => () =>
    stage.drawShapes((p) => {
      choose(p);
      warp.draw(() => p.box(1));
    });
  const strokes = (p) => {
    p.noFill();
    p.stroke(0);
  };
  return {
    lit: [draw(() => {})],
    unlit: [(p) => p.noLights(), (p) => p.normalMaterial(), strokes].map(draw),
  };
}

function babylonMaterials(applyWarp) {
  const BABYLON = stage.namespace;
  const draw = (kind, options) => async () => {
    const scene = stage.createScene();
    const mesh = stage.meshOf({ shape: torus });
    mesh.material = Object.assign(new BABYLON[kind]('paint'), options);
    if (options) for (const data of ['normal', 'uv']) mesh.removeVerticesData(data);
    applyWarp(BABYLON, mesh);
    await stage.drawScene(scene);
    scene.dispose();
  };
  // OpenPBRMaterial would fetch a texture from the internet.
  const blank = document.createElement('canvas').toDataURL();
  BABYLON.Tools.PreprocessUrl = (url) => (url.startsWith('https:') ? blank : url);
  const kinds = ['StandardMaterial', 'PBRMaterial', 'OpenPBRMaterial'];
  return {
    lit: kinds.map((kind) => draw(kind)),
    unlit: kinds.map((kind) => draw(kind, { disableLighting: true, unlit: true })),
  };
}

/** The warped vertex shader that drawing builds. */
async function capture(draw) {
  const { prototype } = WebGL2RenderingContext;
  const { shaderSource } = prototype;
  const sources = [];
  prototype.shaderSource = function record(shader, text) {
    sources.push(text);
    shaderSource.call(this, shader, text);
  };
  await draw();
  prototype.shaderSource = shaderSource;
  return sources.find((text) => text.includes('standIn'));
}

const gl = document.createElement('canvas').getContext('webgl2');

function compilesWith(source, name) {
  const shader = gl.createShader(gl.VERTEX_SHADER);
  gl.shaderSource(shader, source.replace(/\bstandIn\b/g, name));
  gl.compileShader(shader);
  const compiles = gl.getShaderParameter(shader, gl.COMPILE_STATUS);
  gl.deleteShader(shader);
  return compiles;
}

const wordsOf = (source) => new Set(source.replace(/\/\/.*/g, '').match(/\b[A-Za-z_]\w*/g));

const shaders = { lit: [], unlit: [] };

/** Builds each material's shader with a warp that has a `standIn`. Gives the words of the first. */
export async function loadShaders(engine, module) {
  const list = { three: threeMaterials, p5: p5Materials, babylon: babylonMaterials }[engine];
  for (const [lighting, draws] of Object.entries(list(module))) {
    for (const draw of draws) shaders[lighting].push(await capture(draw));
  }
  return [...wordsOf(shaders.lit[0])].sort();
}

/** Of the words, those that fail as a name with every material, and with every lit one. */
export function takenNames(words) {
  const failsIn = (sources) => (word) => sources.every((source) => !compilesWith(source, word));
  const inLit = words.filter(failsIn(shaders.lit));
  const always = inLit.filter(failsIn(shaders.unlit));
  return { always, lit: inLit.filter((word) => !always.includes(word)) };
}
