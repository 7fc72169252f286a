// Run `make npm` at the top of the checkout, and then `npm install` and `npm start` in this folder.
// There is no bundler here: package.json has the command that writes wobble.js.
/* global WEBGL, background, createCanvas, fill, lights, orbitControl, sphere, stroke, strokeWeight,
   windowHeight, windowWidth */

let wobble;

window.setup = async () => {
  createCanvas(windowWidth, windowHeight - 48, WEBGL);
  const { default: createWobble } = await import('./wobble.js');
  wobble = createWobble();

  const slider = document.querySelector('input');
  slider.oninput = () => wobble.set('amount', slider.valueAsNumber);
  slider.disabled = false;
};

window.draw = () => {
  background(20);
  orbitControl();
  lights();
  fill('gold');
  stroke('sienna');
  strokeWeight(0.5);
  wobble.draw(() => sphere(150, 24, 24));
};
