#!/bin/sh
# Usage: deb.sh VERSION
# Packs what `make` and `make mex` have built into build/deb/*.deb.
set -eu

command -v dh >/dev/null || { echo "make deb needs the Debian package debhelper" >&2; exit 1; }
export PROJECT="$PWD"
rm -rf build/deb
mkdir -p build/deb/cyclemean
cp -R packaging/debian build/deb/cyclemean/
cd build/deb/cyclemean
cat >debian/changelog <<END
cyclemean ($1) unstable; urgency=medium

  * Built from the source of version $1.

 -- $(sed -n 's/^Maintainer: //p' debian/control)  $(date -R)
END
{
    cat debian/copyright.in
    sed -e '1,/^Copyright/d' -e 's/^$/./' -e 's/^/ /' "$PROJECT/LICENSE-MIT" | tail -n +2
} >debian/copyright
MAKEFLAGS='' dpkg-buildpackage --build=binary --no-sign
