# Compiles each shaders/NAME.warp to NAME.vert in the build folder.
cmake_minimum_required(VERSION 3.20)
project(warps LANGUAGES NONE)

find_program(WARPC warpc REQUIRED)

# add_warp(NAME [FLAG...]) adds the target NAME, which is built by default.
function(add_warp name)
  set(source "${CMAKE_CURRENT_SOURCE_DIR}/shaders/${name}.warp")
  set(shader "${CMAKE_CURRENT_BINARY_DIR}/${name}.vert")
  add_custom_command(
    OUTPUT "${shader}"
    COMMAND "${WARPC}" ${ARGN} "${source}" -o "${shader}" -MD -MF "${shader}.d"
    DEPENDS "${source}" "${WARPC}"
    DEPFILE "${shader}.d"
    VERBATIM)
  add_custom_target(${name} ALL DEPENDS "${shader}")
endfunction()

add_warp(flag --std 330)
add_warp(grass --std 330)
add_warp(jelly --std 330)
