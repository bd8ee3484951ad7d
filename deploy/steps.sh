# shellcheck shell=bash
# Functions and variables that the build scripts share. $project is the root of the checkout.
set -euo pipefail
project=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
version=$(node -p "require('$project/package.json').version")
deb=$project/release/rollcall_${version}_arm64.deb
PATH=$PATH:/usr/sbin:/sbin
umask 022

need() {
  for tool; do
    command -v "$tool" >/dev/null ||
      { echo "$tool is missing. docs/buy.md names the Debian packages to install." >&2; exit 2; }
  done
}

# Changes to a folder under .cache, which keeps slow results between builds. Delete it to have them built again.
cache() {
  mkdir -p "$project/.cache/$1" "$project/release"
  cd "$project/.cache/$1"
}

sum() { cat "$@" | cksum | cut -d' ' -f1; }

# once FUNCTION KEY: runs the function, unless it has already been completed with that key.
once() {
  [ "$(cat "done-$1" 2>/dev/null)" != "$2" ] || return 0
  echo "Building: $1"
  rm -f "done-$1"
  "$1"
  echo "$2" >"done-$1"
}

# Runs apt-get or apt-cache on Debian 13 for arm64, from this machine's own mirror. It keeps its lists in ./apt.
trixie() {
  local tool=$1 apt=$PWD/apt
  shift
  local options=(-o APT::Architecture=arm64 -o APT::Architectures=arm64 -o APT::Sandbox::User="$(id -un)"
    -o Dir::State="$apt" -o Dir::State::status=/dev/null -o Dir::Cache="$apt"
    -o Dir::Etc::SourceList="$apt/sources.list" -o Dir::Etc::SourceParts=- -o Acquire::Retries=3)
  if [ ! -d "$apt" ]; then
    mkdir -p "$apt"/{lists/partial,debs}
    local mirror
    # shellcheck disable=SC2016
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
    echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] ${mirror:?run apt-get update on Debian first} trixie main" \
      >"$apt/sources.list"
    apt-get "${options[@]}" -qq update --error-on=any
  fi
  (cd "$apt/debs" && "$tool" "${options[@]}" "$@")
}

# unpack FOLDER PACKAGE...: puts the files of the packages, without their dependencies, in a new folder.
unpack() {
  local folder=$1 file
  shift
  rm -rf "$folder"
  trixie apt-get -qq download "$@"
  for file in apt/debs/*.deb; do dpkg-deb -x "$file" "$folder" && rm "$file"; done
}
