#!/bin/sh
# Usage: deb.sh VERSION
# Packs what `make` and `make mex` have built into build/deb/*.deb.
set -eu

command -v dh >/dev/null || { echo "make deb needs the Debian package debhelper" >&2; exit 1; }
export PROJECT="$PWD"
rm -rf build/deb
mkdir -p build/deb/cyclemean
packaging/debian.sh "$1" build/deb/cyclemean
cd build/deb/cyclemean
# Everything is built, so Rust need not come from Debian.
MAKEFLAGS='' dpkg-buildpackage --build=binary --no-sign --no-check-builddeps
