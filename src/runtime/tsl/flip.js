// WebGL holds a render target upside down, and cannot flip an ImageBitmap. TSL makes up for that
// wherever it reads one, but the warp's functions read for themselves. So they get a flipped copy.

/** @type {WeakMap<object, {target: any, quad: any, renderId?: number}>} */
const flippedCopies = new WeakMap();

/** @param {any} texture */
function isHeldFlipped({ isRenderTargetTexture, isFramebufferTexture, isDepthTexture, image, flipY }) {
  const isBitmap = image instanceof ImageBitmap;
  return isRenderTargetTexture || isFramebufferTexture || isDepthTexture || (isBitmap && flipY);
}

/**
 * @param {any} three
 * @param {any} texture
 */
function createFlippedCopy(three, texture) {
  const { TSL } = three;
  const { minFilter, magFilter, wrapS, wrapT, colorSpace, generateMipmaps } = texture;
  const settings = { minFilter, magFilter, wrapS, wrapT, colorSpace, generateMipmaps };
  const type = texture.isDepthTexture ? three.FloatType : texture.type;
  const target = new three.RenderTarget(1, 1, { ...settings, type, depthBuffer: false });
  const material = new three.NodeMaterial();
  material.fragmentNode = TSL.vec4(TSL.texture(texture, TSL.uv().flipY(), 0));
  material.blending = three.NoBlending;
  texture.addEventListener('dispose', () => [target, material].forEach((each) => each.dispose()));
  return { target, quad: new three.QuadMesh(material) };
}

/**
 * Draws the copy that a texture needs, if any, once for each pass.
 * @param {any} three
 * @param {any} frame
 * @param {any} texture
 */
export function drawFlippedCopy(three, { renderer, renderId }, texture) {
  if (!texture || !isHeldFlipped(texture)) return;
  const copy = flippedCopies.get(texture) ?? createFlippedCopy(three, texture);
  if ('renderId' in copy && copy.renderId === renderId) return;
  flippedCopies.set(texture, Object.assign(copy, { renderId }));
  const utilities = three.RendererUtils ?? three.PostProcessingUtils;
  const state = utilities.resetRendererState(renderer);
  copy.target.setSize(texture.image.width, texture.image.height);
  renderer.setRenderTarget(copy.target);
  copy.quad.render(renderer);
  utilities.restoreRendererState(renderer, state);
}

/** @param {any} texture */
export function flippedCopyOf(texture) {
  return flippedCopies.get(texture)?.target.texture;
}
