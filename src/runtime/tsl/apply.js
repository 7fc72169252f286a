// Puts a warp on the materials of three.js's WebGPURenderer.

import { setProperties, undoAll, wrapMethod } from '../core/patches.js';
import { watchPointer } from '../core/scene.js';
import { applyValues } from '../core/uniforms.js';
import { createWarp } from '../core/warp.js';
import { checkRevision, threeInputs, threeValues } from '../three/data.js';
import { describeMaterial, ThreeScene } from '../three/scene.js';
import { freeFitTextures } from './mesh.js';
import { createWarpNode, withoutWarp } from './node.js';
import { viewerOf, watchViewers } from './view.js';

/** @import { AppliedWarp, WarpControls, WarpOptions, WarpValues } from '../core/uniforms.js' */
/** @import { Definition, Warp } from '../core/warp.js' */
/** @import { Mesh, Target } from '../three/scene.js' */

const OLDEST_REVISION = 172;

/** @type {(warp: Warp, material: any) => void} */
function checkNodeMaterial(warp, material) {
  const { isShaderMaterial, isSpriteMaterial, isSpriteNodeMaterial, isPointsNodeMaterial } = material;
  let reason = '';
  if (isShaderMaterial) reason = 'WebGPURenderer cannot draw it. For WebGLRenderer, use warpc -t three';
  if ((isSpriteMaterial || isSpriteNodeMaterial) && !isPointsNodeMaterial) reason = 'it has no surface';
  if (material.isLine2NodeMaterial) reason = 'its vertices are not the points of its line';
  if (reason) throw warp.error(`${describeMaterial(material)} cannot be warped: ${reason}`);
}

/**
 * What a material that is not made of nodes needs besides.
 * @param {Warp} warp
 * @param {any} material
 */
function patchClassic(warp, material) {
  const { uuid } = material.positionNode;
  return undoAll(
    // Older releases overlook its nodes, and would give it the shader of another.
    wrapMethod(material, 'customProgramCacheKey', (ownKey) => ownKey() + uuid),
    wrapMethod(material, 'onBeforeCompile', () => {
      throw warp.error('this module is for WebGPURenderer: for WebGLRenderer, use warpc -t three');
    }),
  );
}

/**
 * Older releases do not build a mesh's shadow again when its material changes. Returns what takes
 * the hook off, and has it built once more.
 * @param {Mesh} mesh
 */
function renewPasses(mesh) {
  /** @type {Set<import('three').Material>} */
  const passes = new Set();
  const restore = wrapMethod(mesh, 'onBeforeRender', (own, renderer, scene, ...rest) => {
    const pass = scene.overrideMaterial;
    if (pass && !passes.has(pass)) passes.add(Object.assign(pass, { needsUpdate: true }));
    own(renderer, scene, ...rest);
  });
  return () => {
    restore();
    for (const pass of passes) pass.needsUpdate = true;
  };
}

/** Adds one set of values to materials, as their positionNode. */
class NodePatcher {
  /** @type {any} The renderer and the viewer's camera of the latest draw. */
  #view = {};
  #three;
  #settings;

  /**
   * @param {any} three
   * @param {AppliedWarp} applied
   */
  constructor(three, applied) {
    const inputs = threeInputs(this.#view);
    this.#three = three;
    this.#settings = { applied, inputs, startDraw: this.#startDraw.bind(this) };
    this.scene = new ThreeScene(applied, inputs, this);
  }

  /** @param {any} frame */
  #startDraw(frame) {
    Object.assign(this.#view, { renderer: frame.renderer, camera: viewerOf(frame) });
    this.scene.noteDraw(frame.object);
  }

  /** @param {any} material */
  checkMaterial(material) {
    checkNodeMaterial(this.#settings.applied.warp, material);
  }

  /** @param {any} material */
  patchMaterial(material) {
    const settings = { ...this.#settings, isRemoved: false };
    /** @type {Record<string, any>} */
    const changes = {};
    for (const slot of ['positionNode', 'castShadowPositionNode']) {
      // A copy of a node material comes with the warp of its original.
      if (material[slot]) material[slot] = withoutWarp(material[slot]);
      if (!material[slot] && slot !== 'positionNode') continue;
      changes[slot] = createWarpNode(this.#three, material[slot], settings);
    }
    const undos = [setProperties(material, changes)];
    if (!material.isNodeMaterial) undos.push(patchClassic(settings.applied.warp, material));
    material.needsUpdate = true;
    return () => {
      settings.isRemoved = true;
      for (const undo of undos) undo();
      material.dispose();
      material.needsUpdate = true;
    };
  }

  /** @param {Mesh} mesh */
  patchMesh(mesh) {
    const unhook = renewPasses(mesh);
    return () => {
      unhook();
      [mesh, mesh.geometry].forEach(freeFitTextures);
    };
  }
}

/** @param {Definition} definition */
export function defineWarp(definition) {
  const warp = createWarp(definition);
  watchPointer(warp);

  /**
   * Warps every material of a target, and its meshes in every pass and for every ray.
   * @param {{TSL: object}} three The namespace of 'three/webgpu'.
   * @param {Target} target An object with all its descendants, a material, or an array of those.
   * @param {WarpValues} [values] Uniforms to start at other than their defaults.
   * @param {WarpOptions} [options]
   * @returns {WarpControls & ThreeScene['calls']}
   */
  return function applyWarp(three, target, values = {}, options = {}) {
    checkRevision(warp, Object(three), OLDEST_REVISION);
    if (!three?.TSL) throw warp.error("the first argument must be THREE, from 'three/webgpu'");
    const applied = applyValues(warp, threeValues, values, options);
    const { scene } = new NodePatcher(three, applied);
    scene.add(target);
    watchViewers(warp, three);
    return { ...applied.controls, ...scene.calls };
  };
}
