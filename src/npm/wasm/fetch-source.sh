#!/bin/sh
# usage: fetch-source.sh PACKAGE FOLDER
# Unpacks the source of one of the system's packages, with the system's patches, so that both builds
# of warpc behave alike. apt's own lists and settings stay as they are.
set -eu
if ! command -v apt-get >/dev/null; then
  echo "This system has no apt-get. Unpack the source of $1, and name its folder as docs/npm.md says" >&2
  exit 1
fi
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir -p "$scratch/lists/partial" "$scratch/parts"
# shellcheck disable=SC2016
apt-get indextargets --no-release-info --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' \
  'Identifier: Packages' "Release: $(. /etc/os-release && echo "$VERSION_CODENAME")" |
  sort -u >"$scratch/sources.list"
apt() {
  apt-get -qq -o Dir::Etc::sourcelist="$scratch/sources.list" -o Dir::Etc::sourceparts="$scratch/parts" \
    -o Dir::State::lists="$scratch/lists" -o Dir::Cache="$scratch" -o APT::Sandbox::User="$(id -un)" "$@"
}
apt update
(cd "$scratch" && apt source --download-only "$1" >/dev/null)
dpkg-source --no-check -x "$scratch"/*.dsc "$scratch/source" >/dev/null # apt has checked it
rm -rf "$2"
mkdir -p "$(dirname "$2")"
mv "$scratch/source" "$2"
