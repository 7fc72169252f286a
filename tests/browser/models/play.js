// Runs in the browser: draws a model at some moments, by its animation or by a warp's module.
import * as THREE from 'three';
import { GLTFLoader } from '/node_modules/three/examples/jsm/loaders/GLTFLoader.js';

const SIZE = 200;

export async function play(model, module, times) {
  const { scene, animations } = await new GLTFLoader().loadAsync(model);
  scene.traverse((object) => object.isMesh && (object.material = new THREE.MeshNormalMaterial()));
  const renderer = new THREE.WebGLRenderer({ preserveDrawingBuffer: true });
  renderer.setSize(SIZE, SIZE);
  const camera = new THREE.PerspectiveCamera();
  camera.position.set(2, 1.5, 3);
  camera.lookAt(0, 0, 0);
  const mixer = new THREE.AnimationMixer(scene);
  const warp = module && (await import(module)).default(THREE, scene);
  if (!warp) mixer.clipAction(animations.at(-1)).play();
  return times.map((time) => {
    if (warp) warp.set('time', time);
    mixer.setTime(time);
    renderer.render(scene, camera);
    return renderer.domElement.toDataURL().split(',')[1];
  });
}
