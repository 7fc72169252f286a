#!/bin/sh
# usage: check.sh WARPC NAGA FOLDER
# naga must accept the WGSL of the examples and of the dialects' warps, and reject a broken copy.
set -eu
warpc=$1 naga=$2 folder=$3
rm -rf "$folder"
mkdir -p "$folder"

write() {
  output=$folder/$1.wgsl
  shift
  "$warpc" "$@" -t function --std wgsl --name warp --no-validate -o "$output"
}

for file in docs/examples/*.warp tests/browser/dialects/*.warp tests/browser/dialects/es300/*.warp; do
  name=$(echo "$file" | tr / -)
  write "$name" "$file" --slopes none
  write "$name-nested" "$file" --slopes none --depth 0
  write "$name-pixel" "$file" --normals pixel --slopes none
  # No mesh gives a slope for the index of a vertex, or for a single texel.
  grep -Eq 'gl_VertexID|texelFetch' "$file" || write "$name-sloped" "$file" --slopes mesh --space world
done

grep -Eq '^ *(for|while|loop) ' "$folder"/*.wgsl || { echo 'no warp here keeps a loop' >&2; exit 1; }
"$naga" "$folder"/*.wgsl

# This still parses, so it takes the validator to find it, in a function that nothing calls.
sed 's/-> vec3f/-> vec2f/' "$folder/docs-examples-twist.warp.wgsl" >"$folder/broken"
status=0
"$naga" "$folder/broken" >"$folder/broken.log" 2>&1 || status=$?
if [ "$status" != 1 ] || ! grep -q "warp_position' is invalid" "$folder/broken.log"; then
  cat "$folder/broken.log"
  echo 'naga did not reject a broken shader' >&2
  exit 1
fi
