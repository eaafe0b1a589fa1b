#!/bin/sh
# Usage: static-library.sh CARGO_ARCHIVE OUTPUT
# Makes a static library whose only global symbols are cyclemean_*, so that it can be linked beside other Rust
# libraries. Without GNU binutils for ELF it copies the archive as it is.
set -eu

archive=$1 output=$2
rm -f "$output"
if ! "${LD:-ld}" -V 2>/dev/null | tr -d '\n' | grep -q '^GNU ld.*elf'; then
    exec cp "$archive" "$output"
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
readelf --syms --wide "$archive" 2>/dev/null | awk '$7 != "UND" && $8 ~ /^cyclemean_[a-z_]*$/ { print $8 }' >"$work/symbols"
sed 's/^/--undefined=/' "$work/symbols" >"$work/roots"
"${LD:-ld}" -r --gc-sections --force-group-allocation "@$work/roots" "$archive" -o "$work/cyclemean.o"
"${OBJCOPY:-objcopy}" --keep-global-symbols="$work/symbols" --strip-unneeded \
    --remove-section=.llvmbc --remove-section=.llvmcmd "$work/cyclemean.o"
"${AR:-ar}" rcs "$output" "$work/cyclemean.o"
