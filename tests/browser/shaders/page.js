// Draws a sheet that fills the view with a shader of the user's own, and gives its pixels from the bottom row up.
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

export async function drawWithThree({ vertexShader, side, time, heights, stretch }) {
  const THREE = await import('../node_modules/three/build/three.module.js');
  const renderer = new THREE.WebGLRenderer();
  renderer.setSize(side, side);
  const uniforms = { uTime: { value: time }, heights: { value: heights ? heightMap(THREE, heights) : null } };
  const material = new THREE.ShaderMaterial({ vertexShader, fragmentShader: colorByNormal, uniforms });
  const geometry = new THREE.PlaneGeometry(2, 2, side, side);
  const mesh = stretch ? new THREE.InstancedMesh(geometry, material, 1) : new THREE.Mesh(geometry, material);
  if (stretch) mesh.setMatrixAt(0, new THREE.Matrix4().makeScale(stretch, 1, 1));
  renderer.render(new THREE.Scene().add(mesh), new THREE.OrthographicCamera(-1, 1, 1, -1, -5, 5));
  return pixelsOf(renderer.getContext(), side);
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
