// Draws a scene with p5.js.
import { view } from './scenes.js';
import { facesOf, listOf, ownAttributes, texelsOf } from './shapes.js';
import { placementMatrix } from './vectors.js';

const folder = `/node_modules/${window.enginePackage ?? 'p5'}`;
export const { default: p5 } = await import(`${folder}/lib/p5.esm.js`);

// The checker reads the page's last script, and this page has none. Version 2.0 cannot do without.
p5.disableSketchChecker = true;
document.body.append(document.createElement('script'));

export const sketch = await new Promise((resolve) => {
  new p5((p) => {
    p.setup = () => {
      p.createCanvas(view.width, view.height, p.WEBGL).parent(document.body);
      p.setAttributes({ antialias: false });
      p.pixelDensity(view.density);
      p.noLoop();
    };
    p.draw = () => resolve(p);
  });
});

function imageOf({ width, height, bytes }) {
  const image = sketch.createImage(width, height);
  image.loadPixels();
  image.pixels.set(bytes);
  image.updatePixels();
  return image;
}

function rawTextureOf(volume) {
  const { kind, integers, width, height, depth } = volume;
  const gl = sketch.drawingContext;
  const target = gl[`TEXTURE_${{ Cube: 'CUBE_MAP', '2DArray': '2D_ARRAY' }[kind] ?? kind}`];
  const [stored, ...format] = {
    i: [gl.RGBA32I, gl.RGBA_INTEGER, gl.INT],
    u: [gl.RGBA32UI, gl.RGBA_INTEGER, gl.UNSIGNED_INT],
  }[integers] ?? [gl.RGBA8, gl.RGBA, gl.UNSIGNED_BYTE];
  const upload = (at, data) => gl.texImage2D(at, 0, stored, width, height, 0, ...format, data);
  const texture = gl.createTexture();
  gl.bindTexture(target, texture);
  gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, false);
  if (kind === 'Cube') {
    facesOf(volume).forEach((face, at) => upload(gl.TEXTURE_CUBE_MAP_POSITIVE_X + at, face));
  } else if (kind === '2D') upload(target, texelsOf(volume));
  else gl.texImage3D(target, 0, stored, width, height, depth, 0, ...format, texelsOf(volume));
  gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, true);
  gl.texParameteri(target, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
  gl.texParameteri(target, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
  return texture;
}

export const textureOf = (image) => (image.kind ? rawTextureOf(image) : imageOf(image));

export function geometryOf({ shape, normalMap }) {
  const geometry = new p5.Geometry();
  geometry.vertices = shape.vertices.map(({ position }) => new p5.Vector(...position));
  geometry.vertexNormals = shape.vertices.map(({ normal }) => new p5.Vector(...normal));
  geometry.uvs = listOf(shape, 'uv');
  geometry.vertexColors = listOf(shape, 'color') ?? [];
  geometry.faces = shape.faces;
  if (normalMap) geometry.vertexTangents = shape.vertices.flatMap(({ tangent }) => [...tangent, 1]);
  for (const [name, [size]] of Object.entries(ownAttributes)) {
    if (listOf(shape, name)) geometry.vertexProperty(name, listOf(shape, name), size);
  }
  // Strokes run along every eighth row, in steps so short that each is close to the tangent.
  geometry.edges = shape.edges.filter((_, row) => row % 8 === 4).flat();
  return geometry;
}

// In p5 a sketch places its instances with a shader of its own.
const instancing = sketch.baseMaterialShader().modify({
  vertexDeclarations: 'uniform mat4 placements[3];',
  'Vertex getWorldInputs': `(Vertex inputs) {
    inputs.position = (placements[gl_InstanceID] * vec4(inputs.position, 1.0)).xyz;
    inputs.normal = inverse(transpose(mat3(placements[gl_InstanceID]))) * inputs.normal;
    return inputs;
  }`,
});

function useMaterial({ material, texture, normalMap, strokes, instances }) {
  if (material === 'unlit') sketch.noLights();
  if (material === 'normal') sketch.normalMaterial();
  if (texture) sketch.texture(imageOf(texture));
  if (normalMap) sketch.normalTexture(imageOf(normalMap));
  if (strokes) sketch.stroke(0, 60, 160);
  if (!instances) return;
  sketch.shader(instancing);
  instancing.setUniform('placements', instances.flatMap(placementMatrix));
}

/** Draws shapes under the light, and returns a PNG. */
export function drawShapes(shapes) {
  sketch.push();
  sketch.background(0);
  sketch.perspective(view.fieldOfView, view.width / view.height, 0.5, 50);
  sketch.camera(...view.camera, 0, 0, 0, 0, 1, 0);
  sketch.ambientLight(40);
  sketch.directionalLight(255, 255, 255, ...view.light.map((part) => -part));
  sketch.fill(255, 204, 170);
  sketch.noStroke();
  sketch.strokeWeight(4);
  sketch.linePerspective(false);
  try {
    shapes(sketch);
  } finally {
    sketch.pop();
  }
  return sketch.canvas.toDataURL();
}

function drawObject(object, modules) {
  const shapes = () => {
    sketch.applyMatrix(placementMatrix(object.placement));
    useMaterial(object);
    sketch.model(geometryOf(object), object.instances?.length);
  };
  const warp = modules[object.warp]?.(sketch, {}, { weld: 'welded' in object });
  for (const [name, value] of Object.entries(object.values ?? {})) {
    warp.set(name, value.bytes ? textureOf(value) : value);
  }
  sketch.push();
  if (warp) warp.draw(shapes);
  else shapes();
  sketch.pop();
}

export function draw({ objects }, modules) {
  return drawShapes(() => objects.forEach((object) => drawObject(object, modules)));
}

export const millis = () => sketch.millis();
export const vector = (...parts) => new p5.Vector(...parts);

/** One warped mesh that can be drawn many times. */
export function start(object, createWarp, values, options) {
  const warp = createWarp(sketch, values, options);
  return { warp, draw: () => drawShapes(() => warp.draw(() => sketch.model(geometryOf(object)))) };
}
