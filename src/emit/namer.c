#include "emit/namer.h"

#include <string.h>

#include "check/builtins.h"

enum { LONGEST_STEM = 48 };

// Of every dialect that warpc writes, apart from the types and functions that a warp has itself.
static const char keywords[] =
    "active asm atomic_uint attribute break buffer case cast centroid class coherent common const "
    "continue default demote "
    "discard do double else enum extern external false filter fixed flat for goto half highp if in "
    "inline inout input interface "
    "invariant layout long lowp main mediump namespace noinline noperspective out output packed "
    "partition patch precise precision "
    "public readonly resource restrict return row_major sample sampler samplerShadow shared short "
    "sizeof smooth static struct "
    "subroutine superp switch template this true typedef uniform union unsigned using varying void "
    "volatile while writeonly "
    "defined VULKAN nonprivate devicecoherent queuefamilycoherent workgroupcoherent "
    "subgroupcoherent shadercallcoherent "
    "dFdx dFdy fwidth fma frexp ldexp barrier bitCount "
    "findLSB findMSB uaddCarry usubBorrow "
    "umulExtended imulExtended groupMemoryBarrier anyInvocation allInvocations allInvocationsEqual";

// Families of types and functions. A name is in one if a digit or a capital follows the stem.
static const char *const families[] = {
    "dvec",    "hvec",     "fvec",    "uvec",     "dmat",     "f16vec",   "f16mat",     "f32vec",
    "f32mat",  "f64vec",   "f64mat",  "i8vec",    "i16vec",   "i32vec",   "i64vec",     "u8vec",
    "u16vec",  "u32vec",   "u64vec",  "sampler",  "isampler", "usampler", "f16sampler", "image",
    "iimage",  "uimage",   "texture", "itexture", "utexture", "subpass",  "isubpass",   "usubpass",
    "texel",   "shadow",   "atomic",  "memory",   "bitfield", "pack",     "unpack",     "floatBits",
    "intBits", "uintBits", "subgroup"};
static const char family_members[] =
    "Cube CubeShadow CubeArray CubeArrayShadow CubeLod CubeLodEXT CubeGradEXT CubeLodARB "
    "CubeGradARB Buffer ExternalOES External2DY2YEXT Size Load Store Samples Proj Offset "
    "ProjOffset LodOffset "
    "ProjLod ProjLodOffset Grad GradOffset ProjGrad ProjGradOffset Gather GatherOffset "
    "GatherOffsets QueryLod QueryLOD QueryLevels Input "
    "InputMS Fetch FetchOffset Add Min Max And Or Xor Exchange CompSwap Counter CounterIncrement "
    "CounterDecrement AtomicAdd AtomicMin AtomicMax AtomicAnd "
    "AtomicOr AtomicXor AtomicExchange AtomicCompSwap AtomicLoad AtomicStore Barrier BarrierBuffer "
    "BarrierImage BarrierShared BarrierAtomicCounter Extract Insert Reverse Snorm2x16 "
    "Unorm2x16 Half2x16 Snorm4x8 Unorm4x8 Double2x32 ToInt ToUint ToFloat";

static bool is_in_family(const char *name) {
  for (int i = 0; i < COUNT_OF(families); i++) {
    if (name[0] != families[i][0] || !starts_with(name, families[i])) continue;
    const char *rest = name + strlen(families[i]);
    bool is_sized = rest[0] >= '1' && rest[0] <= '4' &&
                    (rest[1] == 'D' || (strstr(families[i], "vec") || strstr(families[i], "mat")));
    if (is_sized || is_listed(family_members, rest)) return true;
  }
  return false;
}

static bool is_glsl_word(const char *name) {
  for (int i = 0; type_name_at(i); i++)
    if (equal(name, type_name_at(i))) return true;
  for (const Builtin *builtin = builtins; builtin->id < BUILTIN_GRADIENT; builtin++)
    if (equal(name, builtin->name)) return true;
  return is_listed(keywords, name) || is_listed("uint mat2x2 mat3x3 mat4x4", name) ||
         is_in_family(name);
}

static bool has_reserved_start(const char *name) {
  return starts_with(name, "gl_") || starts_with(name, "GL_") || starts_with(name, "webgl_") ||
         starts_with(name, "_webgl_");
}

const char *objection_to_name(Arena *arena, const char *name) {
  if (has_reserved_start(name))
    return "names that start with 'gl_', 'GL_', 'webgl_' or '_webgl_' are reserved";
  if (strstr(name, "__")) return "names with '__' are reserved";
  if (strlen(name) > LIMIT_INTERFACE_NAME)
    return format(arena, "for WebGL's sake, the limit is %d characters", LIMIT_INTERFACE_NAME);
  return is_glsl_word(name) ? "GLSL reserves it" : NULL;
}

