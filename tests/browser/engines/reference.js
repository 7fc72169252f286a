// Morphs, skins, places and warps a scene's objects on the CPU. An engine then draws the result
// as plain meshes, and that is what its warped picture must look like.
import { view } from './scenes.js';
import { add, cross, dot, mix, place, placementMatrix, scale, slope, turn, unit } from './vectors.js';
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

function morphed(vertex, target, influence) {
  const blend = (property) => mix(vertex[property], target[property], influence);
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
  const { formula, world, sloped } = warps[warp];
  const toWorld = (point) => place(place(point, instance), placement);
  const side = Math.sign((placement.size ?? [1]).reduce((product, factor) => product * factor));
  const modelMatrix = placementMatrix({ ...placement, ...instance, at: toWorld([0, 0, 0]) });
  const inputs = { ...viewInputs, modelMatrix, instanceID: id };
  const applyWarp = (vertex) =>
    carry(vertex, (point) => formula(point, { ...inputs, ...vertex, ...values }));

  function pose(vertex, target) {
    const shaped = morph ? morphed(vertex, target, morph.influence) : vertex;
    return bone ? skinned(shaped, bone) : shaped;
  }

  function warpedPoint(posed) {
    const vertex = world ? carry(posed, toWorld, side) : posed;
    const moved = formula(vertex.position, { ...inputs, ...vertex, ...values });
    return world ? moved : toWorld(moved);
  }

  // Every input changes from one point of the surface to the next. An engine's morphed and skinned
  // normal is not quite that of the surface, so near a vertex the surface is levelled to it.
  function bakeSloped({ uv }) {
    const poseAt = (at) => pose(shape.vertexAt(at), morph?.shape.vertexAt(at));
    const centre = poseAt(uv);
    const levelled = (at) => {
      const near = poseAt(at);
      const rise = dot(add(near.position, scale(centre.position, -1)), centre.normal);
      return warpedPoint({ ...near, position: add(near.position, scale(centre.normal, -rise)) });
    };
    const [alongU, alongV] = [[1, 0], [0, 1]].map((along) => slope(levelled, uv, along));
    const normal = unit(scale(cross(alongU, alongV), side));
    return { ...centre, position: warpedPoint(centre), normal, tangent: unit(alongU) };
  }

  const vertices = (rest.welded ?? shape).vertices.map((vertex, index) => {
    if (sloped) return bakeSloped(vertex);
    const posed = { ...pose(vertex, morph?.shape.vertices[index]), vertexID: index };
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
