#!/bin/sh
# Unpacks the source of the system's own glslang package into the named folder, so that both builds
# of warpc give one verdict. apt's own lists and settings stay as they are.
set -eu
if ! command -v apt-get >/dev/null; then
  echo "This system has no apt-get. Unpack glslang's source, and name it with GLSLANG_SOURCE=FOLDER" >&2
  exit 1
fi
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir -p "$scratch/lists/partial" "$scratch/parts" "$scratch/source"
# shellcheck disable=SC2016
apt-get indextargets --no-release-info --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' \
  'Identifier: Packages' "Release: $(. /etc/os-release && echo "$VERSION_CODENAME")" |
  sort -u >"$scratch/sources.list"
apt() {
  apt-get -qq -o Dir::Etc::sourcelist="$scratch/sources.list" -o Dir::Etc::sourceparts="$scratch/parts" \
    -o Dir::State::lists="$scratch/lists" -o Dir::Cache="$scratch" -o APT::Sandbox::User="$(id -un)" "$@"
}
apt update
(cd "$scratch" && apt source --download-only glslang >/dev/null)
tar -xf "$scratch"/glslang_*.orig.tar.?z -C "$scratch/source" --strip-components=1 --exclude='*/Test/*'
rm -rf "$1"
mkdir -p "$(dirname "$1")"
mv "$scratch/source" "$1"
