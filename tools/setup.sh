#!/usr/bin/env bash
# setup.sh NEED...: installs the Debian packages that these jobs lack, and checks for the
# toolchains that Debian 12 has only in versions that are too old.
set -euo pipefail

declare -A packages=(
    [build]="gcc libc6-dev binutils cmake ninja-build pkgconf libsodium-dev libgmp-dev
             libjansson-dev libcmocka-dev python3"
    [test]="libopenmpi-dev openmpi-bin"
    [lint]="git clang clang-format clang-tidy shellcheck python3-venv"
    [fuzz]="clang libclang-rt-dev"
    [package]="git g++ dpkg-dev file"
    [aarch64]="gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user"
    [bench]="git time g++ make nasm nlohmann-json3-dev"
    [node]="nodejs"
    [rust]=""
    [go]=""
)

is_installed() {
    [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null) =~ (^|$'\n')installed ]]
}

install() {
    local as_root=()
    echo "Installing with apt: $*"
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "There is no sudo here. As root, run: apt-get install $*" >&2
            exit 1
        fi
        as_root=(sudo)
    fi
    "${as_root[@]}" apt-get update -qq || echo "Going on with the package lists at hand." >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "$@"
}

# require NAME LEAST SOURCE COMMAND...: the command must print a version of at least LEAST.
require() {
    local name=$1 least=$2 source=$3 found
    found=$("${@:4}" 2>/dev/null | grep -oE '[0-9]+\.[0-9]+' | head -n 1) || true
    if ! printf '%s\n' "$least" "${found:-0}" | sort --version-sort --check=quiet; then
        echo "This job needs $name $least or later on the PATH, and found ${found:-none}." >&2
        echo "Debian 12's is too old: install it from $source, then run this again." >&2
        exit 1
    fi
}

wanted=""
for need; do
    wanted+=" ${packages[$need]}"
    case $need in
    rust) require Rust 1.85 https://rustup.rs cargo --version ;;
    go) require Go 1.23 https://go.dev/dl go version ;;
    node) command -v npm >/dev/null || wanted+=" npm" ;;
    esac
done

if ! command -v apt-get >/dev/null; then
    echo "No apt here, so nothing is installed. On Debian this job needs: $(xargs <<<"$wanted")"
    exit 0
fi
missing=()
for package in $wanted; do
    is_installed "$package" || missing+=("$package")
done
((${#missing[@]} == 0)) || install "${missing[@]}"
