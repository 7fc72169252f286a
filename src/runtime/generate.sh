#!/bin/sh
# Writes the module that generated.d.ts describes, with the given warpc.
set -eu
warpc=$1
here=$(dirname "$0")

skin() { "$warpc" "$here/mesh/skin.warp" -t function --normals none --name w --std "$@"; }

# Exports standard input as a string, without comments or spare spaces.
export_text() {
  printf 'export const %s = `' "$1"
  sed -e 's|//.*||' -e 's/^ *//' -e '/^$/d' \
    -e '/^#/!s/\([a-zA-Z0-9_)]\) \([-+*/=<>?:]=*\) \([a-zA-Z0-9_(]\)/\1\2\3/g' -e 's/, /,/g'
  echo '`;'
}

# All that is needed ends with the function for the position.
first_function() { printf '%s\n' "$1" | sed -e 's/w_position(/warpcSkin(/' -e '/warpcSkin(/,/^}/{/^}/q;}'; }

glsl=$(skin 300es)
wgsl=$(skin wgsl)
for name in vertex pads slopes weld layer; do
  export_text "${name}Glsl" <"$here/core/$name.glsl"
done
export_text pixelVertexGlsl <"$here/pixel/vertex.glsl"
export_text pixelVertexLayerGlsl <"$here/pixel/vertex-layer.glsl"
export_text pixelFragmentGlsl <"$here/pixel/fragment.glsl"
export_text pixelFragmentLayerGlsl <"$here/pixel/fragment-layer.glsl"
first_function "$glsl" | export_text skinGlsl
first_function "$wgsl" | export_text skinWgsl
skin js --flatten
echo 'export { w_position as warpcSkin };'
