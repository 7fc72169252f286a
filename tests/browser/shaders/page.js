// Draws a sheet that fills the view with a shader of the user's own, and gives its pixels from the bottom row up.
/* global BABYLON */
import { loadScript } from '../engines/page.js';

const colorByNormal = 'varying vec3 vNormal;\nvoid main() { gl_FragColor = vec4(0.5 + 0.5 * normalize(vNormal), 1.0); }';

function pixelsOf(gl, side) {
  const pixels = new Uint8Array(4 * side * side);
  gl.readPixels(0, 0, side, side, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  return [...pixels];
}

function heightMap(THREE, heights) {
  const texture = new THREE.DataTexture(new Float32Array(heights), heights.length, 1, THREE.RedFormat, THREE.FloatType);
  texture.minFilter = texture.magFilter = THREE.LinearFilter;
  texture.needsUpdate = true;
  return texture;
}

/** The matrix is given to the mesh in one of the ways that three.js switches on by a macro. */
const STRETCHED = {
  instance(THREE, geometry, material, matrix) {
    const mesh = new THREE.InstancedMesh(geometry, material, 1);
    mesh.setMatrixAt(0, matrix);
    return mesh;
  },
  batch(THREE, geometry, material, matrix) {
    const mesh = new THREE.BatchedMesh(1, geometry.attributes.position.count, geometry.index.count, material);
    mesh.setMatrixAt(mesh.addInstance(mesh.addGeometry(geometry)), matrix);
    return mesh;
  },
  bone(THREE, geometry, material, matrix) {
    const each = (values) => Array.from({ length: geometry.attributes.position.count }, () => values).flat();
    geometry.setAttribute('skinIndex', new THREE.Uint16BufferAttribute(each([0, 0, 0, 0]), 4));
    geometry.setAttribute('skinWeight', new THREE.Float32BufferAttribute(each([1, 0, 0, 0]), 4));
    const bone = new THREE.Bone();
    const mesh = new THREE.SkinnedMesh(geometry, material).add(bone);
    mesh.bind(new THREE.Skeleton([bone]));
    bone.applyMatrix4(matrix);
    return mesh;
  },
};

export async function drawWithThree({ vertexShader, side, time, heights, stretchBy, isFromBehind }) {
  const THREE = await import('../node_modules/three/build/three.module.js');
  const renderer = new THREE.WebGLRenderer();
  renderer.setSize(side, side);
  const uniforms = { uTime: { value: time }, heights: { value: heights ? heightMap(THREE, heights) : null } };
  const material = new THREE.ShaderMaterial({ vertexShader, fragmentShader: colorByNormal, uniforms });
  const geometry = new THREE.PlaneGeometry(2, 2, side, side);
  if (isFromBehind) {
    geometry.rotateY(Math.PI);
    material.side = THREE.BackSide;
  }
  const twiceAsWide = new THREE.Matrix4().makeScale(2, 1, 1);
  const mesh = stretchBy ? STRETCHED[stretchBy](THREE, geometry, material, twiceAsWide) : new THREE.Mesh(geometry, material);
  renderer.render(new THREE.Scene().add(mesh), new THREE.OrthographicCamera(-1, 1, 1, -1, -5, 5));
  const pixels = pixelsOf(renderer.getContext(), side);
  renderer.forceContextLoss();
  return pixels;
}

export async function drawWithP5({ vertexShader, side, time }) {
  const { default: p5 } = await import('../node_modules/p5/lib/p5.esm.js');
  p5.disableSketchChecker = true;
  return new Promise((resolve) => {
    new p5((p) => {
      p.setup = () => {
        p.createCanvas(side, side, p.WEBGL);
        p.pixelDensity(1);
        p.ortho(-1, 1, -1, 1, 0.1, 2000);
        const shader = p.createShader(vertexShader, `precision highp float;\n${colorByNormal}`);
        p.shader(shader);
        shader.setUniform('uTime', time);
        p.noStroke();
        p.plane(2, 2, side, side);
        resolve(pixelsOf(p.drawingContext, side));
      };
    });
  });
}

export async function drawWithBabylon({ vertexShader, side, time, isInstanced, defines = [] }) {
  if (!globalThis.BABYLON) await loadScript('/node_modules/babylonjs/babylon.js');
  const engine = new BABYLON.Engine(Object.assign(document.createElement('canvas'), { width: side, height: side }), false);
  const scene = new BABYLON.Scene(engine);
  const camera = new BABYLON.FreeCamera('eye', new BABYLON.Vector3(0, 0, -3));
  Object.assign(camera, { mode: BABYLON.Camera.ORTHOGRAPHIC_CAMERA, orthoLeft: -1, orthoRight: 1, orthoBottom: -1, orthoTop: 1 });
  const mesh = BABYLON.MeshBuilder.CreateGround('sheet', { width: 2, height: 2, subdivisions: side });
  mesh.bakeTransformIntoVertices(BABYLON.Matrix.RotationX(Math.PI / 2));
  const sources = { vertexSource: vertexShader, fragmentSource: colorByNormal };
  const options = { attributes: ['position', 'normal'], uniforms: ['world', 'viewProjection', 'uTime'], defines };
  mesh.material = new BABYLON.ShaderMaterial('own', scene, sources, options).setFloat('uTime', time);
  mesh.material.backFaceCulling = false;
  if (isInstanced) mesh.thinInstanceAdd(BABYLON.Matrix.Scaling(2, 1, 1));
  await scene.whenReadyAsync();
  scene.render();
  const pixels = pixelsOf(engine._gl, side);
  engine.dispose();
  return pixels;
}
