#include "write/reserved.h"

#include <string.h>

#include "ir/type.h"
#include "support/bounds.h"

// Of every dialect of GLSL that warpc writes.
static const char keywords[] =
    "active asm atomic_uint attribute break buffer case cast centroid class coherent common const "
    "continue default demote discard do double else enum extern external false filter fixed flat "
    "for goto half highp if in inline inout input interface invariant layout long lowp main "
    "mediump namespace noinline noperspective out output packed partition patch precise precision "
    "public readonly resource restrict return row_major sample sampler samplerShadow shared short "
    "sizeof smooth static struct subroutine superp switch template this true typedef uniform "
    "union unsigned using varying void volatile while writeonly defined VULKAN nonprivate "
    "devicecoherent queuefamilycoherent workgroupcoherent subgroupcoherent shadercallcoherent "
    "dFdx dFdy fwidth fma frexp ldexp barrier bitCount findLSB findMSB uaddCarry usubBorrow "
    "umulExtended imulExtended groupMemoryBarrier anyInvocation allInvocations "
    "allInvocationsEqual uint mat2x2 mat3x3 mat4x4";

static const char functions[] =
    "abs acos acosh all any asin asinh atan atanh ceil clamp cos cosh cross degrees determinant "
    "distance dot equal exp exp2 faceforward floor fract greaterThan greaterThanEqual inverse "
    "inversesqrt isinf isnan length lessThan lessThanEqual log log2 matrixCompMult max min mix "
    "mod modf normalize not notEqual outerProduct pow radians reflect refract round roundEven "
    "sign sin sinh smoothstep sqrt step tan tanh texture texture2D texture2DLod textureLod "
    "textureSize transpose trunc";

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

bool glsl_reserves(const char *name) {
  for (int i = 0; type_name_at(i); i++)
    if (equal(name, type_name_at(i))) return true;
  return is_listed(keywords, name) || is_listed(functions, name) || is_in_family(name);
}

bool glsl_may_reserve(const char *name) {
  static const char extension_keywords[] =
      "attachmentEXT iattachmentEXT uattachmentEXT pervertexEXT pervertexNV tileImageEXT";
  return glsl_reserves(name) || is_listed(extension_keywords, name);
}

bool c_family_reserves(const char *name) {
  static const char words[] = "and_eq co_await co_return co_yield column_major const_cast "
                              "dynamic_cast math_errhandling not_eq or_eq "
                              "reinterpret_cast row_major sampler_state stateblock_state "
                              "static_assert static_cast thread_local "
                              "typeof_unqual warpc_texture xor_eq";
  bool may_be_macro = starts_with(name, "M_") || starts_with(name, "FP_") ||
                      starts_with(name, "HUGE_") || ends_with(name, "_MAX") ||
                      ends_with(name, "_MIN");
  return is_listed(words, name) || ends_with(name, "_t") || may_be_macro;
}

bool has_reserved_start(const char *name) {
  return starts_with(name, "gl_") || starts_with(name, "GL_") || starts_with(name, "webgl_") ||
         starts_with(name, "_webgl_");
}

const char *objection_to_name(Arena *arena, const char *name) {
  if (has_reserved_start(name))
    return "names that start with 'gl_', 'GL_', 'webgl_' or '_webgl_' are reserved";
  if (strstr(name, "__")) return "names with '__' are reserved";
  if (strlen(name) > LIMIT_INTERFACE_NAME)
    return format(arena, "for WebGL's sake, the limit is %d characters", LIMIT_INTERFACE_NAME);
  return glsl_reserves(name) ? "GLSL reserves it" : NULL;
}

// A member cannot hide a function, so it may share the name of one.
const char *objection_to_field(Arena *arena, const char *name) {
  if (equal(name, "length")) return "some compilers take it for the method of arrays";
  return is_listed(functions, name) ? NULL : objection_to_name(arena, name);
}