// Letters and digits, with single underscores only between them.
static const char *tidied(Arena *arena, const char *text) {
  Text name = text_in(arena);
  for (bool is_parted = false; *text && name.count < LONGEST_STEM; text++) {
    bool is_kept = is_name_part(*text) && *text != '_';
    if (is_kept && is_parted) text_separate(&name, "_");
    if (is_kept) text_add_char(&name, *text);
    is_parted = !is_kept;
  }
  return text_string(&name);
}

static bool starts_well(Arena *arena, const char *name) {
  return is_name_start(name[0]) && !has_reserved_start(format(arena, "%s_", name));
}

const char *legal_prefix(Arena *arena, const char *text) {
  const char *name = tidied(arena, text);
  return !*name ? "warp" : starts_well(arena, name) ? name : format(arena, "warp_%s", name);
}

Namer namer_create(Arena *arena, const char *prefix, const Table *outer) {
  return (Namer){arena,           *prefix ? format(arena, "%s_", prefix) : "",
                 outer,           table_in(arena),
                 table_in(arena), 0};
}

static bool is_free(const Namer *namer, const char *name) {
  return !table_get(&namer->taken, name) && !(namer->outer && table_get(namer->outer, name));
}

static const char *numbered(Arena *arena, const char *stem, char separator, int number) {
  char digits[12], *at = digits + sizeof digits;
  for (; number; number /= 10) *--at = (char)('0' + number % 10);
  *--at = separator;
  Text name = text_in(arena);
  text_add(&name, stem);
  text_add_bytes(&name, at, digits + sizeof digits - at);
  return text_string(&name);
}

// Each stem remembers the last number that it was given, so naming takes constant time.
static const char *claim_stem(Namer *namer, const char *stem) {
  int *last = table_get(&namer->taken, stem);
  bool fits = !last && is_free(namer, stem) && !is_glsl_word(stem);
  if (!last)
    table_set(&namer->taken, stem, last = arena_copy(namer->arena, &(int){1}, sizeof(int)));
  if (fits) return stem;
  const char *name;
  do name = numbered(namer->arena, stem, '_', ++*last);
  while (!is_free(namer, name));
  table_set(&namer->taken, name, arena_copy(namer->arena, &(int){1}, sizeof(int)));
  return name;
}

const char *namer_claim(Namer *namer, const char *wanted) {
  const char *stem = tidied(namer->arena, wanted);
  bool needs_letter = !*stem || (!*namer->prefix && !starts_well(namer->arena, stem));
  return claim_stem(namer,
                    format(namer->arena, "%s%s%s", namer->prefix, needs_letter ? "v" : "", stem));
}

static const char *unnamed(Namer *namer) {
  const char *name;
  do name = numbered(namer->arena, namer->prefix, 'v', ++namer->unnamed);
  while (!is_free(namer, name));
  table_set(&namer->taken, name, arena_copy(namer->arena, &(int){1}, sizeof(int)));
  return name;
}

static Entry *entry_for(Namer *namer, const Label *label) {
  return table_entry(&namer->by_label, (const char *)&label, sizeof label);
}

// A derivative is named after the variable of its value, if that has one. Null if nothing has a
// name.
static const char *wanted_name(Namer *namer, const Label *label) {
  if (label->name)
    return label->suffix ? format(namer->arena, "%.48s_%c", label->name, label->suffix)
                         : label->name;
  if (!label->derivative_of) return NULL;
  const char *of = entry_for(namer, label->derivative_of)->value;
  if (!of && label->derivative_of->name) of = wanted_name(namer, label->derivative_of);
  return of ? format(namer->arena, "d_%.40s_d%c", of, label->suffix) : NULL;
}

static bool is_numbered(const char *name) {
  return name[0] == 'v' && !name[1 + strspn(name + 1, "0123456789")] && name[1];
}

const char *name_for_value(Namer *namer, const Label *label, const char *function,
                           const char *argument) {
  const char *wanted = label ? wanted_name(namer, label) : NULL;
  if (argument) argument += strlen(namer->prefix);
  if (!wanted && argument && !is_numbered(argument))
    wanted = format(namer->arena, "%s_%s", function, argument);
  const char *name = wanted ? namer_claim(namer, wanted) : unnamed(namer);
  if (label) entry_for(namer, label)->value = (void *)(name + strlen(namer->prefix));
  return name;
}
