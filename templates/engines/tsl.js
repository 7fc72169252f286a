// The warp "{{name}}" for three.js's WebGPURenderer, written by warpc.
//
//   import * as THREE from 'three/webgpu';
//   import applyWarp from './this-file.js';
//   const warp = applyWarp(THREE, mesh);
//   warp.set('name', value);

import { readOptions } from './mesh-data.js';
import { overrideProperties } from './patches.js';
import { checkRevision, threeInputs, threeValues } from './three-data.js';
import { describeMaterial, ThreeScene } from './three-scene.js';
import { freeFitTextures } from './tsl-mesh.js';
import { createWarpNode, withoutWarp } from './tsl-node.js';
import { viewerOf, watchViewers } from './tsl-view.js';
import { createUniforms } from './uniforms.js';
import { warpError } from './warp.js';

/** @import { WarpOptions } from './mesh-data.js' */
/** @import { Mesh, Target } from './three-scene.js' */
/** @import { WarpControls, WarpValues } from './uniforms.js' */

const oldestWithTsl = 172;

/** @param {any} material */
function checkNodeMaterial(material) {
  const { isShaderMaterial, isSpriteMaterial, isSpriteNodeMaterial, isPointsNodeMaterial } = material;
  let reason = '';
  if (isShaderMaterial) reason = 'WebGPURenderer cannot draw it. For WebGLRenderer, use warpc -t three';
  if ((isSpriteMaterial || isSpriteNodeMaterial) && !isPointsNodeMaterial) reason = 'it has no surface';
  if (material.isLine2NodeMaterial) reason = 'its vertices are not the points of its line';
  if (reason) throw warpError(`${describeMaterial(material)} cannot be warped: ${reason}`);
}

/** @returns {never} */
function refuseWebGLRenderer() {
  throw warpError('this module is for WebGPURenderer: for WebGLRenderer, use warpc -t three');
}

/**
 * What a material that is not made of nodes needs besides.
 * @param {any} material
 * @param {string} key
 */
function classicChanges(material, key) {
  const { customProgramCacheKey } = material;
  return {
    // Older releases overlook its nodes, and would give it the shader of another.
    customProgramCacheKey: () => customProgramCacheKey.call(material) + key,
    onBeforeCompile: refuseWebGLRenderer,
  };
}

/**
 * Older releases do not build a mesh's shadow again when its material changes. Returns what takes
 * the hook off, and has it built once more.
 * @param {Mesh} mesh
 */
function renewPasses(mesh) {
  const { onBeforeRender } = mesh;
  /** @type {Set<import('three').Material>} */
  const passes = new Set();
  const restore = overrideProperties(mesh, {
    onBeforeRender: (renderer, scene, ...rest) => {
      const pass = scene.overrideMaterial;
      if (pass && !passes.has(pass)) passes.add(Object.assign(pass, { needsUpdate: true }));
      onBeforeRender.call(mesh, renderer, scene, ...rest);
    },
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
   * @param {ReturnType<typeof createUniforms>['read']} read
   * @param {boolean} weld
   */
  constructor(three, read, weld) {
    const inputs = threeInputs(this.#view);
    this.#three = three;
    this.#settings = { read, inputs, weld, startDraw: this.#startDraw.bind(this) };
    this.scene = new ThreeScene(this.#settings, this);
  }

  /** @param {any} frame */
  #startDraw(frame) {
    Object.assign(this.#view, { renderer: frame.renderer, camera: viewerOf(frame) });
    this.scene.addMesh(frame.object);
    this.scene.cpu.noteDraw();
  }

  checkMaterial = checkNodeMaterial;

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
    if (!material.isNodeMaterial) {
      Object.assign(changes, classicChanges(material, changes.positionNode.uuid));
    }
    const restore = overrideProperties(material, changes);
    material.needsUpdate = true;
    return () => {
      settings.isRemoved = true;
      restore();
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

/**
 * Warps every material of a target, and its meshes in every pass and for every ray.
 * @param {{TSL: object}} three The namespace of 'three/webgpu'.
 * @param {Target} target An object with all its descendants, a material, or an array of those.
 * @param {WarpValues} [values] Uniforms to start at other than their defaults.
 * @param {WarpOptions} [options]
 * @returns {WarpControls & ThreeScene['calls']}
 */
export default function applyWarp(three, target, values = {}, options = {}) {
  checkRevision(Object(three), oldestWithTsl);
  if (!three?.TSL) throw warpError("the first argument must be THREE, from 'three/webgpu'");
  const { controls, read } = createUniforms(threeValues, values);
  const { scene } = new NodePatcher(three, read, readOptions(options).weld);
  scene.add(target);
  watchViewers(three);
  return { ...controls, ...scene.calls };
}
