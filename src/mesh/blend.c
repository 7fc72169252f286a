#include "mesh/blend.h"

#include <assert.h>
#include <string.h>

static void add_share(Blend *blend, int vertex, double share) {
  int at = 0;
  while (blend->shares[at] != 0 && blend->vertices[at] != vertex) {
    at++;
    assert(at < BLEND_SIZE);
  }
  blend->vertices[at] = vertex;
  blend->shares[at] += share;
}

Blend mix_blends(const Blend *parts, const double *shares, int count) {
  Blend mixed = {0};
  for (int p = 0; p < count; p++)
    for (int i = 0; i < BLEND_SIZE; i++) {
      double share = shares[p] * parts[p].shares[i];
      if (share != 0) add_share(&mixed, parts[p].vertices[i], share);
    }
  return mixed;
}

static bool is_copy(const Blend *blend) { return blend->shares[1] == 0; }

static double blended(const Attribute *attribute, const Blend *blend, int component) {
  double sum = 0;
  for (int i = 0; i < BLEND_SIZE && blend->shares[i] != 0; i++)
    sum += blend->shares[i] *
           attribute->values[(size_t)blend->vertices[i] * attribute->width + component];
  return sum;
}

static Vec3 blended_vector(const Attribute *attribute, const Blend *blend) {
  return (Vec3){blended(attribute, blend, 0), blended(attribute, blend, 1),
                blended(attribute, blend, 2)};
}

// A tie goes by the value, so that the two sides of a seam agree.
static const float *nearest_values(const Attribute *attribute, const Blend *blend) {
  const float *best = attribute->values + (size_t)blend->vertices[0] * attribute->width;
  double most = blend->shares[0];
  for (int i = 1; i < BLEND_SIZE; i++) {
    const float *values = attribute->values + (size_t)blend->vertices[i] * attribute->width;
    if (blend->shares[i] < most || (blend->shares[i] == most && *values >= *best)) continue;
    best = values;
    most = blend->shares[i];
  }
  return best;
}

// A morph target's differences stretch as the base does, so the sum points the same way at any
// weight. A tangent's fourth number is a sign.
static void blend_direction(const Attribute *attribute, const Attribute *base, const Blend *blend,
                            float *values) {
  memcpy(values, nearest_values(attribute, blend), sizeof(float) * attribute->width);
  double length = vec_length(blended_vector(base, blend));
  if (length < 1e-4 || (is_copy(blend) && fabs(length - 1) < 1e-5)) return;
  vec_store(values, 3, 0, vec_scale(blended_vector(attribute, blend), 1 / length));
}

static void blend_attribute(const Primitive *old, const Attribute *attribute, const Blend *blends,
                            int count, float *values) {
  const Attribute *base = NULL;
  if (is_listed("NORMAL TANGENT", attribute->name)) base = find_attribute(old, attribute->name);
  for (const Blend *blend = blends; blend < blends + count; blend++) {
    if (base)
      blend_direction(attribute, base, blend, values);
    else if (attribute->integer_type || is_copy(blend))
      memcpy(values, nearest_values(attribute, blend), sizeof(float) * attribute->width);
    else
      for (int i = 0; i < attribute->width; i++) values[i] = (float)blended(attribute, blend, i);
    values += attribute->width;
  }
}

// Skins

typedef struct {
  int set_count;
  const float *old_joints[LIMIT_JOINT_SETS], *old_weights[LIMIT_JOINT_SETS];
  float *joints[LIMIT_JOINT_SETS], *weights[LIMIT_JOINT_SETS];
} Skin;

typedef struct {
  float joint;
  double weight;
} Influence;

typedef struct {
  Influence items[BLEND_SIZE * 4 * LIMIT_JOINT_SETS];
  int count;
} Influences;

static void add_influence(Influences *influences, float joint, double weight) {
  if (weight <= 0) return;
  int at = 0;
  while (at < influences->count && influences->items[at].joint != joint) at++;
  if (at == influences->count) influences->items[influences->count++] = (Influence){joint, 0};
  influences->items[at].weight += weight;
}

// Heaviest first. A tie goes by the joint, so that the two sides of a seam agree.
static void sort_influences(Influences *influences) {
  for (int i = 1; i < influences->count; i++)
    for (Influence *at = &influences->items[i]; at > influences->items; at--) {
      Influence before = at[-1];
      if (before.weight > at->weight) break;
      if (before.weight == at->weight && before.joint < at->joint) break;
      at[-1] = *at;
      *at = before;
    }
}

static void blend_skin(const Skin *skin, const Blend *blend, int vertex) {
  int slots = 4 * skin->set_count;
  Influences influences;
  influences.count = 0;
  for (int i = 0; i < BLEND_SIZE; i++)
    for (int slot = 0; slot < slots; slot++) {
      int at = 4 * blend->vertices[i] + slot % 4;
      add_influence(&influences, skin->old_joints[slot / 4][at],
                    blend->shares[i] * skin->old_weights[slot / 4][at]);
    }
  sort_influences(&influences);
  double total = 0;
  for (int i = 0; i < slots && i < influences.count; i++) total += influences.items[i].weight;
  for (int slot = 0; slot < slots; slot++) {
    int at = 4 * vertex + slot % 4;
    bool is_used = slot < influences.count;
    skin->joints[slot / 4][at] = is_used ? influences.items[slot].joint : 0;
    skin->weights[slot / 4][at] = is_used ? (float)(influences.items[slot].weight / total) : 0;
  }
}

// `values` has the new values of each attribute.
static Skin find_skin(Arena *arena, const Primitive *old, Primitive *primitive, float **values) {
  enum { UNSIGNED_SHORT = 5123 };
  Skin skin = {0};
  for (int set = 0; set < LIMIT_JOINT_SETS; set++) {
    const Attribute *joints = find_attribute(old, format(arena, "JOINTS_%d", set));
    const Attribute *weights = find_attribute(old, format(arena, "WEIGHTS_%d", set));
    if (!joints || !weights) break;
    skin.old_joints[set] = joints->values;
    skin.old_weights[set] = weights->values;
    skin.joints[set] = values[joints - old->attributes.items];
    skin.weights[set] = values[weights - old->attributes.items];
    // A joint may move to another set, whose type must then hold it.
    if (set || find_attribute(old, "JOINTS_1"))
      primitive->attributes.items[joints - old->attributes.items].integer_type = UNSIGNED_SHORT;
    skin.set_count++;
  }
  return skin;
}

void blend_vertices(Arena *arena, Primitive *primitive, const Blend *blends, int count) {
  Primitive old = copy_primitive(arena, primitive);
  primitive->vertex_count = count;
  float **values = NEW_ARRAY(arena, float *, old.attributes.count);
  for (int i = 0; i < old.attributes.count; i++) {
    values[i] = renew_attribute(arena, primitive, &primitive->attributes.items[i]);
    blend_attribute(&old, &old.attributes.items[i], blends, count, values[i]);
  }
  Skin skin = find_skin(arena, &old, primitive, values);
  for (int v = 0; v < count && skin.set_count; v++)
    if (!is_copy(&blends[v])) blend_skin(&skin, &blends[v], v);
}

void pick_vertices(Arena *arena, Primitive *primitive, const int *vertices, int count) {
  primitive->vertex_count = count;
  for (int i = 0; i < primitive->attributes.count; i++) {
    Attribute *attribute = &primitive->attributes.items[i];
    const float *old = attribute->values;
    float *values = renew_attribute(arena, primitive, attribute);
    size_t width = attribute->width;
    for (int v = 0; v < count; v++)
      memcpy(values + width * v, old + width * vertices[v], sizeof(float) * width);
  }
}
