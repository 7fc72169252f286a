// The words that WGSL keeps for itself.
#include "write/reserved.h"

static const char keywords[] =
    "alias break case const const_assert continue continuing default diagnostic discard else "
    "enable false fn for if let loop override requires return struct switch true var while";

static const char reserved_words[] =
    "NULL Self abstract active alignas alignof as asm asm_fragment async attribute auto await "
    "become binding_array cast catch class co_await co_return co_yield coherent column_major "
    "common compile compile_fragment concept const_cast consteval constexpr constinit crate "
    "debugger decltype delete demote demote_to_helper do dynamic_cast enum explicit export extends "
    "extern external fallthrough filter final finally friend from fxgroup get goto groupshared "
    "highp impl implements import inline instanceof interface layout lowp macro macro_rules match "
    "mediump meta mod module move mut mutable namespace new nil noexcept noinline nointerpolation "
    "non_coherent noncoherent noperspective null nullptr of operator package packoffset partition "
    "pass patch pixelfragment precise precision premerge priv protected pub public readonly ref "
    "regardless register reinterpret_cast require resource restrict self set shared sizeof smooth "
    "snorm static static_assert static_cast std subroutine super target template this thread_local "
    "throw trait try type typedef typeid typename typeof union unless unorm unsafe unsized use "
    "using varying virtual volatile wgsl where with writeonly yield";

// A variable may hide these, but then the code after it cannot use them. Some are naga's alone.
static const char predeclared[] =
    "array atomic bool f16 f32 i32 u32 ptr vec2 vec3 vec4 vec2f vec3f vec4f vec2i vec3i vec4i "
    "vec2u vec3u vec4u mat2x2f mat3x3f mat4x4f function private workgroup uniform storage read "
    "write read_write sampler sampler_comparison texture_1d texture_1d_array texture_2d "
    "texture_2d_array texture_3d texture_cube texture_cube_array texture_multisampled_2d "
    "texture_depth_2d texture_depth_2d_array texture_depth_cube texture_depth_cube_array "
    "texture_depth_multisampled_2d texture_external texture_storage_1d texture_storage_1d_array "
    "texture_storage_2d texture_storage_2d_array texture_storage_3d acceleration_structure "
    "ray_query push_constant atan2 inverseSqrt saturate select textureDimensions "
    "textureSampleLevel";

// Its other built-in functions have the names of GLSL's.
bool wgsl_reserves(const char *name) {
  return is_listed(keywords, name) || is_listed(reserved_words, name) ||
         is_listed(predeclared, name) || glsl_reserves(name);
}
