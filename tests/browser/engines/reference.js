// Morphs, skins, places and warps a scene's objects on the CPU. An engine then draws the result
// as plain meshes, and that is what its warped picture must look like.
import { view } from './scenes.js';
import { add, cross, mix, place, placementMatrix, scale, slope, turn, unit } from './vectors.js';
import { warps } from './warps.js';

/** Where the ray through the pointer meets z = 0, for a camera that looks at the origin. */
function mouseOnPlane({ camera, pointer, width, height, fieldOfView }) {
  const forward = unit(scale(camera, -1));
  const right = unit(cross(forward, [0, 1, 0]));
  const perPixel = Math.tan(fieldOfView / 2) / (height / 2);
  const across = scale(right, perPixel * (pointer[0] - width / 2));
  const up = scale(cross(right, forward), perPixel * (height / 2 - pointer[1]));
  const ray = add(forward, add(across, up));
  return add(camera, scale(ray, -camera[2] / ray[2]));
}

const viewInputs = {
  cameraPosition: view.camera,
  mouse: mouseOnPlane(view),
  resolution: [view.width, view.height],
  pixelDensity: view.density,
};

/** Carries a vertex through a map: the new normal is the cross product of two carried tangents. */
function carry(vertex, map, side = 1) {
  const { position, normal, tangent } = vertex;
  const across = cross(normal, tangent);
  const [u, v] = [cross(across, normal), across].map((along) => slope(map, position, along));
  const moved = { ...vertex, position: map(position) };
  if (Math.hypot(...cross(u, v)) === 0) return moved;
  return {
    ...moved,
    normal: unit(scale(cross(u, v), side)),
    tangent: unit(slope(map, position, tangent)),
  };
}

function morphed(vertex, index, { shape, influence }) {
  const blend = (property) => mix(vertex[property], shape.vertices[index][property], influence);
  return { ...vertex, position: blend('position'), normal: unit(blend('normal')) };
}

/** As the engines do it: directions go through the blended matrix, like positions. */
function skinned(vertex, bone) {
  const { position, normal, tangent, weight } = vertex;
  const direction = (along) => unit(mix(along, turn(along, bone.angle), weight));
  return {
    ...vertex,
    position: mix(position, place(position, bone), weight),
    normal: direction(normal),
    tangent: direction(tangent),
  };
}

/** One copy of an object, in world space. A mirror keeps the normals and faces outward. */
function bake({ shape, warp, values, morph, bone, placement = {}, ...rest }, instance, id) {
  const { formula, world } = warps[warp];
  const toWorld = (point) => place(place(point, instance), placement);
  const side = Math.sign((placement.size ?? [1]).reduce((product, factor) => product * factor));
  const modelMatrix = placementMatrix({ ...placement, ...instance, at: toWorld([0, 0, 0]) });
  const inputs = { ...viewInputs, modelMatrix, instanceID: id };
  const applyWarp = (vertex) =>
    carry(vertex, (point) => formula(point, { ...inputs, ...vertex, ...values }));

  const vertices = shape.vertices.map((vertex, index) => {
    const shaped = morph ? morphed(vertex, index, morph) : vertex;
    const posed = { ...(bone ? skinned(shaped, bone) : shaped), vertexID: index };
    return world ? applyWarp(carry(posed, toWorld, side)) : carry(applyWarp(posed), toWorld, side);
  });
  const faces = shape.faces.map((face) => (side < 0 ? [...face].reverse() : face));
  return { ...rest, instances: undefined, shape: { ...shape, vertices, faces } };
}

export function referenceScene(scene) {
  const objects = scene.objects.flatMap((object) =>
    object.warp ? (object.instances ?? [{}]).map((each, id) => bake(object, each, id)) : [object],
  );
  return { ...scene, objects };
}
