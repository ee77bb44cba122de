#!/usr/bin/env bash
# aarch64.sh BUILD [CTEST OPTION...]: builds for aarch64, passes proofs between that command and
# BUILD/origami, and runs the library's C tests under qemu.
set -euo pipefail
cd "$(dirname "$0")/.."

build=$(realpath "$1")
cache=${XDG_CACHE_HOME:-$HOME/.cache}/origami-build/aarch64
export ORIGAMI_SYSROOT=$cache/root
packages=(libc6 libgcc-s1 libsodium23 libsodium-dev libgmp10 libgmp-dev
    libjansson4 libjansson-dev libcmocka0 libcmocka-dev)

# apt keeps its lists in the cache folder here, so the system's architectures stay as they are.
fill_sysroot() {
    local package apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64
        -o "Dir::State::Lists=$cache/lists" -o Dir::State::Status=/dev/null
        -o "Dir::Cache=$cache" -o "APT::Sandbox::User=$(id -un)")
    echo "Unpacking Debian's arm64 packages into $ORIGAMI_SYSROOT: ${packages[*]}"
    rm -rf "$cache"
    mkdir -p "$cache/lists/partial"
    "${apt[@]}" update || echo "Going on with the package lists at hand." >&2
    (cd "$cache" && "${apt[@]}" download "${packages[@]}")
    for package in "$cache"/*.deb; do
        dpkg -x "$package" "$cache/unpacked"
    done
    mv "$cache/unpacked" "$ORIGAMI_SYSROOT"
    rm -rf "$cache/lists" "$cache"/*.deb "$cache"/*.bin
}

[[ -d $ORIGAMI_SYSROOT ]] || fill_sysroot
# The cache of bases is opened folder by folder from /, which under qemu is the sysroot.
ln -sfn /tmp "$ORIGAMI_SYSROOT/tmp"
cmake -S . -B "$build/aarch64" -G Ninja --toolchain cmake/aarch64.cmake --log-level=WARNING
cmake --build "$build/aarch64" -j "$(nproc)"
ORIGAMI=$build/origami ORIGAMI_AARCH64=$build/aarch64/origami PYTHONPATH=tests \
    python3 -B tests/release/both_ways.py
# Emulated, a random circuit takes many seconds.
export ORIGAMI_SEEDS=${ORIGAMI_SEEDS:-3}
# qemu-user aborts when a forked child starts a thread, which is what api_host tests.
ctest --test-dir "$build/aarch64" --output-on-failure --no-tests=error -j "$(nproc)" \
    -LE 'interop|examples' -E api_host "${@:2}"
