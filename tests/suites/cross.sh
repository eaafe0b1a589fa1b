# shellcheck shell=bash disable=SC2154
# Builds for other machines, run by `make test-cross`.

# Usage: cross_build TRIPLE COMPILER DEBIAN_PACKAGE
# Sets `built` to the folder. Debian's cargo builds Rust's standard library too, so no target need be installed.
cross_build() {
    need "$2" "$3"
    need cmake cmake
    if [ ! -d "$(rustc --print target-libdir --target "$1")" ]; then
        [ -d /usr/lib/rustlib/src/rust/library ] || skip "needs the target: rustup target add $1, or apt-get install cargo-web rustc-web rust-web-src"
        export CARGO=/usr/bin/cargo RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_unwind
    fi
    export CARGO_TARGET_DIR=$root/target/cross
    "$MAKE" -C "$root" CC="$2" CARGO="$CARGO" all install PREFIX="$PWD/prefix"
    built=$root/build/$1
}

# Usage: cross_check COMPILER SUFFIX SYSTEM RUNNER..., after cross_build
cross_check() {
    local compiler=$1 suffix=$2 system=$3 program
    shift 3
    compile_c fingerprint
    ./fingerprint >native
    local programs=(interface bad_arguments public_graphs fingerprint)
    [ "$system" = Windows ] || programs+=(hosts)
    for program in "${programs[@]}"; do
        "$compiler" -std=c11 "${strict[@]}" -DEMULATED -I"$root/include" "$root/tests/c/$program.c" -o "$program-cross$suffix" \
            -L"$built/lib" -lcyclemean "-Wl,-rpath,$built/lib" -lm
        [ "$program" != public_graphs ] || [ -n "$data" ] || continue
        "$@" "./$program-cross$suffix" ${data:+"$data"} >"$program.out"
    done
    tr -d '\r' <fingerprint.out | diff native -
    "$@" "$built/cyclemean$suffix" --max --ratio "$root/examples/lines.csv" | grep 'exactly: 105/2'

    # Both ways into CMake, and both libraries.
    for way in 'find_package(cyclemean REQUIRED)' "add_subdirectory(\"$root\" cyclemean)"; do
        printf '%s\n' 'cmake_minimum_required(VERSION 3.16)' 'project(user C)' "$way" \
            "add_executable(shared \"$root/examples-c/first.c\")" 'target_link_libraries(shared cyclemean::cyclemean)' \
            "add_executable(static \"$root/examples-c/first.c\")" 'target_link_libraries(static cyclemean::cyclemean_static)' >CMakeLists.txt
        rm -rf user
        cmake -B user -DCMAKE_SYSTEM_NAME="$system" -DCMAKE_C_COMPILER="$compiler" -DCMAKE_PREFIX_PATH="$PWD/prefix" \
            -DCYCLEMEAN_CARGO="$(command -v "$CARGO")" -DCYCLEMEAN_CARGO_TARGET_DIR="$CARGO_TARGET_DIR"
        cmake --build user
        for program in shared static; do "$@" "user/$program$suffix" | grep 'mean 2.5, edges 0 2 3'; done
    done
}

test_cross_aarch64() {
    need qemu-aarch64 qemu-user
    cross_build aarch64-unknown-linux-gnu aarch64-linux-gnu-gcc g++-aarch64-linux-gnu
    cross_check aarch64-linux-gnu-gcc '' Linux qemu-aarch64 -L /usr/aarch64-linux-gnu
}

test_cross_musl() {
    local unwinder=/usr/lib/llvm-14/lib/libunwind.a compiler=$PWD/full-musl-gcc
    need musl-gcc musl-tools
    [ -f $unwinder ] || skip "needs LLVM's unwinder: apt-get install libunwind-14-dev"
    fails_with 'has no libgcc_s' "$MAKE" -C "$root" CC=musl-gcc
    # Debian's musl-gcc with LLVM's unwinder stands in for a whole toolchain, such as Alpine's.
    musl-gcc -shared -fPIC "${strict[@]}" "$root/tests/c/fprintf_chk.c" -Wl,--whole-archive,$unwinder,--no-whole-archive -o libgcc_s.so
    printf '#!/bin/sh\nexec musl-gcc -L"%s" "$@" -lgcc_s -Wl,-rpath,"%s"\n' "$PWD" "$PWD" >"$compiler"
    chmod +x "$compiler"
    cross_build x86_64-unknown-linux-musl "$compiler" musl-tools
    cross_check "$compiler" '' Linux env
}

test_cross_windows() {
    local wine=/usr/lib/wine/wine64 compiler=x86_64-w64-mingw32-gcc
    need $wine wine64
    cross_build x86_64-pc-windows-gnu $compiler g++-mingw-w64-x86-64-posix
    export WINEPREFIX=$root/target/wine WINEDEBUG=-all WINEPATH="$PWD;$built"
    $compiler -shared "${strict[@]}" "$root/tests/c/process_prng.c" -o bcryptprimitives.dll
    cross_check $compiler .exe Windows $wine
}
