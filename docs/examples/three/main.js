// Run `make npm` at the top of the checkout, and then `npm install` and `npm start` in this folder.
import * as THREE from 'three';
import applySway from './sway.warp?three';

const renderer = new THREE.WebGLRenderer({ antialias: true });
renderer.shadowMap.enabled = true;
document.body.append(renderer.domElement);

const camera = new THREE.PerspectiveCamera(40);
camera.position.set(3, 3.5, 6);
camera.lookAt(0, 1.2, 0);

const sun = new THREE.DirectionalLight('white', 2.5);
sun.position.set(-3, 5, 3);
sun.castShadow = true;

const floor = new THREE.Mesh(
  new THREE.CircleGeometry(5, 64).rotateX(-Math.PI / 2),
  new THREE.MeshLambertMaterial({ color: 'lightsteelblue' }),
);
floor.receiveShadow = true;

// A warp moves vertices, so the mesh needs enough of them.
const column = new THREE.Mesh(
  new THREE.BoxGeometry(1, 3, 1, 8, 64, 8).translate(0, 1.5, 0),
  new THREE.MeshStandardMaterial({ color: 'coral', roughness: 0.35 }),
);
column.castShadow = true;

const sway = applySway(column);

const slider = document.querySelector('input');
slider.oninput = () => sway.set('amount', slider.valueAsNumber);
slider.disabled = false;

function resize() {
  const { clientWidth, clientHeight } = renderer.domElement;
  renderer.setDrawingBufferSize(clientWidth, clientHeight, devicePixelRatio);
  camera.aspect = clientWidth / clientHeight;
  camera.updateProjectionMatrix();
}
addEventListener('resize', resize);
resize();

const scene = new THREE.Scene().add(sun, new THREE.AmbientLight('white', 0.6), floor, column);
renderer.setAnimationLoop(() => renderer.render(scene, camera));
