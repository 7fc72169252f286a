// Run `make npm` at the top of the checkout, and then `npm install` and `npm start` in this folder.
import * as BABYLON from 'babylonjs';
import applyJelly from './jelly.warp?babylon';

const { Color3, MeshBuilder, StandardMaterial, Vector3 } = BABYLON;

const engine = new BABYLON.Engine(document.querySelector('canvas'), true, {}, true);
const scene = new BABYLON.Scene(engine);
new BABYLON.ArcRotateCamera('camera', -1.2, 1.2, 6, Vector3.Zero()).attachControl();
new BABYLON.HemisphericLight('sky', Vector3.Up()).intensity = 0.3;
const sun = new BABYLON.DirectionalLight('sun', new Vector3(3, -4, 2));
sun.position.set(-6, 8, -4);
sun.shadowOrthoScale = 0.5;

const floor = MeshBuilder.CreateGround('floor', { width: 10, height: 10 });
floor.position.y = -1.2;
floor.material = new StandardMaterial('floor');
floor.material.diffuseColor = new Color3(0.5, 0.6, 0.7);
floor.receiveShadows = true;

// A warp moves vertices, so the mesh needs enough of them.
const ball = MeshBuilder.CreateSphere('ball', { diameter: 2.4, segments: 64 });
ball.material = new StandardMaterial('jelly');
ball.material.diffuseColor = new Color3(0.9, 0.2, 0.35);
new BABYLON.ShadowGenerator(1024, sun).addShadowCaster(ball);

const jelly = applyJelly(BABYLON, ball);

const slider = document.querySelector('input');
slider.oninput = () => jelly.set('amount', slider.valueAsNumber);
scene.executeWhenReady(() => (slider.disabled = false));

addEventListener('resize', () => engine.resize());
engine.runRenderLoop(() => scene.render());
