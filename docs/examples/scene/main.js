// Run `make npm` at the top of the checkout, and then `npm install` and `npm start` in this folder.
// Edit a .warp file while it runs: the scene goes on with the new warp.
import * as THREE from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import applyFlutter from './flutter.warp?three';
import applySea from './sea.warp?three';
import treeAddress from './tree.glb?url';
import applyWind from './wind.warp?three';

const GROUND = 0.6;
const up = new THREE.Vector3(0, 1, 0);

/** @type {(geometry: THREE.BufferGeometry, color: string, roughness?: number) => THREE.Mesh} */
const meshOf = (geometry, color, roughness = 1) =>
  new THREE.Mesh(geometry, new THREE.MeshStandardMaterial({ color, roughness }));

function createBoat() {
  const hull = new THREE.SphereGeometry(1, 16, 8, 0, 2 * Math.PI, Math.PI / 2).scale(0.9, 0.45, 0.4);
  const deck = new THREE.CircleGeometry(1, 16).rotateX(-Math.PI / 2).scale(0.9, 1, 0.4);
  const sail = new THREE.ConeGeometry(0.6, 1.5, 4).scale(1, 1, 0.05).translate(0, 0.85, 0);
  const parts = [meshOf(hull, 'firebrick'), meshOf(deck, 'burlywood'), meshOf(sail, 'white')];
  for (const part of parts) part.position.y = 0.25;
  return new THREE.Group().add(...parts);
}

/** @type {(count: number, radius: number) => THREE.InstancedMesh} */
function createMeadow(count, radius) {
  const blade = new THREE.ConeGeometry(0.025, 0.5, 3, 3, true).translate(0, 0.25, 0);
  const meadow = new THREE.InstancedMesh(blade, new THREE.MeshLambertMaterial({ color: 'yellowgreen' }), count);
  const matrix = new THREE.Matrix4();
  for (let at = 0; at < count; at++) {
    const [angle, distance] = [2.39996 * at, radius * Math.sqrt(at / count)];
    matrix.makeRotationY(at).scale(new THREE.Vector3(1, 1 + 0.3 * Math.sin(at * at), 1));
    meadow.setMatrixAt(at, matrix.setPosition(distance * Math.cos(angle), 0, distance * Math.sin(angle)));
  }
  return meadow;
}

const water = meshOf(new THREE.PlaneGeometry(44, 44, 176, 176).rotateX(-Math.PI / 2), 'steelblue', 0.3);
const boat = createBoat();
const meadow = createMeadow(4000, 3.3);
const { scene: tree } = await new GLTFLoader().loadAsync(treeAddress);
const sapling = tree.clone();
tree.position.set(-0.8, 0, -0.5);
sapling.position.set(1.4, 0, 0.2);
sapling.scale.setScalar(0.6);
const island = meshOf(new THREE.CylinderGeometry(3.4, 4.8, 1.6, 48).translate(0, -0.8, 0), 'tan');
island.position.set(-3, GROUND, -1);
island.add(meadow, tree, sapling);

const foam = 'diffuseColor.rgb = mix(diffuseColor.rgb, vec3(1), smoothstep(0.15, 0.45, vCrest));';
const sea = applySea(water, {}, { fragment: foam });

// The trees have two warps: they flutter in their own space, and then bend with the grass.
const flutter = applyFlutter([tree, sapling]);
const wind = applyWind([meadow, tree, sapling], { ground: GROUND });
wind.of(tree).set('give', 0.08);
wind.of(sapling).set('give', 0.3);

const slider = document.querySelector('input');
slider.oninput = () => [sea, flutter, wind].forEach((warp) => warp.set('wind', slider.valueAsNumber));
slider.disabled = false;

const sun = new THREE.DirectionalLight('white', 2.5);
sun.position.set(-6, 9, 5);
sun.castShadow = true;
Object.assign(sun.shadow.camera, { left: -8, right: 8, top: 8, bottom: -8 });
sun.shadow.normalBias = 0.05;

const scene = new THREE.Scene().add(sun, new THREE.AmbientLight('white', 0.8), water, boat, island);
scene.background = new THREE.Color('lightblue');
scene.fog = new THREE.Fog('lightblue', 16, 28);
scene.traverse((object) => {
  object.castShadow ||= object.isMesh && object !== water;
  object.receiveShadow = true;
});

const renderer = new THREE.WebGLRenderer({ antialias: true });
renderer.shadowMap.enabled = true;
document.body.append(renderer.domElement);

const camera = new THREE.PerspectiveCamera(40);
camera.position.set(1, 5, 12);
camera.lookAt(-0.5, 1, 0);

function resize() {
  const { clientWidth, clientHeight } = renderer.domElement;
  renderer.setDrawingBufferSize(clientWidth, clientHeight, devicePixelRatio);
  camera.aspect = clientWidth / clientHeight;
  camera.updateProjectionMatrix();
}
addEventListener('resize', resize);
resize();

renderer.setAnimationLoop(() => {
  const { position, normal } = sea.surface(2.8, 3);
  boat.position.copy(position);
  boat.quaternion.setFromUnitVectors(up, normal);
  renderer.render(scene, camera);
});
